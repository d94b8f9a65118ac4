package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Runs this site's parts of jobs, stores their results in batches, and clears up after others. */
final class SiteJobRunner {
  private static final Logger LOG = LoggerFactory.getLogger(SiteJobRunner.class);
  private static final int BATCH = 10_000;
  private static final Duration BATCH_TIME = Duration.ofMillis(200);

  /** Longer than a standby needs to take over. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** A part is claimed a moment before its run starts. After this long, no run is coming. */
  private static final Duration ORPHANED = Duration.ofSeconds(5);

  private static final StepResult INTERRUPTED =
      StepResult.of(
          Outcome.UNCONFIRMED,
          "the server stopped before a result was stored; it may have happened");

  private final Database database;
  private final ConfigStore config;
  private final Coordinator coordinator;
  private final StepDispatcher dispatcher;
  private final JobWriter ledger;
  private final Environment env;
  private final Map<Long, StepSequencer> runs = new ConcurrentHashMap<>();
  private final Set<Long> announced = ConcurrentHashMap.newKeySet();
  private final Map<Long, Instant> orphans = new ConcurrentHashMap<>();
  private final BackgroundLoop look;
  private volatile boolean accepting;

  SiteJobRunner(
      Database database,
      ConfigStore config,
      Coordinator coordinator,
      StepDispatcher dispatcher,
      JobWriter ledger,
      Environment env) {
    this.database = database;
    this.config = config;
    this.coordinator = coordinator;
    this.dispatcher = dispatcher;
    this.ledger = ledger;
    this.env = env;
    this.look =
        new BackgroundLoop(
            "Following jobs",
            env,
            () ->
                look()
                    .then(
                        Mono.fromSupplier(
                            () -> orphans.isEmpty() ? Duration.ofDays(1) : ORPHANED)));
  }

  Disposable start() {
    Disposable edits =
        config.changes().subscribe(next -> runs.values().forEach(StepSequencer::checkAgain));
    return Disposables.composite(
        edits,
        look.start(
            coordinator
                .news(Coordinator.Topic.JOBS)
                .doOnNext(
                    key -> {
                      if (!key.isEmpty() && announced.size() < JobAdmission.MOST_RUNNING) {
                        announced.add(Long.valueOf(key));
                      }
                    })));
  }

  /** Whether a new part for this site can start here, without waiting to be claimed. */
  boolean accepts() {
    return accepting;
  }

  /** Ends as {@code interrupted} whatever this site's last driver left unfinished. */
  Mono<Void> recover() {
    return database
        .query(JobTable::parts)
        .flatMapIterable(parts -> parts)
        .filter(
            part ->
                part.claimed()
                    && part.site().equals(coordinator.site())
                    && !runs.containsKey(part.job()))
        .concatMap(part -> ledger.giveUp(part, INTERRUPTED, Job.State.INTERRUPTED))
        .then();
  }

  void accept() {
    accepting = true;
    look.poke();
  }

  /** Stops every run; the result completes when they have stored what they know. */
  Mono<Void> interrupt() {
    accepting = false;
    runs.values().forEach(run -> run.stop(Job.State.INTERRUPTED));
    return Mono.defer(() -> runs.isEmpty() ? Mono.just(true) : Mono.<Boolean>empty())
        .repeatWhenEmpty(tries -> tries.delayElements(Duration.ofMillis(20), env.timers()))
        .then();
  }

  void cancel(long id) {
    Optional.ofNullable(runs.get(id)).ifPresent(run -> run.stop(Job.State.CANCELLED));
  }

  void lookAgain() {
    look.poke();
  }

  void run(Job job, List<String> displays) {
    StepSequencer run = new StepSequencer(job, displays, dispatcher, env);
    runs.put(job.id(), run);
    if (!accepting || job.ending() == Job.State.CANCELLED) {
      run.stop(accepting ? Job.State.CANCELLED : Job.State.INTERRUPTED);
    }
    AtomicInteger left = new AtomicInteger(run.size());
    // The operator makes room for four batches at once, and a thousand small jobs may be waiting.
    int batchSize = Math.max(1, Math.min(BATCH, run.size()));
    run.results()
        .bufferTimeout(batchSize, BATCH_TIME, env.timers(), true)
        .concatMap(
            batch ->
                ledger
                    .record(job.id(), batch, run.ending(), left.addAndGet(-batch.size()) == 0)
                    // A full disk or a database that is away gets a day to come back.
                    .retryWhen(
                        Retry.backoff(8_640, Duration.ofMillis(250))
                            .maxBackoff(Duration.ofSeconds(10))
                            .scheduler(env.timers())
                            .filter(Problem.class::isInstance))
                    // The last try did commit, and only its answer was lost.
                    .onErrorComplete(Database::isDuplicateKey))
        .doFinally(signal -> runs.remove(job.id()))
        .subscribe(
            null,
            error -> {
              LOG.error("The results of job {} could not be stored", job.id(), error);
              run.stop(Job.State.INTERRUPTED);
              look.poke();
            });
  }

  /**
   * Sees to every unfinished part, and to the news of jobs that other nodes run, announced or not.
   */
  private Mono<Void> look() {
    Set<Long> ids = new TreeSet<>(announced);
    ledger.running().forEach(job -> ids.add(job.id()));
    return database
        .query(JobTable::parts)
        .doOnNext(
            parts ->
                orphans
                    .keySet()
                    .removeIf(
                        id ->
                            !accepting
                                || runs.containsKey(id)
                                || parts.stream()
                                    .noneMatch(
                                        part ->
                                            part.job() == id
                                                && part.site().equals(coordinator.site()))))
        .flatMapIterable(parts -> parts)
        .doOnNext(part -> ids.add(part.job()))
        .concatMap(this::seeTo)
        .thenMany(Flux.fromIterable(ids))
        .concatMap(id -> database.query(sql -> JobTable.find(sql, id)))
        .doOnNext(ledger::heard)
        .then(Mono.fromRunnable(() -> announced.removeAll(ids)));
  }

  private Mono<?> seeTo(JobTable.Part part) {
    StepSequencer mine = part.site().equals(coordinator.site()) ? runs.get(part.job()) : null;
    boolean cancelled = part.ending() == Job.State.CANCELLED;
    if (mine != null) {
      return cancelled ? Mono.fromRunnable(() -> mine.stop(Job.State.CANCELLED)) : Mono.empty();
    }
    boolean deserted =
        coordinator.vacancy(part.site()).filter(time -> time.compareTo(PATIENCE) > 0).isPresent();
    if (part.claimed()) {
      boolean orphaned =
          accepting
              && part.site().equals(coordinator.site())
              && !env.now()
                  .isBefore(orphans.computeIfAbsent(part.job(), id -> env.now()).plus(ORPHANED));
      return deserted || orphaned
          ? ledger.giveUp(part, INTERRUPTED, Job.State.INTERRUPTED)
          : Mono.empty();
    }
    if (cancelled) {
      return ledger.giveUp(
          part, StepResult.of(Outcome.CANCELLED, "cancelled"), Job.State.CANCELLED);
    }
    // Work that has lain about is never started: an evening's power-off must not meet the morning.
    if (deserted
        || part.createdAt().plus(PATIENCE).plus(Coordinator.CLOCK_SKEW).isBefore(env.now())) {
      return ledger.giveUp(
          part,
          StepResult.of(Outcome.UNREACHABLE, "no node drives site " + part.site()),
          Job.State.DONE);
    }
    return accepting && part.site().equals(coordinator.site()) ? claim(part) : Mono.empty();
  }

  /** The job may rest on an edit that this node has not heard of yet. */
  private Mono<?> claim(JobTable.Part part) {
    return config
        .refresh()
        .then(
            database.transaction(
                sql ->
                    JobTable.lock(sql, part.job())
                        .flatMap(
                            job ->
                                JobTable.displaysOf(sql, part.job(), part.site(), false)
                                    .flatMap(
                                        displays -> {
                                          sql.afterCommit(() -> run(job, displays));
                                          return JobTable.claim(sql, part.job(), part.site());
                                        }))));
  }
}
