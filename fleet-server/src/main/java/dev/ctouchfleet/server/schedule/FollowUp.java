package dev.ctouchfleet.server.schedule;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.config.ConfigStore;
import dev.ctouchfleet.server.config.Configuration;
import dev.ctouchfleet.server.inventory.DisplayEntry;
import dev.ctouchfleet.server.inventory.Inventory;
import dev.ctouchfleet.server.inventory.Target;
import dev.ctouchfleet.server.job.DisplayResult;
import dev.ctouchfleet.server.job.Job;
import dev.ctouchfleet.server.job.JobHistory;
import dev.ctouchfleet.server.job.JobRequest;
import dev.ctouchfleet.server.job.Jobs;
import dev.ctouchfleet.server.job.Origin;
import dev.ctouchfleet.server.runtime.Environment;
import dev.ctouchfleet.server.runtime.Loop;
import dev.ctouchfleet.server.status.Poller;
import dev.ctouchfleet.server.status.Statuses;
import dev.ctouchfleet.server.store.Database;
import dev.ctouchfleet.server.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Finishes what scheduled jobs could not, inside their catch-up window: displays that were out of
 * reach, jobs that a crash cut short, and power-offs that a hold kept back.
 */
public final class FollowUp {
  private static final Duration WHILE_OWING = Duration.ofSeconds(3);
  private static final Duration OTHERWISE = Duration.ofHours(1);

  /** Debts that can be paid with one job. */
  private record Batch(Watch from, boolean held, List<Step> steps) {}

  private final Database database;
  private final ConfigStore config;
  private final Jobs jobs;
  private final JobHistory history;
  private final Statuses statuses;
  private final Poller poller;
  private final Environment env;

  public FollowUp(
      Database database,
      ConfigStore config,
      Jobs jobs,
      JobHistory history,
      Statuses statuses,
      Poller poller,
      Environment env) {
    this.database = database;
    this.config = config;
    this.jobs = jobs;
    this.history = history;
    this.statuses = statuses;
    this.poller = poller;
    this.env = env;
  }

  public Disposable start() {
    Flux<Job> finished =
        jobs.updates().filter(job -> job.isFinished() && job.request().origin() == Origin.SCHEDULE);
    return new Loop("Following up schedules", env, this::pass)
        .start(Flux.<Object>merge(Integer.MAX_VALUE, finished, config.changes()));
  }

  private Mono<Duration> pass() {
    return database
        .query(DebtTable::watches)
        .flatMapIterable(watches -> watches)
        .concatMap(this::lookThrough)
        .then(database.query(DebtTable::debts))
        .delayUntil(
            debts ->
                debts.isEmpty()
                    ? Mono.empty()
                    : config.refresh().then(Mono.defer(() -> settle(debts))))
        .delayUntil(debts -> removeEndedHolds())
        .map(this::rest);
  }

  private Duration rest(List<Debt> debts) {
    Instant now = env.now();
    Duration longest =
        debts.stream().anyMatch(debt -> !debt.held() || !debt.from().due().isAfter(now))
            ? WHILE_OWING
            : OTHERWISE;
    return config.current().all(Hold.class).stream()
        .map(hold -> Duration.between(now, hold.until()))
        .map(left -> left.isNegative() ? Duration.ZERO : left)
        .reduce(longest, (one, other) -> one.compareTo(other) < 0 ? one : other);
  }

  private Mono<?> lookThrough(Watch watch) {
    return history
        .find(watch.job())
        .singleOptional()
        .filter(job -> job.map(Job::isFinished).orElse(true))
        .flatMap(
            job ->
                history
                    .results(watch.job())
                    .map(
                        results ->
                            results.stream()
                                .flatMap(
                                    result -> debtOf(watch, job.orElseThrow(), result).stream())
                                .toList())
                    .flatMap(
                        debts ->
                            database.transaction(
                                sql ->
                                    DebtTable.take(sql, watch)
                                        .filter(mine -> mine)
                                        .flatMap(mine -> DebtTable.put(sql, debts)))));
  }

  /** Holds are removed only after this has run, so an ended one still tells when it ended. */
  private Optional<Debt> debtOf(Watch watch, Job job, DisplayResult result) {
    Configuration current = config.current();
    Optional<Instant> holdEnds =
        Holds.of(current).on(result.display(), Instant.EPOCH).map(Hold::until);
    return current
        .find(Schedule.class, watch.schedule())
        .flatMap(
            schedule ->
                Debt.after(watch, job, result, holdEnds, schedule.morningAfter(watch.due())));
  }

  private Mono<Void> settle(List<Debt> debts) {
    Configuration current = config.current();
    Instant now = env.now();
    List<Debt> lapsed = new ArrayList<>();
    List<Debt> payable = new ArrayList<>();
    Map<Debt, Instant> postponed = new LinkedHashMap<>();
    Map<String, List<Schedule>> wanted =
        Inventory.of(current)
            .coverage(
                current.all(Schedule.class).stream()
                    .filter(schedule -> !schedule.paused())
                    .toList());
    for (Debt stored : debts) {
      Optional<Hold> hold =
          Holds.of(current).on(stored.display(), now).filter(any -> stored.held());
      Debt debt = hold.isPresent() ? stored : stored.at(now).orElse(null);
      if (debt == null
          || wanted.getOrDefault(debt.display(), List.of()).stream()
              .noneMatch(schedule -> schedule.id().equals(debt.from().schedule()))) {
        lapsed.add(stored);
      } else if (hold.isPresent()) {
        hold.map(Hold::until)
            .filter(until -> !until.equals(debt.from().due()))
            .ifPresent(until -> postponed.put(debt, until));
      } else if (isPayable(debt, Inventory.of(current).find(debt.display()).orElseThrow(), now)) {
        payable.add(debt);
      }
    }
    Mono<Void> tidy =
        lapsed.isEmpty() && postponed.isEmpty()
            ? Mono.empty()
            : database.transaction(
                sql ->
                    Flux.fromIterable(lapsed)
                        .concatMap(debt -> DebtTable.take(sql, debt))
                        .thenMany(Flux.fromIterable(postponed.entrySet()))
                        .concatMap(debt -> DebtTable.postpone(sql, debt.getKey(), debt.getValue()))
                        .then());
    return tidy.then(payable.isEmpty() ? Mono.empty() : pay(payable, Inventory.of(current), now));
  }

  /** A display that is not back yet is polled, so that its return does not go unnoticed. */
  private boolean isPayable(Debt debt, DisplayEntry display, Instant now) {
    if (statuses.isUnwatched(display)
        || !debt.isWorthTrying(display.spec(), statuses.of(display).status())) {
      poller.pollNow(display.id());
      return false;
    }
    return debt.held() || !now.isBefore(debt.notBefore());
  }

  private Mono<Void> pay(List<Debt> debts, Inventory inventory, Instant now) {
    return history
        .after(
            debts.get(0).from().job(),
            job -> job.request().steps().stream().anyMatch(step -> !(step instanceof Step.Get)))
        .flatMap(
            later ->
                database.transaction(
                    sql ->
                        Flux.fromIterable(debts)
                            .concatMap(
                                debt ->
                                    DebtTable.take(sql, debt)
                                        .filter(mine -> mine)
                                        .map(mine -> debt))
                            .flatMapIterable(
                                debt ->
                                    debt
                                        .less(
                                            later,
                                            inventory.find(debt.display()).orElseThrow().model())
                                        .stream()
                                        .toList())
                            .collect(
                                Collectors.groupingBy(
                                    debt -> new Batch(debt.from(), debt.held(), debt.steps()),
                                    LinkedHashMap::new,
                                    Collectors.mapping(Debt::display, Collectors.toList())))
                            .flatMapIterable(Map::entrySet)
                            .concatMap(
                                batch ->
                                    submit(
                                        sql,
                                        batch.getKey(),
                                        Target.ofDisplays(batch.getValue()),
                                        inventory,
                                        now))
                            .then()));
  }

  private Mono<?> submit(Sql sql, Batch batch, Target target, Inventory inventory, Instant now) {
    Watch from = batch.from();
    Instant due = from.due().isAfter(now) ? now : from.due(); // The hold was lifted early.
    return jobs.submit(
            sql,
            new JobRequest(
                Origin.SCHEDULE,
                from.schedule(),
                target,
                batch.steps(),
                OptionalLong.of(from.job())),
            inventory.select(target))
        .flatMap(
            job ->
                DebtTable.watch(
                    sql,
                    new Watch(
                        job.id(),
                        from.schedule(),
                        due,
                        from.catchUp(),
                        batch.held() ? 0 : from.tries() + 1)));
  }

  private Mono<?> removeEndedHolds() {
    Predicate<Hold> ended = hold -> !hold.until().isAfter(env.now());
    return config.current().all(Hold.class).stream().noneMatch(ended)
        ? Mono.empty()
        : config.edit(
            ConfigStore.Editor.named("end of hold"),
            edit -> edit.before().all(Hold.class).stream().filter(ended).forEach(edit::remove));
  }
}
