package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.PowerTransition.Phase;
import java.time.Duration;
import reactor.core.publisher.Mono;

/**
 * Switches a display on: lets a shutdown end, then calls the display until it says that it is on. A
 * cable carries the power frame. Its own port needs Wake-on-LAN, and gets the frame too while it
 * answers "off" there.
 */
final class PowerOn {
  private static final StepResult ON = StepResult.confirmed(Value.ON);
  private static final StepResult NO_MAC =
      StepResult.of(
          Outcome.UNREACHABLE,
          "over the network only Wake-on-LAN can switch it on, and it has no mac; add its MAC address");
  private static final StepResult DID_NOT_WAKE =
      StepResult.of(
          Outcome.UNCONFIRMED,
          "did not wake within 90 s; check its MAC address, that Wake-on-LAN is enabled in its menu, and on another VLAN its wakeAddress");
  private static final StepResult DID_NOT_FINISH =
      StepResult.of(
          Outcome.UNCONFIRMED, "it took the command, but did not say within 90 s that it is on");

  private static final Duration CALL_INTERVAL = Duration.ofSeconds(2);

  /** Silence after an acknowledgement is nearly always the boot. */
  private static final Duration CALL_INTERVAL_IN_BOOT = Duration.ofSeconds(10);

  private static final Duration LONGEST_PACKET = Duration.ofSeconds(5);

  private final Conversation talk;
  private final Display display;
  private final DisplaySpec spec;
  private final StatusTracker tracker;
  private final PowerTransition transition;
  private final LineWorker time;
  private Answer latest = new Answer.Silence();
  private long calledAt;
  private int frames;
  private boolean called;
  private boolean acknowledged;

  PowerOn(Conversation talk) {
    this.talk = talk;
    this.display = talk.display();
    this.spec = talk.spec();
    this.tracker = display.tracker();
    this.transition = tracker.transition();
    this.time = display.line().time();
  }

  Mono<StepResult> run() {
    if (!spec.reads(Setting.POWER)) {
      return awaitTurn().then(Mono.defer(this::withoutReads));
    }
    Mono<StepResult> start =
        talk.knockWhile(
                () -> (transition.is(Phase.STOPPING) || transition.isWithheld()) && !isCutOff())
            .then(Mono.defer(this::afterShutdown));
    return spec.dialect().sleepsSilently() ? start : lookFirst().switchIfEmpty(start);
  }

  /** One that answers in standby can say whether it is on, warming or cooling already. */
  private Mono<StepResult> lookFirst() {
    return talk.readOnce(Setting.POWER)
        .flatMap(
            answer -> {
              latest = answer;
              if (answer instanceof Answer.Unreachable) {
                return Mono.just(StepOutcomes.failure(talk, answer));
              }
              if (!talk.says(Value.ON, answer) || transition.is(Phase.STOPPING)) {
                return Mono.empty();
              }
              return tracker.status() == Status.ON ? Mono.just(ON) : followBoot();
            });
  }

  private Mono<StepResult> afterShutdown() {
    if (transition.is(Phase.STOPPING)) {
      return Mono.just(StepOutcomes.failure(talk, talk.lastAnswer()));
    }
    return spec.isDeadInStandby() ? atOwnPort() : byFrame();
  }

  /** A display may close its own port as it shuts down, which a gateway or an adapter does not. */
  private boolean isCutOff() {
    return talk.lastAnswer() instanceof Answer.Unreachable unreachable
        && !(spec.isDeadInStandby() && unreachable.mayBeStandby());
  }

  /** Nothing shows the end of a shutdown here, so the frame is sent again once it must be over. */
  private Mono<StepResult> withoutReads() {
    Mono<StepResult> set = Mono.defer(() -> new SetProcedure(talk, Step.POWER_ON).run());
    return set.flatMap(
        early ->
            transition.is(Phase.STOPPING) && talk.wrote() && spec.getsAnswers()
                ? talk.pause(transition.remaining()).then(set)
                : Mono.just(early));
  }

  private Mono<StepResult> byFrame() {
    return awaitTurn().then(Mono.defer(this::startByFrame));
  }

  private Mono<StepResult> atOwnPort() {
    // Without a MAC this read decides the outcome, so it deserves every attempt.
    return (spec.mac() == null ? talk.read(Setting.POWER) : talk.readOnce(Setting.POWER))
        .doOnNext(answer -> latest = answer)
        .flatMap(
            answer -> {
              if (talk.says(Value.ON, answer) && tracker.status() == Status.ON) {
                return Mono.just(ON);
              }
              if (spec.mac() != null) {
                return talk.pause(display.lines().reservePowerOn()).then(startByPacket());
              }
              return talk.says(Value.OFF, answer) ? byFrame() : Mono.just(NO_MAC);
            });
  }

  private Mono<Void> awaitTurn() {
    return tracker.status() == Status.ON
        ? Mono.empty()
        : talk.pause(display.lines().reservePowerOn());
  }

  private Mono<StepResult> startByFrame() {
    return sendFrame()
        .flatMap(
            answer -> {
              if (answer.mayHaveTaken()) {
                return followBoot();
              }
              return talk.meansNotNow(answer) && !transition.is(Phase.STEADY)
                  ? talk.pause(CALL_INTERVAL).then(Mono.defer(this::startByFrame))
                  : Mono.just(StepOutcomes.failure(talk, answer));
            });
  }

  private Mono<StepResult> startByPacket() {
    return Mono.defer(this::call)
        .then(Mono.defer(this::followBoot))
        .onErrorResume(
            LinkException.class,
            failure ->
                Mono.just(
                    StepResult.of(
                        talk.wrote() ? Outcome.UNCONFIRMED : Outcome.UNREACHABLE,
                        "cannot send Wake-on-LAN: " + failure.getMessage())));
  }

  /** The boot is timed from the first call that may have reached the display. */
  private void noteCall() {
    if (!called) {
      called = true;
      tracker.starting();
    }
  }

  private Mono<StepResult> followBoot() {
    noteCall();
    Mono<Answer> ask = Mono.defer(this::ask);
    Mono<Answer> round =
        Mono.defer(() -> talk.pauseAfter(latest))
            .then(Mono.defer(() -> isCallDue() ? call() : Mono.empty()))
            .then(ask);
    return ask.thenMany(Conversation.repeatWhile(this::isBooting, round))
        .then(Mono.fromSupplier(this::judge));
  }

  private Mono<Answer> ask() {
    boolean noSignOfLife =
        !spec.isDeadInStandby()
            && !tracker.contact().hasAnswered()
            && !display.hasBootingNeighbour();
    if (noSignOfLife && frames >= Conversation.ATTEMPTS) {
      transition.abandonStart();
    }
    return talk.readOnce(Setting.POWER)
        .doOnNext(
            answer -> {
              latest = answer;
              acknowledged |= talk.says(Value.ON, answer); // A late one, if the boot goes on.
            });
  }

  private boolean isBooting() {
    if (hasOnlyAcknowledgement()) {
      transition.abandonStart();
    }
    return transition.is(Phase.STARTING);
  }

  /** Firmware that will never report its power has said all that it can. */
  private boolean hasOnlyAcknowledgement() {
    return acknowledged
        && spec.dialect().acknowledgementProves()
        && latest instanceof Answer.Refused
        && !talk.meansNotNow(latest);
  }

  private boolean isCallDue() {
    Duration interval = CALL_INTERVAL;
    if (!spec.wakesOnLan() && !talk.says(Value.OFF, latest)) {
      interval = acknowledged ? CALL_INTERVAL_IN_BOOT : Duration.ZERO;
    }
    return transition.is(Phase.STARTING)
        && !talk.says(Value.ON, latest)
        && time.isPast(calledAt + interval.toNanos());
  }

  private Mono<Void> call() {
    Mac mac = spec.mac();
    if (!spec.isDeadInStandby() || mac == null) {
      return sendFrame().then();
    }
    return talk.says(Value.OFF, latest)
        ? sendPacket(mac).onErrorComplete(LinkException.class).then(sendFrame()).then()
        : sendPacket(mac).onErrorComplete(error -> frames > 0 && error instanceof LinkException);
  }

  private Mono<Answer> sendFrame() {
    return talk.setOnce(Step.POWER_ON)
        .doOnNext(
            answer -> {
              calledAt = time.nanos();
              frames++;
              acknowledged |=
                  answer instanceof Answer.Accepted || answer instanceof Answer.Acknowledged;
            });
  }

  private Mono<Void> sendPacket(Mac mac) {
    calledAt = time.nanos();
    String host = ((Address.Network) spec.address()).endpoint().host();
    return talk.sendAside(
            Mono.defer(() -> display.lines().waker().wake(mac, host, spec.wakeAddress()))
                .timeout(
                    LONGEST_PACKET,
                    Mono.error(() -> new LinkException("it took too long", null)),
                    time.scheduler()))
        .doOnSuccess(
            sent -> {
              display.line().trace().note("Wake-on-LAN sent");
              noteCall();
            });
  }

  private StepResult judge() {
    if (tracker.status() == Status.ON || hasOnlyAcknowledgement()) {
      return ON;
    }
    if (latest instanceof Answer.Unreachable unreachable && !unreachable.mayBeStandby()) {
      return StepOutcomes.failure(talk, unreachable);
    }
    if (spec.wakesOnLan()) {
      return DID_NOT_WAKE;
    }
    if (tracker.status() == Status.STANDBY) {
      return StepOutcomes.kept(Step.POWER_ON, Value.OFF);
    }
    return acknowledged ? DID_NOT_FINISH : StepOutcomes.unanswered(talk, latest);
  }
}
