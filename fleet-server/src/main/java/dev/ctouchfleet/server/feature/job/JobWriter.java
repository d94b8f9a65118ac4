package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Sql;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes to jobs, and tells this node's listeners and the other nodes of each write. */
final class JobWriter {
  private final Database database;
  private final Coordinator coordinator;
  private final Environment env;
  private final Notifier<Job> updates = new Notifier<>();
  private final Map<Long, Job> running = new ConcurrentHashMap<>();

  /** The latest to finish, so that a reading which was overtaken cannot bring one back. */
  private final Deque<Long> finished = new ArrayDeque<>();

  JobWriter(Database database, Coordinator coordinator, Environment env) {
    this.database = database;
    this.coordinator = coordinator;
    this.env = env;
  }

  Flux<Job> updates() {
    return updates.flux();
  }

  /** The jobs that were running when this node last heard of them. */
  Collection<Job> running() {
    return Collections.unmodifiableCollection(running.values());
  }

  boolean isRunning(long id) {
    return running.containsKey(id);
  }

  /** Tells of a job, if and when the transaction that wrote it commits. */
  Mono<Job> tell(Sql sql, Job job) {
    return tell(sql, job, Coordinator.Topic.JOBS);
  }

  private Mono<Job> tell(Sql sql, Job job, Coordinator.Topic topic) {
    sql.afterCommit(() -> heard(job));
    return coordinator.announce(sql, topic, Long.toString(job.id())).thenReturn(job);
  }

  synchronized void heard(Job job) {
    Job before = running.get(job.id());
    if (finished.contains(job.id())) {
      return;
    }
    if (before != null && (before.done() > job.done() || before.equals(job))) {
      return;
    }
    if (job.isFinished()) {
      running.remove(job.id());
      finished.addFirst(job.id());
      if (finished.size() > JobAdmission.MOST_RUNNING) {
        finished.removeLast();
      }
    } else {
      running.put(job.id(), job);
    }
    updates.emit(job);
  }

  /** Adds results to this site's part, unless another node has closed it since. */
  Mono<Job> record(long id, List<DisplayResult> results, Job.State ending, boolean last) {
    String site = coordinator.site();
    return database.transaction(
        sql ->
            JobTable.lock(sql, id)
                .filterWhen(
                    job -> last ? JobTable.close(sql, id, site) : JobTable.isOpen(sql, id, site))
                .flatMap(job -> save(sql, job, results, ending)));
  }

  /** Closes a part that nobody will finish, with one result for every display that has none. */
  Mono<Job> giveUp(JobTable.Part part, StepResult result, Job.State ending) {
    return database.transaction(
        sql ->
            JobTable.lock(sql, part.job())
                .flatMap(
                    job ->
                        JobTable.displaysOf(sql, part.job(), part.site(), part.claimed())
                            .zipWhen(
                                displays -> ResultTable.displays(sql, part.job()).map(Set::copyOf),
                                (displays, finished) ->
                                    displays.stream()
                                        .filter(id -> !finished.contains(id))
                                        .map(
                                            id ->
                                                DisplayResult.all(
                                                    id, job.request().steps(), result))
                                        .toList())
                            .delayUntil(results -> JobTable.close(sql, part.job(), part.site()))
                            .flatMap(results -> save(sql, job, results, ending))));
  }

  /** Marks a running job as cancelled, for whichever nodes have a part of it. */
  Mono<Job> cancel(long id, Runnable afterCommit) {
    return database.transaction(
        sql ->
            JobTable.lock(sql, id)
                .doOnNext(job -> sql.afterCommit(afterCommit))
                .flatMap(
                    job ->
                        job.isFinished()
                            ? Mono.just(job)
                            : save(sql, job, List.of(), Job.State.CANCELLED)));
  }

  /** Mere progress is only for nodes on which somebody watches. */
  private Mono<Job> save(Sql sql, Job job, List<DisplayResult> results, Job.State ending) {
    Job next = job.with(results, ending, env.now());
    boolean isProgress = !next.isFinished() && next.ending() == job.ending();
    return JobTable.save(sql, next, results)
        .flatMap(
            saved ->
                tell(sql, saved, isProgress ? Coordinator.Topic.PROGRESS : Coordinator.Topic.JOBS));
  }
}
