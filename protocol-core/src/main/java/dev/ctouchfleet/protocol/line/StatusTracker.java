package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.Dialect;
import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.codec.Request;
import dev.ctouchfleet.protocol.line.PowerTransition.Phase;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one display's answers and silences add up to. It claims nothing that they do not show. */
final class StatusTracker {
  private static final Duration UNREAD_TRUST = Duration.ofMinutes(10);
  private static final String UNREAD =
      "this model cannot be read; its values are the last ones set";
  private static final String NEVER_WENT_OFF =
      "it acknowledged a power-off, but was never seen to go off";

  private final DisplaySpec spec;
  private final PowerTransition transition;
  private final ContactRecord contact;
  private final PowerOffPromise promise;
  private final KnownState known;
  private boolean wentToStandby;

  /** {@code earlier} is what was known before this display was attached. */
  StatusTracker(
      DisplaySpec spec, DisplayState earlier, LineWorker time, Consumer<DisplayState> onChange) {
    this.spec = spec;
    this.transition = new PowerTransition(time);
    this.contact = new ContactRecord(earlier, time);
    this.wentToStandby = spec.isDeadInStandby() && earlier.status() == Status.STANDBY;
    this.promise = new PowerOffPromise(spec, contact);
    this.known = new KnownState(spec, contact, onChange);
  }

  /** Safe on any thread. */
  DisplayState state() {
    return known.published();
  }

  Status status() {
    return known.status();
  }

  PowerTransition transition() {
    return transition;
  }

  ContactRecord contact() {
    return contact;
  }

  /** Whether the last thing heard from it was that it goes to standby. */
  boolean wentToStandby() {
    return wentToStandby;
  }

  /** Whether silence has borne out an acknowledgement of a power-off that proved nothing. */
  boolean fellSilentAsPromised() {
    return promise.isKept();
  }

  /** Whether it is booting or switching source, so that silence means nothing. */
  boolean isBusy() {
    return transition.is(Phase.STARTING) || transition.isWithheld() || contact.isSwitching();
  }

  /** Something that switches it on has left. One that is thought to be on may yet say so. */
  void starting() {
    transition.start();
    wentToStandby = false;
    promise.forget();
    if (status() != Status.ON) {
      known.unsettle(readsPower() ? Status.WAKING : Status.UNKNOWN, null);
    }
    known.publish();
  }

  /** The power key may have reached it. Where that leads depends on where it was. */
  void powerToggled(boolean wasInStandby, boolean acknowledged) {
    wentToStandby = false;
    known.unsettle(Status.UNKNOWN, null);
    if (!wasInStandby) {
      transition.stop();
    } else if (acknowledged && !(readsPower() && transition.is(Phase.STOPPING))) {
      starting();
    }
    known.publish();
  }

  /** Takes in the answer to a read or set of {@code setting}, or with none, to a key press. */
  void learn(@Nullable Setting setting, Request request, Answer answer) {
    boolean sets = request.kind() == Request.Kind.SET;
    promise.hear(setting, sets, answer);
    if (promise.explains(answer)) {
      bearOutPromise();
    } else if (answer instanceof Answer.Unreachable unreachable) {
      lostTouch(unreachable);
    } else if (answer instanceof Answer.Silence || answer instanceof Answer.Lost) {
      if (setting != null && sets) {
        known.forget(setting);
      }
      missed();
    } else {
      answered(setting, sets, answer);
    }
    if (setting == Setting.POWER
        && sets
        && answer.mayHaveTaken()
        && spec.meansOff(request.data())) {
      transition.stop();
      promise.madeBy(answer);
    }
    boolean acknowledged = sets && answer instanceof Answer.Accepted;
    if (transition.is(Phase.STARTING) && readsPower() && !acknowledged) {
      known.unsettle(Status.WAKING, null);
    }
    known.publish();
  }

  /**
   * Takes in whether there is a connection, which is all that a poll of a model without reads
   * finds.
   */
  void learnOfLink(Answer answer) {
    if (answer instanceof Answer.Unreachable unreachable) {
      lostTouch(unreachable);
    } else if (status() == Status.UNREACHABLE
        || status() == Status.UNKNOWN
        || (status() == Status.ON && !contact.answeredWithin(UNREAD_TRUST))) {
      known.become(Status.UNKNOWN, UNREAD);
    }
    known.publish();
  }

  /** A reply that settles nothing still shows that whoever sent it is neither resting nor dark. */
  void overheard(Reply reply) {
    if (spec.setId() == 0 || spec.setId() == reply.setId()) {
      contact.stirred();
      transition.notDark();
    }
  }

  private void bearOutPromise() {
    promise.countSilence();
    if (promise.isKept()) {
      wentToStandby = true;
      known.settle(Value.OFF, Status.STANDBY, null);
    }
  }

  private void answered(@Nullable Setting setting, boolean wasSet, Answer answer) {
    promise.answered(transition.is(Phase.STOPPING));
    Status status = status();
    boolean wasDown = wentToStandby || (status != Status.ON && status != Status.UNKNOWN);
    contact.answered();
    wentToStandby &= status == Status.STANDBY || transition.is(Phase.STOPPING);
    boolean booting = status == Status.WAKING && transition.is(Phase.STARTING);
    if (status != Status.ON && status != Status.STANDBY && status != Status.UNKNOWN && !booting) {
      known.become(wentToStandby ? Status.STANDBY : Status.UNKNOWN, null);
    }
    if (answer instanceof Answer.Described described) {
      known.note(described.reply());
    } else if (answer instanceof Answer.Refused refused && setting == Setting.POWER) {
      refusedPower(refused.reply(), wasSet);
    }
    if (!(answer instanceof Answer.WithValue reply)) {
      return;
    }
    int data = reply.data();
    if (setting != null && !wasSet) {
      known.renewBeside(setting, data);
    }
    if (setting == Setting.POWER && wasSet && answer instanceof Answer.Accepted) {
      acknowledgedPower(spec.control(Setting.POWER).value(data));
    } else if (setting == Setting.POWER) {
      reportedPower(data, wasDown);
    } else if (setting == Setting.BAUD_RATE && wasSet) {
      known.forget(setting); // Its refusal can look like an acceptance.
    } else if (setting != null) {
      known.note(setting, spec.control(setting).value(data));
      tookCommand(setting);
    } else if (!readsPower()) {
      tookCommandUnread();
    }
  }

  /** One that tells its power in standby too has a reason when it does not. */
  private void refusedPower(Reply refusal, boolean wasSet) {
    Dialect dialect = spec.dialect();
    if (dialect.meansFault(refusal)) {
      known.unsettle(Status.UNKNOWN, dialect.explain(refusal));
    } else if (!wasSet && !dialect.sleepsSilently() && dialect.meansNotNow(refusal)) {
      transition.withhold();
      known.unsettle(Status.UNKNOWN, "it cannot tell its power now; it may be warming or cooling");
    }
  }

  /** Where the power can be read, only a reading shows that a display is on. */
  private void acknowledgedPower(Value power) {
    if (!spec.model().dialect().readable()) {
      known.forget(Setting.KEY_LOCK); // The LCD Interactive drops it at every power-on.
    }
    if (power.equals(Value.OFF)) {
      wentToStandby = true;
      known.settle(power, Status.STANDBY, null);
    } else if (!readsPower()) {
      wentToStandby = false;
      if (transition.is(Phase.STOPPING)) {
        known.unsettle(Status.UNKNOWN, UNREAD);
      } else {
        transition.start();
        known.settle(power, Status.ON, null);
      }
    }
  }

  private void reportedPower(int code, boolean wasDown) {
    Value power = spec.control(Setting.POWER).value(code);
    Dialect.Change change = spec.dialect().changeIn(code);
    transition.reported(
        switch (change) {
          case WARMING -> Phase.STARTING;
          case COOLING -> Phase.STOPPING;
          case NONE -> Phase.STEADY;
        });
    if (change == Dialect.Change.WARMING) {
      known.unsettle(Status.WAKING, null);
    } else if (change == Dialect.Change.COOLING) {
      known.settle(power, Status.STANDBY, "cooling down");
    } else if (power.equals(Value.ON) && !transition.is(Phase.STOPPING)) {
      if (wasDown || transition.is(Phase.STARTING)) {
        transition.cameOn();
      }
      wentToStandby = false;
      known.settle(power, Status.ON, promise.isOnlyWords() ? NEVER_WENT_OFF : null);
    } else if (power.equals(Value.OFF) && !transition.is(Phase.STARTING)) {
      transition.wentOff();
      // On a cable, one that goes on answering in standby is missed when it stops.
      wentToStandby = spec.isDeadInStandby() || (wentToStandby && transition.is(Phase.STOPPED));
      known.settle(power, Status.STANDBY, null);
    } else if (!transition.is(Phase.STARTING) && !transition.is(Phase.STOPPING)) {
      wentToStandby = false;
      known.settle(power, Status.UNKNOWN, null);
    }
  }

  /** In standby a display takes nothing at its own port, and on a cable only the power. */
  private void tookCommand(Setting setting) {
    if (!readsPower()) {
      tookCommandUnread();
    } else if (spec.isDeadInStandby()
        && status() == Status.UNKNOWN
        && !transition.is(Phase.STOPPING)
        && spec.control(setting).command() != spec.control(Setting.POWER).command()) {
      known.become(Status.ON, null);
    }
  }

  /** A set or a key is the only sign of life from a display whose power cannot be read. */
  private void tookCommandUnread() {
    if (transition.is(Phase.STARTING)) {
      transition.cameOn();
    }
    if (status() == Status.STANDBY) {
      wentToStandby = false;
      known.unsettle(Status.UNKNOWN, UNREAD);
    }
  }

  private void missed() {
    if (isBusy()) {
      return;
    }
    contact.missed(status() == Status.WAKING);
    if (contact.isQuiet() && wentToStandby) {
      known.become(Status.STANDBY, null);
    } else if (contact.isQuiet()) {
      known.fallSilent();
    }
  }

  private void lostTouch(Answer.Unreachable unreachable) {
    if (!unreachable.mayBeStandby()) {
      transition.abandonStart();
    }
    if (spec.isDeadInStandby() && wentToStandby && unreachable.mayBeStandby()) {
      known.become(Status.STANDBY, null);
    } else if (!transition.is(Phase.STARTING) || !readsPower()) {
      known.unsettle(Status.UNREACHABLE, unreachable.reason());
    }
  }

  private boolean readsPower() {
    return spec.reads(Setting.POWER);
  }
}
