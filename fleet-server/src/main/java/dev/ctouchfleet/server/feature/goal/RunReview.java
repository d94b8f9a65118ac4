package dev.ctouchfleet.server.feature.goal;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.StepEvent;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * One look at a run: what has been heard and seen becomes progress, and what is due is noted. No
 * I/O.
 */
final class RunReview {
  /**
   * How long a run stays in view after its last result, in which a display can go back on its word.
   */
  private static final Duration LINGER = Duration.ofMinutes(5);

  /** How long a display that was left on, or off, is worth an alert. */
  static final Duration CONCERN = Duration.ofHours(12);

  private static final Duration QUICK_POLL = Duration.ofSeconds(4);
  private static final Duration SLOW_POLL = Duration.ofSeconds(20);

  private final TrackedRun run;
  private final Goals goals;
  private final Instant now;
  private final Map<String, List<Progress>> progress;
  private final Map<List<Integer>, List<DisplayEntry>> due = new LinkedHashMap<>();
  private final Map<String, Duration> awaited = new HashMap<>();
  private Instant next = Instant.MAX;
  private boolean changed;

  RunReview(TrackedRun run, Goals goals) {
    this.run = run;
    this.goals = goals;
    this.now = goals.now();
    this.progress = new LinkedHashMap<>(run.progress());
  }

  /** Whether nothing that its display says or does can change a step's progress. */
  static boolean ignoresState(Progress step, Instant now) {
    return switch (step.mark()) {
      case OPEN, FAILED -> false;
      case MET -> !step.wasMetWithin(LINGER, now);
      case HELD -> !step.isUnderWay();
      case LEFT, OUTDATED, MOOT -> true;
    };
  }

  void hear(StepEvent event) {
    Inventory.of(goals.config())
        .find(event.display())
        .ifPresent(
            display -> revise(display.id(), new Hearing(goals, run, display, event)::revise));
  }

  /** Cancelling a run's job is final for the run, and cancelling a retry for what it carried. */
  void cancel(String display, Set<Long> jobs) {
    revise(
        display,
        (i, step) ->
            !step.isFinal() && (jobs.contains(run.job()) || jobs.contains(step.job()))
                ? step.ended(Progress.Mark.LEFT, "the job was cancelled", now)
                : step);
  }

  /** Compares each goal of a display with what is known of it. */
  void compare(DisplayEntry display, DisplayState state, boolean isDriven) {
    List<Integer> ready = new ArrayList<>();
    revise(
        display.id(),
        (i, before) -> {
          Goal goal = goals.ofRun(run, i, display, stepsOf(display.id())).orElse(null);
          if (goal == null) {
            return before.mark() == Progress.Mark.MOOT
                ? before
                : before.ended(Progress.Mark.MOOT, "", now);
          }
          Progress after =
              before.isFinal() ? reconsider(before, goal, state) : judge(before, goal, state);
          if (isDriven && watch(after, goal, state)) {
            ready.add(0, i);
          }
          return after;
        });
    if (!ready.isEmpty()) {
      due.computeIfAbsent(ready, key -> new ArrayList<>()).add(display);
    }
  }

  void forget(String display) {
    changed |= progress.remove(display) != null;
  }

  /** The displays that are to be tried now, by the indexes of their steps. */
  Map<List<Integer>, List<DisplayEntry>> due() {
    return due;
  }

  void carry(List<Integer> steps, List<DisplayEntry> displays, long job) {
    for (DisplayEntry display : displays) {
      revise(
          display.id(),
          (i, step) -> steps.contains(i) ? step.carriedBy(job, steps.indexOf(i)) : step);
    }
  }

  /** The displays of which news is awaited, and how often each is worth polling. */
  Map<String, Duration> awaited() {
    return awaited;
  }

  /** When a window next opens or closes, or a pause ends. */
  Instant next() {
    return next;
  }

  boolean hasNews() {
    return changed || !goals.holdEndOf(run).equals(run.holdEnd()) || !due.isEmpty() || !isOpen();
  }

  /** One of a hold or booking stays for a whole window, so that it is not begun again. */
  boolean isOpen() {
    Instant recently = now.minus(run.origin() == Origin.SCHEDULE ? LINGER : Goals.USUAL_WINDOW);
    return progress.values().stream()
        .flatMap(List::stream)
        .anyMatch(
            step ->
                !step.isFinal()
                    || step.mark() == Progress.Mark.FAILED
                    || step.at().isAfter(recently));
  }

  /** Displays that have fared alike share their progress. */
  TrackedRun result() {
    Map<List<Progress>, List<Progress>> shared = new HashMap<>();
    progress.replaceAll((display, steps) -> shared.computeIfAbsent(steps, first -> first));
    return run.with(goals.holdEndOf(run), progress);
  }

  /** A failure grows old or is mended, and a display can go back on its word. */
  private Progress reconsider(Progress before, Goal goal, DisplayState state) {
    if (before.mark() == Progress.Mark.FAILED) {
      if (before.at().isAfter(now.plus(Coordinator.CLOCK_SKEW))) {
        return before.released(before.opens()); // The clock had run ahead.
      }
      boolean old =
          !now.isBefore(goal.from().plus(CONCERN))
              && now.isAfter(before.at().plus(Hearing.SUCCESSION));
      boolean outdated = !goal.isAboutPower() || old || Evidence.hasComeRound(goal, state, now);
      return outdated ? before.ended(Progress.Mark.OUTDATED, before.reason(), now) : before;
    }
    return before.wasMetWithin(LINGER, now) && Evidence.wentBackOnItsWord(goal, state)
        ? before.ended(Progress.Mark.FAILED, requireNonNullElse(state.detail(), ""), now)
        : before;
  }

  private Progress judge(Progress before, Goal goal, DisplayState state) {
    if (goal.state() == Goal.State.HELD) {
      return now.isBefore(goal.until())
          ? before.held(goal.from(), goal.reason())
          : before.ended(Progress.Mark.LEFT, goal.reason(), now);
    }
    if (before.isUnderWay() && before.mark() == Progress.Mark.OPEN) {
      return before;
    }
    boolean afresh = before.mark() == Progress.Mark.HELD || !before.opens().equals(goal.from());
    Progress open = afresh ? before.released(goal.from()) : before;
    if (goal.state() == Goal.State.FAILED) {
      String why = open.reason().isEmpty() ? Evidence.describe(state) : open.reason();
      return !goal.isAboutPower() && Evidence.sleptThrough(goal, state)
          ? open.ended(
              Progress.Mark.LEFT,
              state.status() == Status.STANDBY ? "in standby" : "probably in standby",
              now)
          : open.ended(Progress.Mark.FAILED, why, now);
    }
    return goal.isDue(now) && !open.isUnderWay() && Evidence.shows(goal, state)
        ? open.ended(Progress.Mark.MET, "", now)
        : open;
  }

  /** Notes what a step waits for, and tells whether it is to be tried now. */
  private boolean watch(Progress step, Goal goal, DisplayState state) {
    // However rare the polls, a display that has acknowledged is seen to go off, or to stay on.
    if (goal.switchesOff() && step.wasMetWithin(SLOW_POLL.multipliedBy(4), now)) {
      expectNewsOf(goal.display(), SLOW_POLL);
    }
    if (step.isFinal()) {
      return false;
    }
    Instant notBefore =
        step.notBefore(
            Duration.between(goal.from(), step.isUnderWay() ? goal.from() : goal.until()));
    next =
        Stream.of(goal.from(), goal.until(), notBefore, next)
            .filter(now::isBefore)
            .min(Comparator.naturalOrder())
            .orElseThrow();
    if (!goal.isDue(now)
        || step.isUnderWay()
        || !(goal.step() instanceof Step.Set)
        || goals.awaitsFeed(goal)) {
      return false;
    }
    boolean worthTrying = Evidence.isWorthTrying(goal, state.status(), step);
    if (!worthTrying && state.status() != Status.STANDBY) {
      Duration atFirst = goal.isAboutPower() ? QUICK_POLL : SLOW_POLL;
      expectNewsOf(goal.display(), atFirst.plus(Duration.between(goal.from(), now).dividedBy(60)));
    }
    return worthTrying && !now.isBefore(notBefore);
  }

  private void expectNewsOf(DisplayEntry display, Duration every) {
    awaited.merge(display.id(), every, BinaryOperator.minBy(Comparator.naturalOrder()));
  }

  private List<Progress> stepsOf(String display) {
    return progress.getOrDefault(display, List.of());
  }

  /** The last step goes first, since it can make earlier ones pointless. */
  private void revise(String display, BiFunction<Integer, Progress, Progress> change) {
    for (int i = stepsOf(display).size() - 1; i >= 0; i--) {
      Progress before = stepsOf(display).get(i);
      Progress after = change.apply(i, before);
      if (!after.equals(before)) {
        List<Progress> steps = new ArrayList<>(stepsOf(display));
        steps.set(i, after);
        progress.put(display, steps);
        changed = true;
      }
    }
  }
}
