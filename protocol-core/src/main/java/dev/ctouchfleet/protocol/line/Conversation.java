package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.Request;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * The attempts that one step or poll makes on a line. It can be stopped between any two of them,
 * and remembers whether anything that changes the display has left.
 */
final class Conversation implements Line.Asker {
  static final int ATTEMPTS = 3;
  private static final Duration KNOCK_PAUSE = Duration.ofMillis(500);

  private final Display display;
  private final Line line;
  private final StatusTracker tracker;
  private final Supplier<Priority> priority;
  private boolean inFlight;
  private boolean mustFinish;
  private boolean wrote;
  private boolean inDoubt;
  private boolean stumbled;
  private boolean stopped;
  private Answer lastAnswer = new Answer.Silence();

  /** Sets of the same setting that could still be acknowledged when the latest request left. */
  private List<Request> owedSets = List.of();

  Conversation(Display display, Supplier<Priority> priority) {
    this.display = display;
    this.line = display.line();
    this.tracker = display.tracker();
    this.priority = priority;
  }

  @Override
  public DisplaySpec spec() {
    return display.spec();
  }

  @Override
  public int baud() {
    return display.baud();
  }

  @Override
  public Priority priority() {
    return priority.get();
  }

  @Override
  public boolean isSlow() {
    return isQuiet() || tracker.isBusy();
  }

  boolean isQuiet() {
    return tracker.contact().isQuiet();
  }

  @Override
  public void sending(Request request) {
    inFlight = true;
    owedSets = spec().dialect().acknowledgementProves() ? line.late().owedSets(request) : List.of();
  }

  Display display() {
    return display;
  }

  /** Whether a set, a key or a magic packet may have reached the display. */
  boolean wrote() {
    return wrote;
  }

  /** Whether a set or a key has left that was neither acknowledged nor refused. */
  boolean isInDoubt() {
    return inDoubt;
  }

  Answer lastAnswer() {
    return lastAnswer;
  }

  /** Whether a refusal may be gone in a moment. */
  boolean meansNotNow(Answer answer) {
    return answer instanceof Answer.Refused refused
        && spec().model().dialect().meansNotNow(refused.reply());
  }

  /** Whether an answer is what a display that is not ready would give. */
  boolean isStumble(Answer answer) {
    return answer instanceof Answer.Refused ? meansNotNow(answer) : !answer.isFinal();
  }

  /** Whether there was such an answer since this was last asked. */
  boolean takeStumble() {
    boolean was = stumbled;
    stumbled = false;
    return was;
  }

  /** From here on it cannot be stopped, because half of what follows would be worse than all. */
  void mustFinish() {
    mustFinish = true;
    stopped = false;
  }

  /**
   * Fails the next attempt or pause with {@link Stopped}, and tells whether it can be dropped at
   * once instead, since no answer is awaited.
   */
  boolean stop() {
    stopped = !mustFinish;
    return stopped && !inFlight;
  }

  /** A display that has stopped answering gets one attempt where others would pay for more. */
  int attempts() {
    return isQuiet() && (line.isShared() || priority() == Priority.POLL) ? 1 : ATTEMPTS;
  }

  Mono<Answer> read(Setting setting) {
    return Mono.defer(
        () -> readOnce(setting).repeat(attempts() - 1L).takeUntil(Answer::isFinal).last());
  }

  Mono<Answer> readOnce(Setting setting) {
    return attempt(setting, reading(setting));
  }

  /** Whether an earlier read of this setting may still be answered. */
  boolean isOwed(Setting setting) {
    return spec().reads(setting) && !line.late().doubtAbout(reading(setting)).isZero();
  }

  /** How long an earlier set of this value, or one whose reply looks the same, may be answered. */
  Duration doubtAbout(Step.Set change) {
    if (line.late().owesAcknowledgement(spec().setId())) {
      return line.late().doubtAbout(spec().setId());
    }
    return spec().model().whyUnsupported(change).isPresent()
        ? Duration.ZERO
        : line.late().doubtAbout(setting(change));
  }

  Mono<Answer> setOnce(Step.Set change) {
    return attempt(change.setting(), setting(change));
  }

  /** Sends what does not go by the line, a magic packet, and hears it out like a request. */
  Mono<Void> sendAside(Mono<Void> packet) {
    return pause(Duration.ZERO)
        .then(Mono.fromRunnable(() -> inFlight = true))
        .then(line.time().rejoin(packet))
        .doOnSuccess(sent -> wrote = true)
        .doOnTerminate(() -> inFlight = false);
  }

  /** Waits until a late reply to the same key can no longer be taken for this one's. */
  Mono<Answer> press(Value key) {
    Control keys = spec().model().keys();
    Request request =
        new Request(Request.Kind.KEY, spec().setId(), keys.command(), keys.code(key).orElseThrow());
    return Mono.defer(this::flushAcknowledgements)
        .then(Mono.defer(() -> pause(line.late().backlog(spec().setId()))))
        .then(Mono.defer(() -> pause(line.late().doubtAbout(request))))
        .then(attempt(null, request));
  }

  /** A display answers in order, so old acknowledgements come with a fresh reading, or never. */
  private Mono<?> flushAcknowledgements() {
    return line.late().owesAcknowledgement(spec().setId()) && spec().reads(Setting.POWER)
        ? pause(line.late().doubtAbout(spec().setId())).then(read(Setting.POWER))
        : Mono.empty();
  }

  /** Asks for a part of the device's report on itself. */
  Mono<Answer> inquire(int command) {
    return attempt(null, Request.read(spec().setId(), command));
  }

  /** Sends nothing, and only finds out whether there is a connection. */
  Mono<Answer> reach() {
    return line.ask(this, null).doOnNext(tracker::learnOfLink);
  }

  /** Waits until a display that is booting or switching source answers again, or is overdue. */
  Mono<Void> awaitReady() {
    return knockWhile(
        () ->
            tracker.isBusy()
                && spec().reads(Setting.POWER)
                && !(lastAnswer instanceof Answer.Unreachable
                    && tracker.status() == Status.UNREACHABLE));
  }

  /** Reads the power again and again. */
  Mono<Void> knockWhile(BooleanSupplier waiting) {
    return repeatWhile(
        waiting,
        readOnce(Setting.POWER)
            .delayUntil(answer -> waiting.getAsBoolean() ? pauseAfter(answer) : Mono.empty()));
  }

  /** Paces a loop of reads. A time-out has taken its time, but has held up the neighbours too. */
  Mono<Void> pauseAfter(Answer answer) {
    boolean paced = answer instanceof Answer.Silence && !line.isShared();
    return pause(paced ? Duration.ZERO : KNOCK_PAUSE);
  }

  static Mono<Void> repeatWhile(BooleanSupplier condition, Mono<?> round) {
    return Mono.defer(
        () -> condition.getAsBoolean() ? round.repeat(condition).then() : Mono.empty());
  }

  Mono<Void> pause(Duration delay) {
    return Mono.defer(() -> stopped ? Mono.error(new Stopped()) : line.time().pause(delay));
  }

  /** The value in an answer about {@code setting}, if it is an acceptance. */
  Optional<Value> valueIn(Setting setting, Answer answer) {
    return answer instanceof Answer.Accepted accepted
        ? Optional.of(control(setting).value(accepted.data()))
        : Optional.empty();
  }

  /** Whether the answer to a read of the power names {@code power}. */
  boolean says(Value power, Answer answer) {
    return valueIn(Setting.POWER, answer).equals(Optional.of(power));
  }

  Control control(Setting setting) {
    return spec().control(setting);
  }

  private Request reading(Setting setting) {
    return Request.read(spec().setId(), control(setting).command());
  }

  private Request setting(Step.Set change) {
    Control control = control(change.setting());
    int code = control.code(change.value()).orElseThrow();
    return new Request(Request.Kind.SET, spec().setId(), control.command(), code);
  }

  private Mono<Answer> attempt(@Nullable Setting setting, Request request) {
    return Mono.defer(() -> stopped ? Mono.error(new Stopped()) : line.ask(this, request))
        .doOnNext(answer -> hear(setting, request, answer));
  }

  private void hear(@Nullable Setting setting, Request request, Answer answer) {
    boolean writes = request.kind() != Request.Kind.READ;
    inFlight = false;
    lastAnswer = answer;
    wrote |= writes && !(answer instanceof Answer.Unreachable);
    inDoubt |= writes && answer.mayHaveTaken() && !(answer instanceof Answer.Accepted);
    stumbled |= isStumble(answer);
    Request cause = setting == Setting.POWER ? likelyCause(request, answer) : request;
    // One that shuts down may drop all but the power, and a neighbour may block a shared cable.
    if (answer instanceof Answer.Silence && setting == Setting.POWER && !line.isShared()) {
      tracker.transition().silentOn(line.connectionNumber());
    } else {
      tracker.transition().notDark();
    }
    tracker.learn(setting, cause, answer);
  }

  /** A late acknowledgement looks like a reading, and must not end a boot or a shutdown. */
  private Request likelyCause(Request request, Answer answer) {
    for (Request set : owedSets) {
      if (answer instanceof Answer.Accepted accepted && accepted.data() == set.data()) {
        return set;
      }
    }
    return request;
  }

  /** Ends a conversation that was withdrawn or superseded while an answer was awaited. */
  static final class Stopped extends RuntimeException {
    Stopped() {
      super(null, null, false, false);
    }
  }
}
