package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.Jobs;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.ClockGuard;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import dev.ctouchfleet.server.platform.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Starts each occurrence of each schedule once. Its record and its job are stored in one
 * transaction under a unique key, which settles restarts, clock jumps and other nodes alike.
 */
public final class ScheduleTimer {

  /** Timers do not follow the wall clock, so it is looked at this often. */
  private static final Duration LONGEST_SLEEP = Duration.ofSeconds(20);

  private static final int MOST_MISSED = 100;
  private static final Duration LONGEST_WAIT_FOR_EARLIER = Duration.ofMinutes(2);

  private record Occurrence(Schedule schedule, Instant due) {}

  private final Database database;
  private final ConfigStore config;
  private final Jobs jobs;
  private final ScheduleRunTable runs;
  private final RunStarter starter;
  private final RunPreparation preparation;
  private final ClockGuard clock;
  private final Coordinator coordinator;
  private final Environment env;

  private final Notifier<Instant> pulse = new Notifier<>();

  // Only passes of the loop touch these, and those never overlap.
  private final Map<String, Instant> dealtWith = new HashMap<>();
  private Optional<Instant> upcoming = Optional.empty();
  private Instant lastPass = Instant.MAX;
  private @Nullable Configuration planned;

  ScheduleTimer(
      Platform platform,
      Jobs jobs,
      ScheduleRunTable runs,
      RunStarter starter,
      RunPreparation preparation) {
    this.database = platform.database();
    this.config = platform.config();
    this.jobs = jobs;
    this.runs = runs;
    this.starter = starter;
    this.preparation = preparation;
    this.clock = platform.clock();
    this.coordinator = platform.coordinator();
    this.env = platform.env();
  }

  Disposable start() {
    return new BackgroundLoop("Running schedules", env, this::pass).start(config.changes());
  }

  Flux<Instant> pulse() {
    return pulse.flux();
  }

  private Mono<Duration> pass() {
    pulse.emit(env.now());
    if (clock.isDoubted()) {
      return Mono.just(Duration.ofSeconds(1));
    }
    Instant now = env.now();
    Mono<?> recall =
        now.isBefore(lastPass) ? runs.lastDue(now).doOnNext(this::recall) : Mono.empty();
    return recall.then(
        Mono.defer(
            () -> {
              lastPass = now;
              Optional<Instant> next = nextTime(now);
              if (next.filter(time -> !time.isAfter(now)).isPresent()) {
                return runDue(now, this::deal).thenReturn(Duration.ZERO);
              }
              return next.map(time -> preparation.before(time, runDue(time, this::rehearse)))
                  .orElse(Mono.just(LONGEST_SLEEP))
                  .map(rest -> rest.compareTo(LONGEST_SLEEP) < 0 ? rest : LONGEST_SLEEP);
            }));
  }

  private Mono<Void> runDue(Instant now, Function<Occurrence, Mono<Long>> deal) {
    return Mono.defer(config::refresh)
        .map(latest -> due(latest, now))
        .delayUntil(this::giveWay)
        .flatMap(due -> runInOrder(due, deal));
  }

  /** At start, and after the clock has been set back. */
  private void recall(Map<String, Instant> lastDue) {
    dealtWith.clear();
    dealtWith.putAll(lastDue);
    planned = null;
  }

  private Optional<Instant> nextTime(Instant now) {
    Configuration current = config.current();
    if (planned != current) {
      planned = current;

      dealtWith.keySet().removeIf(id -> current.find(Schedule.class, id).isEmpty());
      upcoming =
          current.all(Schedule.class).stream()
              .filter(schedule -> !schedule.paused())
              .flatMap(
                  schedule ->
                      schedule
                          .when()
                          .next(cursor(schedule, current, now), schedule.zone())
                          .stream())
              .min(Comparator.naturalOrder());
    }
    return upcoming;
  }

  /** Times before a schedule was saved or resumed are not its business. */
  private Instant cursor(Schedule schedule, Configuration current, Instant now) {
    Instant saved = current.savedAt(schedule);
    if (saved.isAfter(now.plus(Coordinator.CLOCK_SKEW))) {
      return dealtWith.computeIfAbsent(
          schedule.id(), id -> now); // Saved by a clock that ran ahead.
    }
    Instant last = dealtWith.getOrDefault(schedule.id(), saved);
    return last.isAfter(saved) ? last : saved;
  }

  /** What is due, oldest first. After a long outage only the first of the missed are recorded. */
  private List<Occurrence> due(Configuration current, Instant now) {
    planned = null;
    List<Occurrence> due = new ArrayList<>();
    for (Schedule schedule : current.all(Schedule.class)) {
      if (!schedule.paused()) {
        Instant from = cursor(schedule, current, now);
        Instant tooLate = now.minus(schedule.grace()).minusMillis(1);
        Stream.concat(
                schedule.times(from).takeWhile(time -> !time.isAfter(tooLate)).limit(MOST_MISSED),
                schedule
                    .times(from.isAfter(tooLate) ? from : tooLate)
                    .takeWhile(time -> !time.isAfter(now)))
            .forEach(time -> due.add(new Occurrence(schedule, time)));
      }
    }
    due.sort(Comparator.comparing(Occurrence::due));
    return due;
  }

  /**
   * A run that this node starts leaves out the displays that it cannot read, so a node that can
   * read them gets a head start.
   */
  private Mono<?> giveWay(List<Occurrence> due) {
    if (coordinator.isAlone()
        || config.current().unreadable().stream()
            .noneMatch(document -> document.kind().type() == DisplayEntry.class)) {
      return Mono.empty();
    }
    return Mono.delay(
        due.stream()
            .map(occurrence -> occurrence.schedule().grace().dividedBy(2))
            .reduce(Coordinator.CLOCK_SKEW, BinaryOperator.minBy(Comparator.naturalOrder())),
        env.timers());
  }

  /** Runs that were meant to be apart do not overtake each other when both are late. */
  private Mono<Void> runInOrder(List<Occurrence> due, Function<Occurrence, Mono<Long>> deal) {
    return Flux.fromIterable(due)
        .bufferUntilChanged(Occurrence::due)
        .concatMap(
            together -> {
              boolean more = together.get(0).due().isBefore(due.get(due.size() - 1).due());
              return Flux.fromIterable(together)
                  .concatMap(one -> stands(one) ? deal.apply(one) : Mono.empty())
                  .collectList()
                  .flatMap(started -> more ? finished(started) : Mono.empty());
            })
        .then();
  }

  private Mono<Void> finished(List<Long> started) {
    return Flux.fromIterable(started)
        .flatMap(jobs::finished)
        .then()
        .timeout(LONGEST_WAIT_FOR_EARLIER, Mono.empty(), env.timers());
  }

  /** Its schedule may have been paused, changed or deleted while an earlier run was awaited. */
  private boolean stands(Occurrence occurrence) {
    Schedule schedule = occurrence.schedule();
    return config
        .current()
        .find(Schedule.class, schedule.id())
        .filter(latest -> latest.toStoredJson().equals(schedule.toStoredJson()))
        .isPresent();
  }

  private Mono<Long> rehearse(Occurrence occurrence) {
    Schedule schedule = occurrence.schedule();
    return preparation
        .rehearse(schedule, sql -> starter.start(sql, schedule, occurrence.due()))
        .then(Mono.empty());
  }

  /** The id of its job, whichever node started it; empty if it has none. */
  private Mono<Long> deal(Occurrence occurrence) {
    pulse.emit(env.now());
    Schedule schedule = occurrence.schedule();
    return database
        .transaction(sql -> starter.start(sql, schedule, occurrence.due()))
        .map(Job::id)
        .onErrorResume(
            Database::isDuplicateKey, dealt -> runs.jobOf(schedule.id(), occurrence.due()))
        .doOnSuccess(job -> dealtWith.put(schedule.id(), occurrence.due()));
  }
}
