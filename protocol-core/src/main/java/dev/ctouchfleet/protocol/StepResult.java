package dev.ctouchfleet.protocol;

import org.jspecify.annotations.Nullable;

/**
 * What became of a step.
 *
 * @param value what the display reported, where it did
 * @param reason plain words, free of addresses so that equal causes can be grouped
 * @param fault whether a person should look into it. That is every failure, except no answer from a
 *     display that is probably in standby when it was told to go there.
 */
public record StepResult(
    Outcome outcome, @Nullable Value value, @Nullable String reason, boolean fault) {

  public static StepResult confirmed(@Nullable Value value) {
    return new StepResult(Outcome.CONFIRMED, value, null, false);
  }

  public static StepResult of(Outcome outcome, String reason) {
    return new StepResult(outcome, null, reason, outcome.isFailure());
  }

  public StepResult withValue(@Nullable Value reported) {
    return new StepResult(outcome, reported, reason, fault);
  }

  public StepResult withReason(String words) {
    return new StepResult(outcome, value, words, fault);
  }

  /**
   * Whether the steps after {@code step} must be left out: the display cannot be reached, did not
   * wake, or missed a key press, so that later keys would land in the wrong menu; or a wait was cut
   * short, so that what follows would come early.
   */
  public boolean halts(Step step) {
    boolean prerequisite =
        step instanceof Step.Press || step instanceof Step.Wait || step.equals(Step.POWER_ON);
    return outcome == Outcome.UNREACHABLE || (prerequisite && outcome.isFailure());
  }
}
