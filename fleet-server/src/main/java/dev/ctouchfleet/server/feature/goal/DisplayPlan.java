package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.policy.Policies;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.schedule.Schedules;
import dev.ctouchfleet.server.platform.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** What is wanted of one display now, and when it next goes off and on. No state and no I/O. */
record DisplayPlan(
    Goals goals,
    DisplayEntry display,
    DisplayState state,
    Optional<Instant> onSince,
    List<TrackedRun> open) {
  private static final int MOST_RUNS = 1_000;
  private static final Duration WEEK = Duration.ofDays(8);

  /** {@code failing} are the policies that will not hold on it. */
  ObjectNode toJson(Set<String> failing) {
    Stream<Goal> ofPolicies =
        Policies.of(goals.config()).settings(display.id()).stream()
            .sorted()
            .flatMap(setting -> goals.ofPolicy(setting, display, state).stream());
    Stream<Goal> ofLimit = onSince.flatMap(since -> goals.ofLimit(display, since)).stream();
    List<Goal> all =
        Stream.of(ofRuns(), ofPolicies, ofLimit)
            .flatMap(some -> some)
            .filter(goal -> goal.step() instanceof Step.Set)
            .toList();
    return Json.object()
        .set("goals", Json.array(all, goal -> toJson(goal, failing)))
        .set("nextOff", next(Step.POWER_OFF).map(Switching::toJson).orElse(null))
        .set("nextOn", next(Step.POWER_ON).map(Switching::toJson).orElse(null));
  }

  /** Plans of one kind have the same next power-off. It takes a part of each component. */
  List<?> kind() {
    return List.of(
        goals.kindOf(display),
        schedules().map(Schedule::id).toList(),
        state.status(),
        onSince.filter(since -> limits().findAny().isPresent()),
        open.stream().map(run -> run.progressOf(display.id())).toList());
  }

  Optional<Switching> next(Step.Set power) {
    boolean cannotWake =
        power.equals(Step.POWER_ON)
            && display.spec().isDeadInStandby()
            && !display.spec().wakesOnLan();
    if (cannotWake || display.model().whyUnsupported(power).isPresent()) {
      return Optional.empty();
    }
    Stream<Goal> begun =
        ofRuns()
            .filter(
                goal ->
                    goal.step().equals(power)
                        && !goals.awaitsFeed(goal)
                        && comes(goal, goals.now()));
    Stream<Goal> scheduled =
        schedules()
            .flatMap(
                schedule ->
                    positions(schedule, power).flatMap(i -> bySchedule(schedule, i).stream()));
    Optional<Goal> limited = power.equals(Step.POWER_OFF) ? byLimit() : Optional.empty();
    return Stream.of(begun, scheduled, byHold(power), byPolicy(power).stream(), limited.stream())
        .flatMap(some -> some)
        .map(this::switching)
        .min(Comparator.comparing(Switching::at));
  }

  private Switching switching(Goal goal) {
    JobSource source = goal.source();
    Optional<ZoneId> own =
        source.origin() == Origin.SCHEDULE
            ? goals.config().find(Schedule.class, source.by()).map(Schedule::zone)
            : goals.policyBehind(goal).map(Policy::zone);
    Instant at = goal.from().isAfter(goals.now()) ? goal.from() : goals.now();
    return new Switching(at, source, own.orElse(goals.zone()));
  }

  private Stream<Goal> ofRuns() {
    return open.stream().flatMap(run -> goals.foreseen(run, display));
  }

  private Optional<Goal> bySchedule(Schedule schedule, int step) {
    return schedule
        .runs(goals.now(), goals.config())
        .limit(MOST_RUNS)
        .map(due -> goals.foreseen(schedule, step, due, display))
        .filter(goal -> comes(goal, goal.source().askedAt().plus(schedule.delayOf(step))))
        .findFirst();
  }

  private Stream<Goal> byHold(Step power) {
    return Holds.of(goals.config())
        .periods(display.id())
        .flatMap(
            period ->
                period.timesOf(power).stream()
                    .filter(goals.now()::isBefore)
                    .map(time -> goals.foreseen(period, power, time, display)))
        .filter(goal -> comes(goal, goal.source().askedAt()));
  }

  /**
   * A limit can run out that long after the display came on or a window opened, or when what held
   * it back ends.
   */
  private Optional<Goal> byLimit() {
    Instant now = goals.now();
    Instant since =
        limits().findAny().isEmpty()
            ? null
            : onSince.or(() -> next(Step.POWER_ON).map(Switching::at)).orElse(null);
    if (since == null) {
      return Optional.empty();
    }
    return limits()
        .flatMap(
            limit ->
                Stream.concat(Stream.of(since), edgesFrom(now.minus(limit)))
                    .flatMap(start -> Stream.of(now, start, start.plus(limit))))
        .filter(time -> !time.isBefore(now))
        .distinct()
        .sorted()
        .flatMap(
            time ->
                goals.at(time).ofLimit(display, since).stream()
                    .filter(goal -> goal.isDue(time))
                    .map(goal -> goal.between(time, goal.until())))
        .findFirst();
  }

  /** Those of a week, and of the week after the hold that it is under. */
  private Stream<Instant> edgesFrom(Instant start) {
    Instant free = goals.heldThrough(display, goals.now());
    return Stream.concat(
            goals.edges(display, start, goals.now().plus(WEEK)),
            goals.edges(display, free, free.plus(WEEK)))
        .distinct()
        .sorted();
  }

  /**
   * Whether a goal will be pursued, and not held until too late or until a schedule asks for the
   * opposite.
   */
  private boolean comes(Goal goal, Instant since) {
    return goal.state() == Goal.State.PENDING
        || (goal.state() == Goal.State.HELD
            && goal.until().isAfter(goals.now())
            && goal.runsLater()
            && (goal.source().origin() != Origin.SCHEDULE || !isOverruled(goal, since)));
  }

  private boolean isOverruled(Goal goal, Instant since) {
    Step opposite = goal.switchesOff() ? Step.POWER_ON : Step.POWER_OFF;
    return schedules()
        .flatMap(schedule -> positions(schedule, opposite).flatMap(i -> turn(schedule, i, since)))
        .anyMatch(turn -> !turn.isAfter(goal.from()));
  }

  /** When a step of a schedule next has its turn, if ever. */
  private Stream<Instant> turn(Schedule schedule, int step, Instant after) {
    Duration delay = schedule.delayOf(step);
    return schedule
        .runs(after.minus(delay), goals.config())
        .findFirst()
        .map(due -> due.plus(delay))
        .stream();
  }

  /** Now, if the display is against a policy; otherwise when one next comes into force. */
  private Optional<Goal> byPolicy(Step power) {
    Optional<Goal> atOnce =
        requiredAt(power, goals.now())
            .filter(goal -> (state.status() == Status.ON) == goal.switchesOff());
    return atOnce.or(
        () ->
            edgesFrom(goals.now())
                .filter(edge -> requiredAt(power, edge.minusMillis(1)).isEmpty())
                .flatMap(edge -> requiredAt(power, edge).stream())
                .findFirst());
  }

  private Optional<Goal> requiredAt(Step power, Instant at) {
    return goals
        .at(at)
        .ofPolicy(Setting.POWER, display, state)
        .filter(goal -> goal.step().equals(power) && goal.state() != Goal.State.HELD);
  }

  private Stream<Schedule> schedules() {
    return Schedules.of(goals.config()).covering(display.id()).stream();
  }

  private Stream<Duration> limits() {
    return Policies.of(goals.config()).covering(display.id()).stream()
        .map(Policy::maxOn)
        .filter(Objects::nonNull);
  }

  private static Stream<Integer> positions(Schedule schedule, Step step) {
    List<Step> steps = schedule.steps();
    return IntStream.range(0, steps.size()).filter(i -> steps.get(i).equals(step)).boxed();
  }

  private ObjectNode toJson(Goal goal, Set<String> failing) {
    Step.Set wanted = (Step.Set) goal.step();
    Optional<Policy> policy = goals.policyBehind(goal);
    boolean failed =
        policy.isPresent()
            && goal.state() == Goal.State.PENDING
            && failing.contains(goal.source().by());
    ObjectNode json =
        Json.object()
            .put("setting", wanted.setting().toString())
            .set(
                policy.filter(Policy::isCap).isPresent() ? "max" : "value",
                Json.value(wanted.value()))
            .put("by", goal.source().by())
            .put("origin", Names.of(goal.source().origin()))
            .put("state", Names.of(failed ? Goal.State.FAILED : goal.state()));
    return Json.putIfPresent(json, "reason", goal.reason().isEmpty() ? null : goal.reason());
  }
}
