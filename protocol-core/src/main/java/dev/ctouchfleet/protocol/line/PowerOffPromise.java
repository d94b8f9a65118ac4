package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Setting;
import org.jspecify.annotations.Nullable;

/**
 * What has come of a display's acknowledgement of a power-off. One that names no value proves
 * nothing until silence bears it out.
 */
final class PowerOffPromise {
  private enum Stage {
    NONE,
    MADE,
    KEPT
  }

  private final DisplaySpec spec;
  private final ContactRecord contact;
  private Stage stage = Stage.NONE;
  private boolean onlyWords;

  PowerOffPromise(DisplaySpec spec, ContactRecord contact) {
    this.spec = spec;
    this.contact = contact;
  }

  /** Takes in every answer, before anything else is made of it. */
  void hear(@Nullable Setting setting, boolean wasSet, Answer answer) {
    if (!(answer instanceof Answer.WithValue reply)) {
      onlyWords = false;
    } else if (setting == Setting.POWER && (wasSet || spec.meansOff(reply.data()))) {
      onlyWords = wasSet && spec.meansOff(reply.data());
    }
  }

  /** Whether it has acknowledged a power-off, and has done nothing since but say that it is on. */
  boolean isOnlyWords() {
    return onlyWords;
  }

  /** A power-off that it may have taken was answered so. */
  void madeBy(Answer answer) {
    if (answer instanceof Answer.Acknowledged && spec.dialect().sleepsSilently()) {
      stage = Stage.MADE;
    }
  }

  /**
   * Whether an answer is the silence that was promised. A display may close its own port in
   * standby, but a gateway or an adapter stays.
   */
  boolean explains(Answer answer) {
    if (stage != Stage.MADE) {
      return false;
    }
    boolean portClosed =
        answer instanceof Answer.Lost
            || (answer instanceof Answer.Unreachable unreachable && unreachable.mayBeStandby());
    return answer instanceof Answer.Silence || (portClosed && spec.isDeadInStandby());
  }

  /** Counts such a silence. A short one may be that of a display that is busy, and stays on. */
  void countSilence() {
    contact.missed(false);
    if (contact.isQuiet() && !contact.answeredWithin(PowerTransition.DARK_AFTER)) {
      stage = Stage.KEPT;
    }
  }

  boolean isKept() {
    return stage == Stage.KEPT;
  }

  /** It has answered, which only a shutdown that is still under way excuses. */
  void answered(boolean stopping) {
    if (isKept() || !stopping) {
      forget();
    }
  }

  void forget() {
    stage = Stage.NONE;
  }
}
