package dev.ctouchfleet.server.feature.goal;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.StepEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * What one event of a job means for a run's goals on its display. Hearing it twice changes nothing.
 * No state and no I/O.
 */
record Hearing(Goals goals, TrackedRun run, DisplayEntry display, StepEvent event) {
  /** After this, a schedule's next run takes over from its last. */
  static final Duration SUCCESSION = Duration.ofMinutes(30);

  /** Only the power is worth insisting on. */
  private static final int MOST_REFUSALS = 3;

  Progress revise(int index, Progress before) {
    if (event instanceof StepEvent.Ended ended
        && before.job() == ended.job().id()
        && before.position() == ended.position()) {
      return afterTry(goal(index), before, ended.result(), ended.tried());
    }
    StepEvent.Asked wish = wish().orElse(null);
    if (wish == null || run.owns(wish.job())) {
      return before;
    }
    Progress after = afterWish(goal(index), before, wish);
    return after.equals(before) || wish.at().isBefore(run.turnOf(index, before)) ? before : after;
  }

  private Goal goal(int index) {
    return Goal.of(run.source(), run.steps().get(index), display, run.due());
  }

  /**
   * A key names no value, and may have been pressed to the same end, so it counts only once it may
   * have arrived.
   */
  private Optional<StepEvent.Asked> wish() {
    if (event instanceof StepEvent.Ended ended) {
      Step step = ended.job().request().steps().get(ended.position());
      Outcome outcome = ended.result().outcome();
      boolean arrived =
          ended.tried() && (outcome == Outcome.CONFIRMED || outcome == Outcome.UNCONFIRMED);
      return step instanceof Step.Press && arrived
          ? Optional.of(new StepEvent.Asked(ended.job(), ended.display(), step, goals.now()))
          : Optional.empty();
    }
    return Optional.of((StepEvent.Asked) event)
        .filter(asked -> !(asked.step() instanceof Step.Press));
  }

  private Progress afterTry(Goal goal, Progress before, StepResult result, boolean tried) {
    Instant now = goals.now();
    Outcome outcome = result.outcome();
    String why = requireNonNullElse(result.reason(), outcome.toString());
    if (outcome == Outcome.CONFIRMED) {
      return before.ended(Progress.Mark.MET, requireNonNullElse(result.reason(), ""), now);
    }
    if (goal.switchesOff() && tried && Evidence.wasResting(display, result, before.inDoubt())) {
      return before.ended(Progress.Mark.MET, "", now);
    }
    if (!(goal.step() instanceof Step.Set) && tried && !result.fault()) {
      return before.ended(Progress.Mark.LEFT, why, now);
    }
    if (outcome == Outcome.REFUSED && before.tries() >= MOST_REFUSALS - 1 && !goal.isAboutPower()) {
      return before.ended(Progress.Mark.FAILED, why, now);
    }
    boolean reached = tried && outcome != Outcome.UNREACHABLE && outcome != Outcome.CANCELLED;
    return before.missed(why, reached && result.fault(), now);
  }

  private Progress afterWish(Goal goal, Progress before, StepEvent.Asked wish) {
    boolean succeeded = succeeds(wish, goal);
    if (!succeeded && !overrules(wish, goal, before)) {
      return before;
    }
    if (before.mark() == Progress.Mark.FAILED
        || (succeeded && before.mark() == Progress.Mark.OPEN)) {
      return before.ended(Progress.Mark.OUTDATED, before.reason(), goals.now());
    }
    String why =
        succeeded ? before.reason() : wish.job().request().by() + " asked to " + wish.step();
    return before.isFinal() ? before : before.ended(Progress.Mark.LEFT, why, goals.now());
  }

  private boolean succeeds(StepEvent.Asked wish, Goal goal) {
    JobSource source = wish.job().source();
    return run.origin() == Origin.SCHEDULE
        && source.origin() == Origin.SCHEDULE
        && source.by().equals(run.by())
        && wish.job().request().retryOf().isEmpty()
        && wish.job().id() > run.job()
        && wish.step().equals(goal.step())
        && goals.now().isAfter(run.due().plus(SUCCESSION));
  }

  /** People use a display while it is on hold, and it must still go off afterwards. */
  private boolean overrules(StepEvent.Asked wish, Goal goal, Progress before) {
    if (wish.job().source().origin() == Origin.POLICY || !differs(wish.step(), goal.step())) {
      return false;
    }
    return (wish.job().request().origin() == Origin.SCHEDULE && run.origin() == Origin.SCHEDULE)
        || before.isFinal()
        || !goal.switchesOff()
        || goals.obstacle(goal, wish.at()).isEmpty();
  }

  private boolean differs(Step asked, Step step) {
    if (!(step instanceof Step.Set wanted)) {
      return false;
    }
    return asked instanceof Step.Press press
        ? display.model().settingChangedBy(press.key()).equals(Optional.of(wanted.setting()))
        : asked instanceof Step.Set other
            && other.setting() == wanted.setting()
            && !other.equals(wanted);
  }
}
