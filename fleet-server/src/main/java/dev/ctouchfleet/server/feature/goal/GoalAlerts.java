package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertCheck;
import dev.ctouchfleet.server.feature.alert.AlertFinding;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.policy.Policies;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.status.DisplayStates;
import dev.ctouchfleet.server.feature.status.FleetStatus;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.feature.status.StatusHistory;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Displays that a schedule, hold or booking has left on or off, and policies that will not hold.
 */
final class GoalAlerts implements AlertCheck {
  private final TrackedRunTable table;
  private final FleetStatus fleet;
  private final StatusHistory history;
  private final PolicyCorrector corrector;
  private final Coordinator coordinator;
  private final ZoneId zone;

  private record Topic(Alert.Cause cause, Origin origin, String by) {
    static Topic of(Goal goal) {
      Alert.Cause cause = goal.switchesOff() ? Alert.Cause.STILL_ON : Alert.Cause.NOT_ON;
      return new Topic(cause, goal.source().origin(), goal.source().by());
    }
  }

  GoalAlerts(
      TrackedRunTable table, StatusFeature status, PolicyCorrector corrector, Platform platform) {
    this.zone = platform.zone();
    this.table = table;
    this.fleet = status.statuses();
    this.history = status.history();
    this.corrector = corrector;
    this.coordinator = platform.coordinator();
  }

  @Override
  public Flux<AlertFinding> findings(Configuration config, List<Alert> open, Instant now) {
    Goals goals = new Goals(config, now, zone);
    return fleet
        .read(Inventory.of(config).all())
        .flatMapMany(statuses -> ofPower(goals, statuses, open));
  }

  /** What each site's node must find for itself. */
  Flux<AlertFinding> ofPolicies(Configuration config, List<Alert> open, Instant now) {
    return Flux.fromIterable(config.all(Policy.class))
        .concatMap(policy -> ofPolicy(policy, config, open));
  }

  private Flux<AlertFinding> ofPower(Goals goals, DisplayStates statuses, List<Alert> open) {
    return table
        .open()
        .flatMapMany(
            runs ->
                Flux.fromIterable(runs)
                    .concatMapIterable(run -> overdue(run, goals, runs, statuses), 1))
        .concatWith(lostWhileOn(goals, statuses, open))
        .collectMultimap(Topic::of, Goal::display, LinkedHashMap::new)
        .flatMapIterable(Map::entrySet)
        .concatMap(topic -> ofTopic(topic.getKey(), List.copyOf(topic.getValue()), statuses));
  }

  private List<Goal> overdue(
      TrackedRun run, Goals goals, List<TrackedRun> all, DisplayStates statuses) {
    if (!run.steps().contains(Step.POWER_OFF) && !run.steps().contains(Step.POWER_ON)) {
      return List.of();
    }
    Predicate<Progress> mayBeOverdue =
        step ->
            switch (step.mark()) {
              case OPEN, FAILED -> true;
              case HELD -> !step.opens().isAfter(goals.now());
              case MET, LEFT, OUTDATED, MOOT -> false;
            };
    return Inventory.of(goals.config()).findAll(run.progress().keySet()).stream()
        .flatMap(one -> goals.ofRun(run, one, mayBeOverdue))
        .filter(goal -> isOverdue(goal, goals) && stillMatters(goal, goals, all, statuses))
        .toList();
  }

  /** A hold that is placed afterwards says that somebody knows. */
  private static boolean isOverdue(Goal goal, Goals goals) {
    Instant now = goals.now();
    return goal.isAboutPower()
        && (goal.state() == Goal.State.FAILED || goal.isDue(now.minus(LONGEST_GRACE)))
        && !goal.display().isMute()
        && now.isBefore(goal.from().plus(RunReview.CONCERN))
        && goals.obstacle(goal, now).isEmpty();
  }

  /**
   * The end of its schedule says so too. A power-off that a booking's feed has called off matters
   * only where it leaves a display on for the night.
   */
  private boolean stillMatters(
      Goal goal, Goals goals, List<TrackedRun> runs, DisplayStates statuses) {
    if (!goals.awaitsFeed(goal) && !goals.lostItsEvent(goal)) {
      return goals.whyWithdrawn(goal).isEmpty();
    }
    Status status = statuses.of(goal.display()).status();
    return status != Status.STANDBY
        && !(status == Status.SILENT && goal.display().spec().isDeadInStandby())
        && new Forecast(goals.now(), zone, statuses, runs)
            .nextOff(goal.display(), goals.config())
            .filter(off -> off.isBeforeMorningAfter(goals.now()))
            .isEmpty();
  }

  /**
   * Under {@code require power=off}, a display that was on when it dropped out of reach cannot be
   * corrected. Once that is reported, it is not taken back for want of news.
   */
  private Flux<Goal> lostWhileOn(Goals goals, DisplayStates statuses, List<Alert> open) {
    Set<String> reported =
        open.stream()
            .filter(alert -> alert.cause() == Alert.Cause.STILL_ON)
            .filter(alert -> alert.subject().startsWith(subject(Origin.POLICY, "")))
            .flatMap(alert -> alert.displays().stream())
            .collect(Collectors.toSet());
    Goals earlier = goals.at(goals.now().minus(LONGEST_GRACE));
    return Flux.fromIterable(Policies.of(goals.config()).covered())
        .filter(
            display ->
                switch (statuses.of(display).status()) {
                  case UNREACHABLE -> true;
                  case UNKNOWN -> reported.contains(display.id());
                  default -> false;
                })
        .filter(display -> requiredOff(earlier, display).isPresent())
        .concatMap(display -> Mono.justOrEmpty(requiredOff(goals, display)))
        .filterWhen(
            goal -> wasLastSeenOn(goal.display(), statuses.of(goal.display()), goals.now()));
  }

  private static Optional<Goal> requiredOff(Goals goals, DisplayEntry display) {
    return goals
        .ofPolicy(Setting.POWER, display, DisplayState.UNKNOWN)
        .filter(goal -> goal.switchesOff() && goal.state() == Goal.State.PENDING);
  }

  private Mono<Boolean> wasLastSeenOn(DisplayEntry display, DisplayState state, Instant now) {
    return Mono.justOrEmpty(state.lastSeen())
        .filter(
            seen ->
                now.isAfter(seen.plus(LONGEST_GRACE))
                    && now.isBefore(seen.plus(Duration.ofDays(1))))
        .flatMap(seen -> history.between(display.id(), seen, seen.plusSeconds(1)))
        .map(changes -> changes.stream().map(StatusHistory.Since::status).toList())
        .map(then -> then.contains(Status.ON) && !then.contains(Status.STANDBY));
  }

  private Mono<AlertFinding> ofTopic(
      Topic topic, List<DisplayEntry> displays, DisplayStates statuses) {
    boolean certain =
        displays.stream().allMatch(display -> statuses.of(display).status() == Status.ON);
    String what =
        topic.cause() == Alert.Cause.NOT_ON
            ? "not seen to come on"
            : certain ? "still on" : "still on, or not seen to go off,";
    return AlertFinding.about(
        displays,
        topic.cause(),
        subject(topic.origin(), topic.by()),
        "",
        "%s after %s \"%s\"".formatted(what, Names.of(topic.origin()), topic.by()));
  }

  private static String subject(Origin origin, String by) {
    return origin == Origin.SCHEDULE ? by : Names.of(origin) + " " + by;
  }

  /** A night in standby, or a restart of ours, does not show that a display has mended its ways. */
  private Mono<AlertFinding> ofPolicy(Policy policy, Configuration config, List<Alert> open) {
    Inventory inventory = Inventory.of(config);
    Stream<DisplayEntry> unproven =
        inventory.findAll(Alert.displaysOf(open, Alert.Cause.POLICY_FAILING, policy.id())).stream()
            .filter(
                display ->
                    coordinator.isOwn(display.site())
                        && Policies.of(config).covering(display.id()).contains(policy))
            .filter(display -> !policy.isKeptIn(fleet.firstHand().of(display), display.model()));
    List<DisplayEntry> failing =
        inventory.findAll(corrector.failing().getOrDefault(policy.id(), Set.of()));
    return AlertFinding.about(
        Stream.concat(failing.stream(), unproven).toList(),
        Alert.Cause.POLICY_FAILING,
        policy.id(),
        coordinator.site(),
        "will not keep to " + policy.label());
  }
}
