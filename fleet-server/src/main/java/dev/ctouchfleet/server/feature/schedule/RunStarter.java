package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.Jobs;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Stores a run with its job, or the reason why it has none. */
final class RunStarter {
  private static final Logger LOG = LoggerFactory.getLogger(RunStarter.class);

  private final Database database;
  private final ConfigStore config;
  private final Jobs jobs;
  private final Environment env;
  private final List<RunListener> listeners = new CopyOnWriteArrayList<>();
  private final Notifier<Duration> lags = new Notifier<>();

  RunStarter(Platform platform, Jobs jobs) {
    this.database = platform.database();
    this.config = platform.config();
    this.jobs = jobs;
    this.env = platform.env();
  }

  void add(RunListener listener) {
    listeners.add(listener);
  }

  /** For each run that starts, how long after its time that was. */
  Flux<Duration> lags() {
    return lags.flux();
  }

  /** Runs a schedule outside its times, even if paused. Holds apply as usual. */
  Mono<Job> runNow(JobRequest request, List<DisplayEntry> displays) {
    return database.transaction(sql -> submit(sql, env.now(), request, displays));
  }

  /** Empty if the run is left out. One that is stored already fails with a duplicate key. */
  Mono<Job> start(Sql sql, Schedule schedule, Instant due) {
    Configuration current = config.current();
    Optional<String> holiday = schedule.holidayAt(due, current);
    if (holiday.isPresent()) {
      return leaveOut(sql, schedule, due, ScheduleRun.State.SKIPPED, holiday.get());
    }
    Instant now = env.now();
    Duration lag = Duration.between(due, now);
    if (lag.compareTo(schedule.grace()) > 0) {
      return miss(sql, schedule, due, "within " + Durations.format(schedule.catchUp()));
    }
    List<DisplayEntry> displays = Inventory.of(current).select(schedule.target());
    if (schedule.wouldMeetLessons(due, displays, now)) {
      return miss(sql, schedule, due, "in time to switch off before " + MorningLimit.TIME);
    }
    if (displays.isEmpty()) {
      return leaveOut(
          sql, schedule, due, ScheduleRun.State.SKIPPED, "its target matches no display");
    }
    sql.afterCommit(() -> lags.emit(lag));
    return submit(sql, due, schedule.request(), displays)
        .delayUntil(
            job ->
                ScheduleRunTable.insert(sql, ScheduleRun.ran(schedule.id(), due, job.id(), null)));
  }

  private Mono<Job> submit(Sql sql, Instant due, JobRequest request, List<DisplayEntry> displays) {
    return jobs.submit(sql, request, displays)
        .delayUntil(
            job ->
                Flux.fromIterable(listeners)
                    .concatMap(listener -> listener.begun(sql, job, due, displays)));
  }

  private static Mono<Job> miss(Sql sql, Schedule schedule, Instant due, String limit) {
    sql.afterCommit(() -> LOG.warn("{} missed its run of {}", schedule.label(), due));
    return leaveOut(
        sql, schedule, due, ScheduleRun.State.MISSED, "the server could not run it " + limit);
  }

  private static Mono<Job> leaveOut(
      Sql sql, Schedule schedule, Instant due, ScheduleRun.State state, String why) {
    return ScheduleRunTable.insert(
            sql, new ScheduleRun(schedule.id(), due, state, why, OptionalLong.empty(), null))
        .then(Mono.empty());
  }
}
