package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Everything that changes a display is a job, whoever asked. It is stored before it is sent. */
public final class Jobs {

  /** Longer than the waits and wake-ups of any one job. */
  private static final Duration LONGEST = Duration.ofMinutes(90);

  private final Database database;
  private final Coordinator coordinator;
  private final Environment env;
  private final JobWriter ledger;
  private final SiteJobRunner runner;
  private final JobAdmission admission;

  public Jobs(
      Database database,
      ConfigStore config,
      Coordinator coordinator,
      StepDispatcher dispatcher,
      Environment env) {
    this.database = database;
    this.coordinator = coordinator;
    this.env = env;
    this.ledger = new JobWriter(database, coordinator, env);
    this.admission = new JobAdmission(ledger::running);
    this.runner = new SiteJobRunner(database, config, coordinator, dispatcher, ledger, env);
  }

  /** Follows other nodes' jobs until disposed. */
  public Disposable start() {
    return runner.start();
  }

  /** Closes what this site's last driver left unfinished, and starts running jobs. */
  public Mono<Void> takeOver() {
    return runner.recover().doOnSuccess(recovered -> runner.accept());
  }

  /** Sends nothing more, at once. The result completes when what is known has been stored. */
  public Mono<Void> interrupt() {
    return runner.interrupt();
  }

  public Mono<Job> submit(JobRequest request, List<DisplayEntry> displays) {
    return database.transaction(sql -> submit(sql, request, displays));
  }

  JobAdmission admission() {
    return admission;
  }

  /** Stores a job for at least one display, which starts when {@code sql} commits. */
  public Mono<Job> submit(Sql sql, JobRequest request, List<DisplayEntry> displays) {
    admission.requireRoom(request, displays.size());
    Map<String, List<String>> bySite =
        displays.stream()
            .collect(
                Collectors.groupingBy(
                    display -> coordinator.siteFor(display.site()),
                    Collectors.mapping(DisplayEntry::id, Collectors.toList())));
    List<String> mine = runner.accepts() ? bySite.get(coordinator.site()) : null;
    return JobTable.insert(sql, request, displays.size(), env.now())
        .delayUntil(
            job ->
                JobTable.insertParts(
                    sql, job.id(), bySite, site -> mine != null && site.equals(coordinator.site())))
        .flatMap(job -> ledger.tell(sql, job))
        .doOnNext(
            job -> {
              if (mine != null) {
                sql.afterCommit(() -> runner.run(job, mine));
              }
            });
  }

  /** Withdraws the steps that have not been sent. A finished job stays as it is. */
  public Mono<Job> cancel(long id) {
    // What runs here stops first, whether or not the database can be written.
    return Mono.fromRunnable(() -> runner.cancel(id)).then(ledger.cancel(id, runner::lookAgain));
  }

  /** The job once it has finished, or as it stands if that takes unreasonably long. */
  public Mono<Job> finished(long id) {
    Mono<Job> stored = database.query(sql -> JobTable.find(sql, id));
    // The end of a job that is known to be running will be heard.
    Mono<Job> alreadyOver = Mono.defer(() -> ledger.isRunning(id) ? Mono.empty() : stored);
    return Flux.merge(Integer.MAX_VALUE, updates(), alreadyOver)
        .filter(job -> job.id() == id && job.isFinished())
        .next()
        .timeout(LONGEST, stored, env.timers());
  }

  /** Each job as it starts and ends, on any node. Other nodes' progress comes every few seconds. */
  public Flux<Job> updates() {
    return ledger.updates();
  }

  /** The same, with other nodes' progress as it happens. */
  public Flux<Job> watch() {
    return Flux.using(
        () ->
            coordinator
                .news(Coordinator.Topic.PROGRESS)
                .filter(key -> !key.isEmpty())
                .subscribe(key -> runner.lookAgain()),
        following -> updates(),
        Disposable::dispose);
  }

  public Collection<Job> running() {
    return ledger.running();
  }
}
