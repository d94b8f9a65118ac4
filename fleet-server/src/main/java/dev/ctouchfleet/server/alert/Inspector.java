package dev.ctouchfleet.server.alert;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.config.ConfigStore;
import dev.ctouchfleet.server.config.Configuration;
import dev.ctouchfleet.server.inventory.DisplayEntry;
import dev.ctouchfleet.server.inventory.Inventory;
import dev.ctouchfleet.server.job.Job;
import dev.ctouchfleet.server.job.JobHistory;
import dev.ctouchfleet.server.policy.Enforcer;
import dev.ctouchfleet.server.schedule.Holds;
import dev.ctouchfleet.server.schedule.Run;
import dev.ctouchfleet.server.schedule.Runs;
import dev.ctouchfleet.server.schedule.Schedule;
import dev.ctouchfleet.server.site.Coordinator;
import dev.ctouchfleet.server.status.Statuses;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Looks over the fleet for what is wrong now. */
public final class Inspector {
  private static final Step POWER_OFF = Step.set(Setting.POWER, Value.OFF);
  private static final Step POWER_ON = Step.set(Setting.POWER, Value.ON);

  /** Time for a power-off to be carried out, tried again and polled. */
  private static final Duration TIME_TO_GO_OFF = Duration.ofMinutes(5);

  /** After this a display that is on belongs to the next day's lessons. */
  private static final Duration EVENING = Duration.ofHours(12);

  /** A missed run is news until the schedule's next run, or for this long. */
  private static final Duration MISSED_MEMORY = Duration.ofDays(3);

  /** Switched off with its remote, a display on its own port is silent all summer. */
  private static final Duration LONGEST_HOLIDAY = Duration.ofDays(56);

  private static final Duration SITE_PATIENCE = Duration.ofSeconds(30);

  private final ConfigStore config;
  private final Statuses statuses;
  private final Runs runs;
  private final JobHistory history;
  private final Enforcer enforcer;
  private final Coordinator coordinator;
  private final Duration unseenAfter;

  public Inspector(
      ConfigStore config,
      Statuses statuses,
      Runs runs,
      JobHistory history,
      Enforcer enforcer,
      Coordinator coordinator,
      Duration unseenAfter) {
    this.config = config;
    this.statuses = statuses;
    this.runs = runs;
    this.history = history;
    this.enforcer = enforcer;
    this.coordinator = coordinator;
    this.unseenAfter = unseenAfter;
  }

  /** {@code reported} gives the displays of a cause's open alerts. */
  Mono<List<Finding>> inspect(Instant now, Function<Alert.Cause, Set<String>> reported) {
    Configuration current = config.current();
    return runs.lastOfEach(now.minus(MISSED_MEMORY), now)
        .flatMapIterable(last -> last)
        .concatMap(
            run ->
                Mono.justOrEmpty(current.find(Schedule.class, run.schedule()))
                    .flatMapMany(
                        schedule ->
                            judge(
                                schedule, run, current, now, reported.apply(Alert.Cause.STILL_ON))))
        .concatWith(
            Flux.fromStream(
                () ->
                    Stream.of(
                            notSeen(current, now, reported.apply(Alert.Cause.NOT_SEEN)),
                            failingPolicies(),
                            sitesDown(current))
                        .flatMap(found -> found)))
        .collectList();
  }

  private Flux<Finding> judge(
      Schedule schedule, Run run, Configuration current, Instant now, Set<String> reported) {
    if (run.state() == Run.State.MISSED) {
      String time =
          LocalDateTime.ofInstant(run.due(), schedule.zone()).toString().replace('T', ' ');
      return Flux.just(
          new Finding(
              Alert.Cause.MISSED_RUN,
              schedule.id(),
              "",
              "%s missed its run of %s: %s".formatted(schedule.label(), time, run.reason()),
              new TreeSet<>()));
    }
    boolean switchesOff =
        schedule.steps().lastIndexOf(POWER_OFF) > schedule.steps().lastIndexOf(POWER_ON);
    if (run.job().isEmpty() || !switchesOff || now.isAfter(run.due().plus(EVENING))) {
      return Flux.empty();
    }
    // A display that drops out of sight has not been seen to go off.
    List<String> on =
        Inventory.of(current).select(schedule.target()).stream()
            .filter(
                display ->
                    statuses.of(display).status() == Status.ON
                        || (reported.contains(display.id()) && isOutOfSight(display)))
            .filter(display -> Holds.of(current).on(display.id(), now).isEmpty())
            .map(DisplayEntry::id)
            .toList();
    return on.isEmpty() ? Flux.empty() : stillOn(schedule, run.job().getAsLong(), on, now);
  }

  /** Leaves out displays that a job has switched on since, or whose power-off is still young. */
  private Flux<Finding> stillOn(Schedule schedule, long job, List<String> on, Instant now) {
    return history
        .after(
            job - 1,
            later ->
                later.request().steps().contains(POWER_ON)
                    || later.request().steps().contains(POWER_OFF))
        .flatMapIterable(
            jobs -> {
              Set<String> left = new HashSet<>(on);
              for (JobHistory.Reach reach : jobs) {
                Job other = reach.job();
                if (other.id() == job) {
                  left.retainAll(
                      other.isFinished()
                              && now.isAfter(
                                  requireNonNull(other.finishedAt()).plus(TIME_TO_GO_OFF))
                          ? reach.displays()
                          : Set.of());
                } else if (other.request().steps().contains(POWER_ON)) {
                  left.removeAll(reach.displays());
                }
              }
              return Finding.about(
                      left,
                      Alert.Cause.STILL_ON,
                      schedule.id(),
                      "",
                      "still on after " + schedule.label())
                  .toList();
            });
  }

  private boolean isOutOfSight(DisplayEntry display) {
    Status status = statuses.of(display).status();
    return status == Status.UNKNOWN || status == Status.UNREACHABLE;
  }

  /** A display that went to standby before our eyes is not missing, however long the holidays. */
  private Stream<Finding> notSeen(Configuration current, Instant now, Set<String> reported) {
    List<String> unseen = new ArrayList<>();
    for (DisplayEntry display : Inventory.of(current).all()) {
      DisplayState state = statuses.of(display);
      boolean probablyAsleep =
          state.status() == Status.SILENT
              && display.spec().address() instanceof Address.Tcp
              && state.lastSeen() != null;
      boolean missing = state.status() == Status.UNREACHABLE || state.status() == Status.SILENT;
      Instant since = requireNonNullElse(state.lastSeen(), current.savedAt(display));
      Duration patience = probablyAsleep ? LONGEST_HOLIDAY.plus(unseenAfter) : unseenAfter;
      boolean overdue = now.isAfter(since.plus(patience));
      if (reported.contains(display.id()) ? overdue || missing : overdue && missing) {
        unseen.add(display.id());
      }
    }
    return Finding.about(
        unseen,
        Alert.Cause.NOT_SEEN,
        "",
        "",
        "not seen for more than " + Durations.format(unseenAfter));
  }

  private Stream<Finding> failingPolicies() {
    return enforcer.failing().entrySet().stream()
        .flatMap(
            policy ->
                Finding.about(
                    policy.getValue(),
                    Alert.Cause.POLICY_FAILING,
                    policy.getKey(),
                    coordinator.site(),
                    "will not keep to policy \"" + policy.getKey() + "\""));
  }

  private Stream<Finding> sitesDown(Configuration current) {
    return Inventory.of(current).all().stream()
        .collect(
            Collectors.groupingBy(
                display -> coordinator.siteFor(display.site()),
                Collectors.mapping(DisplayEntry::id, Collectors.toList())))
        .entrySet()
        .stream()
        .filter(
            site ->
                coordinator
                    .vacancy(site.getKey())
                    .filter(time -> time.compareTo(SITE_PATIENCE) > 0)
                    .isPresent())
        .flatMap(
            site ->
                Finding.about(
                    site.getValue(),
                    Alert.Cause.SITE_DOWN,
                    site.getKey(),
                    "",
                    "without a node at site " + site.getKey()));
  }
}
