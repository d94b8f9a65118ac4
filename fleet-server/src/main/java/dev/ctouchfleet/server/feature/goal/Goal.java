package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.job.JobSource;
import java.time.Instant;

/**
 * One thing that is wanted of one display, and how that stands.
 *
 * @param from when it may be pursued; for one that is held, when that ends
 * @param until when it is given up; it is over unless that is still to come
 * @param reason why it is not met, if that is known
 */
record Goal(
    JobSource source,
    Step step,
    DisplayEntry display,
    State state,
    Instant from,
    Instant until,
    String reason) {
  /** From best to worst. */
  enum State {
    MET,
    HELD,
    PENDING,
    FAILED
  }

  /** One that is pending, and has no end. */
  static Goal of(JobSource source, Step step, DisplayEntry display, Instant from) {
    return new Goal(source, step, display, State.PENDING, from, Instant.MAX, "");
  }

  Goal as(State standing, String why) {
    return new Goal(source, step, display, standing, from, until, why);
  }

  Goal between(Instant start, Instant end) {
    return new Goal(source, step, display, state, start, end, reason);
  }

  boolean isDue(Instant now) {
    return state == State.PENDING && !now.isBefore(from);
  }

  /** Whether any time is left for it once it is no longer held. */
  boolean runsLater() {
    return from.isBefore(until);
  }

  boolean switchesOff() {
    return step.equals(Step.POWER_OFF);
  }

  boolean isAboutPower() {
    return switchesOff() || step.equals(Step.POWER_ON);
  }
}
