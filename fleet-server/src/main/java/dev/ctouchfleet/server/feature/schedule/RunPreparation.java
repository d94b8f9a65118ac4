package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.StandIns;
import dev.ctouchfleet.server.feature.status.PollScheduler;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Uses the last seconds before a run. Polls are kept out of its way, and the first large run since
 * the start is rehearsed, since Java takes several times as long over code that it has never run.
 */
final class RunPreparation {
  private static final Logger LOG = LoggerFactory.getLogger(RunPreparation.class);
  private static final Duration LEAD = Duration.ofSeconds(5);
  private static final Duration LONGEST_REHEARSAL = Duration.ofSeconds(2);
  private static final int LARGE = 100;

  private final Platform platform;
  private final PollScheduler polls;
  private final StandIns standIns;
  private volatile boolean rehearsed;

  RunPreparation(Platform platform, PollScheduler polls, StandIns standIns) {
    this.platform = platform;
    this.polls = polls;
    this.standIns = standIns;
  }

  /** Gives the time until the timer should look again. */
  Mono<Duration> before(Instant time, Mono<Void> rehearsal) {
    polls.keepClear(time);
    Duration left = Duration.between(platform.env().now(), time);
    boolean small = Inventory.of(platform.config().current()).all().size() < LARGE;
    if (rehearsed || small || left.compareTo(LONGEST_REHEARSAL) < 0) {
      return Mono.just(left);
    }
    if (left.compareTo(LEAD) > 0) {
      return Mono.just(left.minus(LEAD));
    }
    return rehearsal
        .take(LONGEST_REHEARSAL, platform.env().timers())
        .doOnError(error -> LOG.debug("A rehearsal failed", error))
        .onErrorComplete()
        .then(Mono.fromSupplier(() -> Duration.between(platform.env().now(), time)));
  }

  /** {@code start} stores a run of the schedule. */
  Mono<Void> rehearse(Schedule schedule, Function<Sql, Mono<?>> start) {
    List<DisplayEntry> displays =
        Inventory.of(platform.config().current()).select(schedule.target());
    if (rehearsed || displays.size() < LARGE) {
      return Mono.empty();
    }
    rehearsed = true;
    return platform.database().rehearse(start).then(standIns.run(schedule.request(), displays));
  }
}
