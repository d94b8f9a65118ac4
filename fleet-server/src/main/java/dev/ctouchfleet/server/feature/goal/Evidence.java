package dev.ctouchfleet.server.feature.goal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.policy.Policy;
import java.time.Duration;
import java.time.Instant;

/** What a display's answers and silences say about a goal. */
final class Evidence {
  private static final Duration QUIET = Duration.ofMinutes(2);

  private static final int MOST_BLIND_TRIES = 3;

  private Evidence() {}

  /** Whether the display has given the wanted value since the goal's window opened. */
  static boolean shows(Goal goal, DisplayState state) {
    if (!(goal.step() instanceof Step.Set wanted)) {
      return false;
    }
    DisplayState.Reading reading = state.readings().get(wanted.setting());
    Control control = requireNonNull(goal.display().model().controls().get(wanted.setting()));
    return reading == null
        ? tookAnotherPowerOff(goal, state)
        : !reading.at().isBefore(goal.from())
            && control.named(reading.value()).equals(control.named(wanted.value()));
  }

  /**
   * Whether the line left a power-off at that because the display was in standby. It takes two
   * minutes of silence for rest, which one that has missed the first try will have had by then. No
   * poll would have shown that one which cannot be read has been switched on since its last
   * standby.
   */
  static boolean wasResting(DisplayEntry display, StepResult result, boolean inDoubt) {
    return !result.fault()
        && display.model().reads(Setting.POWER)
        && switch (result.outcome()) {
          case SKIPPED -> true;
          case UNCONFIRMED, UNREACHABLE -> !inDoubt;
          default -> false;
        };
  }

  /** Whether it is in standby, or was resting at its own port before the goal's window opened. */
  static boolean sleptThrough(Goal goal, DisplayState state) {
    Instant lastSeen = state.lastSeen();
    return state.status() == Status.STANDBY
        || (state.status() == Status.SILENT
            && goal.display().spec().isDeadInStandby()
            && lastSeen != null
            && lastSeen.plus(QUIET).isBefore(goal.from()));
  }

  /** Whether a display that failed has since got there, as when someone has used its remote. */
  static boolean hasComeRound(Goal goal, DisplayState state, Instant now) {
    Instant lastSeen = requireNonNullElse(state.lastSeen(), Instant.EPOCH);
    boolean fellAsleep =
        goal.display().spec().isDeadInStandby()
            && state.status() == Status.SILENT
            && lastSeen.isAfter(goal.from().plus(QUIET))
            && now.isAfter(lastSeen.plus(QUIET));
    return shows(goal, state) || (goal.switchesOff() && fellAsleep);
  }

  /** The line explains an "on" only where it follows an acknowledged power-off without a break. */
  static boolean wentBackOnItsWord(Goal goal, DisplayState state) {
    return goal.switchesOff() && state.status() == Status.ON && state.detail() != null;
  }

  /** Whether a try has a chance. Wake-on-LAN needs neither an answer nor a connection. */
  static boolean isWorthTrying(Goal goal, Status status, Progress progress) {
    DisplayEntry display = goal.display();
    boolean switchesOn = goal.step().equals(Step.POWER_ON);
    boolean blind = isWorthTryingBlind(goal, progress);
    return switch (status) {
      case ON -> true;
      case STANDBY -> goal.isAboutPower();
      case SILENT ->
          blind
              || (goal.switchesOff() && !progress.inDoubt())
              || (switchesOn
                  && !(display.isMute() && progress.inDoubt())
                  && (display.spec().wakesOnLan() || !display.spec().isDeadInStandby()));
      case UNREACHABLE -> switchesOn && display.spec().wakesOnLan();
      case UNKNOWN -> blind;
      case WAKING -> false;
    };
  }

  /**
   * Whether a policy's goal calls for a correction. A cap is never set blind, since that could
   * raise it.
   *
   * @param renew whether it is time to repeat a value that cannot be read, and may have been
   *     forgotten
   */
  static boolean callsForCorrection(Goal goal, Policy policy, DisplayState state, boolean renew) {
    DisplayEntry display = goal.display();
    Status status = state.status();
    Setting setting = policy.setting();
    boolean unmet = goal.state() == Goal.State.PENDING;
    boolean seenUnmet = unmet && state.value(setting).isPresent();
    if (goal.state() == Goal.State.HELD) {
      return false;
    }
    if (goal.step().equals(Step.POWER_ON)) {
      return status == Status.STANDBY
          || status == Status.SILENT
          || (status == Status.UNREACHABLE && display.spec().wakesOnLan())
          || (renew && !display.model().reads(setting));
    }
    if (display.model().reads(setting)) {
      return status == Status.ON && seenUnmet;
    }
    return policy.isCap()
        ? status != Status.STANDBY && seenUnmet
        : status != Status.UNREACHABLE && (renew || (status != Status.STANDBY && unmet));
  }

  static String describe(DisplayState state) {
    return state.status() + (state.detail() == null ? "" : ": " + state.detail());
  }

  /** One that cannot be read loses its value when it leaves a second power-off unanswered. */
  private static boolean tookAnotherPowerOff(Goal goal, DisplayState state) {
    return goal.switchesOff()
        && !goal.display().model().reads(Setting.POWER)
        && state.status() == Status.STANDBY
        && !requireNonNullElse(state.lastSeen(), Instant.MIN).isBefore(goal.from());
  }

  /** No poll says when a display that cannot be read is back, so its power is never given up. */
  private static boolean isWorthTryingBlind(Goal goal, Progress progress) {
    boolean hasTriesLeft = progress.tries() < MOST_BLIND_TRIES;
    return goal.display().model().reads(Setting.POWER)
        ? goal.display().isMute() && hasTriesLeft
        : goal.isAboutPower() || hasTriesLeft;
  }
}
