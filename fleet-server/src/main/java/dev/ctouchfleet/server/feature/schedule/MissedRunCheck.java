package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertCheck;
import dev.ctouchfleet.server.feature.alert.AlertFinding;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Runs that the server could not start in time. */
final class MissedRunCheck implements AlertCheck {
  /** A missed run is news for a day at least, and then until the next run or for three days. */
  private static final Duration FRESH = Duration.ofDays(1);

  private static final Duration MEMORY = Duration.ofDays(3);

  private final ScheduleRunTable runs;

  MissedRunCheck(ScheduleRunTable runs) {
    this.runs = runs;
  }

  @Override
  public Flux<AlertFinding> findings(Configuration config, List<Alert> open, Instant now) {
    return runs.lastOfEachState(now.minus(MEMORY), now)
        .flatMapIterable(
            last ->
                last.stream()
                    .filter(
                        run -> run.state() == ScheduleRun.State.MISSED && isNews(run, last, now))
                    .toList())
        .concatMap(
            run ->
                Mono.justOrEmpty(config.find(Schedule.class, run.schedule()))
                    .map(schedule -> missed(schedule, run)));
  }

  private static boolean isNews(ScheduleRun run, List<ScheduleRun> last, Instant now) {
    return now.isBefore(run.due().plus(FRESH))
        || last.stream()
            .noneMatch(
                other -> other.schedule().equals(run.schedule()) && other.due().isAfter(run.due()));
  }

  private static AlertFinding missed(Schedule schedule, ScheduleRun run) {
    String text =
        "%s missed its run of %s: %s"
            .formatted(
                schedule.label(), Times.onTheClock(run.due(), schedule.zone()), run.reason());
    return new AlertFinding(Alert.Cause.MISSED_RUN, schedule.id(), text);
  }
}
