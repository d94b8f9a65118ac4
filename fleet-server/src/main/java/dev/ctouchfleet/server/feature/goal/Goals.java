package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.hold.HoldPeriod;
import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Targeted;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.StepCheck;
import dev.ctouchfleet.server.feature.job.StepRuling;
import dev.ctouchfleet.server.feature.policy.Policies;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.safeguard.UnreadableShields;
import dev.ctouchfleet.server.feature.schedule.MorningLimit;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.schedule.Schedules;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What each display should be doing at one moment, and why. No state and no I/O.
 *
 * @param zone that of the mornings which holds and bookings must not run into
 */
record Goals(Configuration config, Instant now, ZoneId zone) {
  /** How long the step of a hold or booking is pursued. */
  static final Duration USUAL_WINDOW = Duration.ofMinutes(15);

  private static final StepCheck HOLDS = Holds::rule;
  private static final StepCheck OBSTACLES =
      HOLDS.then(UnreadableShields::rule).then(Policies::rule);

  Goals at(Instant time) {
    return new Goals(config, time, zone);
  }

  /** What a step of a run wants of a display whose progress is {@code all}, if anything. */
  Optional<Goal> ofRun(TrackedRun run, int index, DisplayEntry display, List<Progress> all) {
    if (isMoot(run, index, display, all)) {
      return Optional.empty();
    }
    Progress progress = all.get(index);
    Goal goal = Goal.of(run.source(), run.steps().get(index), display, progress.opens());
    if (progress.isFinal()) {
      return Optional.of(
          goal.as(progress.mark().state, progress.reason()).between(goal.from(), progress.at()));
    }
    Optional<String> withdrawn = whyWithdrawn(goal);
    if (withdrawn.isPresent()) {
      Goal.State state = lostItsEvent(goal) ? Goal.State.FAILED : Goal.State.HELD;
      return Optional.of(goal.as(state, withdrawn.get()).between(goal.from(), now));
    }
    Goal standing = windowOf(run, index, goal).place(goal, progress, this);
    Instant turn = run.turnOf(index, progress);
    boolean early = standing.state() == Goal.State.PENDING && standing.from().isBefore(turn);
    return Optional.of(early ? standing.between(turn, standing.until()) : standing);
  }

  /** What a run wants of a display, in the steps whose progress counts. */
  Stream<Goal> ofRun(TrackedRun run, DisplayEntry display, Predicate<Progress> counts) {
    List<Progress> all = run.progressOf(display.id());
    return IntStream.range(0, all.size())
        .filter(i -> counts.test(all.get(i)))
        .boxed()
        .flatMap(i -> ofRun(run, i, display, all).stream());
  }

  /**
   * What a run's steps will want when their turns come. In a late run, one may then meet an
   * obstacle that was not there at its planned time.
   */
  Stream<Goal> foreseen(TrackedRun run, DisplayEntry display) {
    return IntStream.range(0, run.progressOf(display.id()).size())
        .boxed()
        .flatMap(i -> foreseen(run, i, display).stream());
  }

  /** What a step will want when its time comes, if nothing is edited until then. */
  Goal foreseen(Schedule schedule, int index, Instant due, DisplayEntry display) {
    JobSource source = new JobSource(Origin.SCHEDULE, schedule.id(), false, due);
    Goal goal =
        Goal.of(source, schedule.steps().get(index), display, due.plus(schedule.delayOf(index)));
    return foreseen(goal, schedule.grace(), schedule.zone());
  }

  /** The same for the step of a hold or booking. */
  Goal foreseen(HoldPeriod period, Step step, Instant planned, DisplayEntry display) {
    return foreseen(Goal.of(period.source(planned), step, display, planned), USUAL_WINDOW, zone);
  }

  /** What the strictest policy on a setting wants of a display, if any applies now. */
  Optional<Goal> ofPolicy(Setting setting, DisplayEntry display, DisplayState state) {
    Policy policy = Policies.of(config).strictest(display.id(), setting, now).orElse(null);
    if (policy == null || display.model().whyUnsupported(policy.correction()).isPresent()) {
      return Optional.empty();
    }
    Goal goal = ofPolicy(policy, display, now);
    boolean met =
        goal.state() != Goal.State.HELD
            && state.status() != Status.UNREACHABLE
            && state.status() != Status.SILENT
            && policy.isKeptIn(state, display.model());
    return Optional.of(met ? goal.as(Goal.State.MET, "") : goal);
  }

  /**
   * The power-off that is wanted first of a display that has been on since a time, if a limit is
   * running.
   */
  Optional<Goal> ofLimit(DisplayEntry display, Instant onSince) {
    return Policies.of(config).covering(display.id()).stream()
        .filter(policy -> display.model().reads(Setting.POWER))
        .flatMap(
            policy ->
                policy.exceededAt(onSince, now).map(due -> ofPolicy(policy, display, due)).stream())
        .min(Comparator.comparing(Goal::from));
  }

  Optional<Policy> policyBehind(Goal goal) {
    return config
        .find(Policy.class, goal.source().by())
        .filter(policy -> goal.source().origin() == Origin.POLICY);
  }

  /** When the hold behind a run ends. One that is gone ended when last expected to, or by now. */
  Instant holdEndOf(TrackedRun run) {
    return run.origin() == Origin.HOLD
        ? config
            .find(Hold.class, run.by())
            .map(Hold::until)
            .orElse(StepWindow.earlier(run.holdEnd(), now))
        : run.holdEnd();
  }

  Optional<String> whyWithdrawn(Goal goal) {
    return goal.source().origin() == Origin.SCHEDULE
        ? Schedules.of(config).whyWithdrawn(goal.step(), goal.display().id(), goal.source())
        : Holds.of(config).whyWithdrawn(goal.step(), goal.display().id(), goal.source());
  }

  /** Such a power-off is not sent, since the room may be in other use, but it is reported. */
  boolean lostItsEvent(Goal goal) {
    return Holds.of(config).lostItsEvent(goal.step(), goal.display().id(), goal.source(), now);
  }

  /**
   * Unlike an obstacle, this lets the window run out: the room may be in use by the time it ends.
   */
  boolean awaitsFeed(Goal goal) {
    return Holds.of(config).awaitsFeed(goal.step(), goal.display().id(), goal.source());
  }

  /** Why a hold or policy would keep a goal back at a time. */
  Optional<String> obstacle(Goal goal, Instant at) {
    return OBSTACLES.rule(goal.step(), goal.display(), goal.source(), config, at)
            instanceof StepRuling.Skip skip
        ? Optional.of(skip.why())
        : Optional.empty();
  }

  /** Displays of one kind meet the same obstacles, so one can stand for all. */
  List<String> kindOf(DisplayEntry display) {
    Stream<Targeted> obstacles =
        Stream.concat(
            Holds.of(config).covering(display.id()).stream(),
            Policies.of(config).covering(display.id()).stream());
    return Stream.concat(Stream.of(display.model().id()), obstacles.map(Targeted::label)).toList();
  }

  /** The times, in order, at which a hold or policy of a display begins or ends. */
  Stream<Instant> edges(DisplayEntry display, Instant after, Instant before) {
    return Stream.concat(
            Holds.of(config)
                .periods(display.id())
                .flatMap(period -> Stream.of(period.from(), period.until())),
            Policies.of(config).covering(display.id()).stream()
                .flatMap(policy -> policy.edges(after, before)))
        .filter(edge -> edge.isAfter(after) && edge.isBefore(before))
        .sorted();
  }

  /** The last moment of the hold that a display is under at a time; that time, if there is none. */
  Instant heldThrough(DisplayEntry display, Instant time) {
    return Holds.of(config)
        .on(display.id(), time)
        .map(hold -> hold.until().minusMillis(1))
        .orElse(time);
  }

  /**
   * A step wants nothing if it is a wait, if the model lacks it, if the time has come for a later
   * step that sets the same, or if the run has gone on to switch the display off.
   */
  private boolean isMoot(TrackedRun run, int index, DisplayEntry display, List<Progress> all) {
    Step step = run.steps().get(index);
    Progress progress = all.get(index);
    if (progress.mark() == Progress.Mark.MOOT
        || step instanceof Step.Wait
        || display.model().whyUnsupported(step).isPresent()) {
      return true;
    }
    for (int later = index + 1;
        later < all.size() && progress.mark() != Progress.Mark.MET;
        later++) {
      boolean replaced =
          step instanceof Step.Set mine
              && run.steps().get(later) instanceof Step.Set theirs
              && mine.setting() == theirs.setting()
              && !progress.isUnderWay()
              && !now.isBefore(run.planned(later));
      if (replaced
          || (run.steps().get(later).equals(Step.POWER_OFF)
              && all.get(later).mark() == Progress.Mark.MET)) {
        return true;
      }
    }
    return false;
  }

  private Optional<Goal> foreseen(TrackedRun run, int index, DisplayEntry display) {
    List<Progress> all = run.progressOf(display.id());
    Optional<Goal> present = ofRun(run, index, display, all);
    return present
        .filter(
            goal ->
                goal.state() == Goal.State.PENDING
                    && goal.from().isAfter(now)
                    && obstacle(goal, goal.from()).isPresent())
        .map(goal -> at(goal.from()).ofRun(run, index, display, all))
        .orElse(present);
  }

  private Goal foreseen(Goal goal, Duration window, ZoneId ofMorning) {
    return StepWindow.of(goal.step(), goal.from(), window, ofMorning)
        .place(goal, Progress.begun(goal.from(), 0, 0), at(goal.from()));
  }

  private Goal ofPolicy(Policy policy, DisplayEntry display, Instant due) {
    JobSource source = new JobSource(Origin.POLICY, policy.id(), false, due);
    Goal goal = Goal.of(source, policy.correction(), display, due);
    return obstacle(goal, due).map(why -> goal.as(Goal.State.HELD, why)).orElse(goal);
  }

  /**
   * The power-off after a hold is wanted from the hold's start, and kept back by that very hold.
   * Its morning is the one after the end.
   */
  private StepWindow windowOf(TrackedRun run, int index, Goal goal) {
    if (run.origin() == Origin.SCHEDULE) {
      Schedule schedule = config.find(Schedule.class, run.by()).orElseThrow();
      return StepWindow.of(goal.step(), run.planned(index), schedule.grace(), schedule.zone());
    }
    if (!goal.switchesOff()) {
      return StepWindow.of(goal.step(), run.due(), USUAL_WINDOW, zone);
    }
    Instant end =
        Holds.of(config)
            .behind(run.source(), goal.display().id())
            .map(HoldPeriod::until)
            .orElse(holdEndOf(run));
    return new StepWindow(run.due(), USUAL_WINDOW, MorningLimit.deadline(end, zone));
  }
}
