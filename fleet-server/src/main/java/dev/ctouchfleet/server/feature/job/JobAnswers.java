package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonStream;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Sql;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/**
 * Answers with a job and its results. Many requests can wait for one large job, so each holds only
 * its id until its turn comes, and then reads the results in portions.
 */
final class JobAnswers {
  /** Of {@link JobTable#bulk}: one step on about a hundred displays. */
  private static final long SMALL = 8_000;

  private static final int DISPLAYS_PER_PORTION = 100;

  private final Jobs jobs;
  private final Database database;

  JobAnswers(Jobs jobs, Database database) {
    this.jobs = jobs;
    this.database = database;
  }

  /**
   * The job with its results so far; with {@code ?wait=true}, once it has finished. Empty if there
   * is no such job.
   */
  Mono<Response> of(HttpCall call, long id, int statusWhileRunning) {
    return database
        .query(sql -> JobTable.bulk(sql, id))
        .flatMap(bulk -> of(call, id, bulk, statusWhileRunning));
  }

  /**
   * The same for a job that has just begun, whose steps should have the processor to themselves.
   */
  Mono<Response> ofStarted(HttpCall call, Job job) {
    return of(call, job.id(), JobTable.bulk(job), 202);
  }

  private Mono<Response> of(HttpCall call, long id, long bulk, int statusWhileRunning) {
    return (call.flag("wait") ? call.whileConnected(jobs.finished(id).then()) : Mono.<Void>empty())
        .then(bulk > SMALL ? turn(call, id, statusWhileRunning == 202) : Mono.empty())
        .then(database.query(sql -> read(sql, id, statusWhileRunning)));
  }

  /** A 429 would tell the caller that nothing has happened. */
  private static Mono<Void> turn(HttpCall call, long id, boolean hasActed) {
    return call.takeTurn()
        .onErrorMap(
            busy -> hasActed,
            busy ->
                new Problem(
                    503,
                    "this was done, but the server is too busy to send the results; read them from job "
                        + id));
  }

  private Mono<Response> read(Sql sql, long id, int statusWhileRunning) {
    return JobTable.find(sql, id)
        .flatMap(
            job ->
                head(sql, job)
                    .zipWhen(
                        head ->
                            job.done() == 0
                                ? Mono.just(List.<ResultSummary>of())
                                : ResultTable.summaries(sql, id),
                        (head, results) ->
                            Response.json(
                                job.isFinished() ? 200 : statusWhileRunning,
                                new JsonStream(head).list("results", withSteps(id, results)))));
  }

  /** A job that simply worked has no retries to look for. */
  private static Mono<ObjectNode> head(Sql sql, Job job) {
    ObjectNode json = job.toJson();
    return job.counts().getOrDefault(Outcome.CONFIRMED, 0) == job.total() && job.faults() == 0
        ? Mono.just(json)
        : JobTable.retries(sql, job.id())
            .doOnNext(ids -> ids.forEach(id -> json.withArrayProperty("retriedBy").add(id)))
            .thenReturn(json);
  }

  private Flux<ObjectNode> withSteps(long id, List<ResultSummary> results) {
    return Flux.fromIterable(results)
        .buffer(DISPLAYS_PER_PORTION)
        .concatMap(
            some ->
                longSteps(id, some)
                    .flatMapMany(steps -> Flux.fromIterable(some).map(one -> toJson(one, steps))));
  }

  private Mono<Map<String, String>> longSteps(long id, List<ResultSummary> results) {
    Set<String> rows =
        results.stream()
            .filter(result -> result.steps() == null)
            .map(ResultSummary::row)
            .collect(Collectors.toSet());
    return rows.isEmpty()
        ? Mono.just(Map.of())
        : database.query(sql -> ResultTable.steps(sql, id, rows));
  }

  private static ObjectNode toJson(ResultSummary result, Map<String, String> longSteps) {
    String steps = result.steps() != null ? result.steps() : longSteps.get(result.row());
    if (steps == null) {
      throw new Problem(404, "the job has just passed the retention time");
    }
    return DisplayResult.toJson(
        result.display(), result.outcome(), result.reason(), result.fault(), Json.raw(steps));
  }
}
