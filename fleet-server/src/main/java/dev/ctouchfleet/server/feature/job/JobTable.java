package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.store.Page;
import dev.ctouchfleet.server.platform.store.Row;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** The SQL of jobs and their unfinished parts. */
final class JobTable {
  /** One site's unfinished share of a job. */
  record Part(long job, String site, boolean claimed, Instant createdAt, Job.State ending) {}

  static final Page.Source<Job> ROWS =
      new Page.Source<>("job", "CHAR_LENGTH(request)", "id DESC", JobTable::job);

  private JobTable() {}

  static Mono<Job> insert(Sql sql, JobRequest request, int total, Instant now) {
    Function<Long, Job> job =
        id -> new Job(id, now, request, total, Job.State.DONE, Map.of(), 0, null);
    return sql.insert(
            "INSERT INTO job (created_at, origin, made_by, retry_of, request, total, ending, counts, faults) VALUES ($1, $2, $3, $4, $5, $6, 'done', '{}', 0)",
            now,
            request.origin(),
            request.by(),
            request.retryOf(),
            job.apply(0L).storedRequestJson(),
            total)
        .map(job);
  }

  static Mono<Void> insertParts(
      Sql sql, long job, Map<String, List<String>> displaysBySite, Predicate<String> claimed) {
    return sql.insertAll(
        "job_part (job_id, site, claimed, displays)",
        displaysBySite.entrySet(),
        part ->
            Sql.row(job, part.getKey(), claimed.test(part.getKey()), Json.texts(part.getValue())));
  }

  static Mono<Job> find(Sql sql, long id) {
    return sql.first("SELECT * FROM job WHERE id = $1", JobTable::job, id);
  }

  /** The first jobs that repeat one, by hand or by themselves. */
  static Mono<List<Long>> retries(Sql sql, long id) {
    return sql.list(
        "SELECT id FROM job WHERE id > $1 AND retry_of = $1 ORDER BY id LIMIT 100",
        row -> row.number("id"),
        id);
  }

  /** Its displays times the characters of its request, which needs none of it to be read. */
  static Mono<Long> bulk(Sql sql, long id) {
    return sql.first(
        "SELECT total, CHAR_LENGTH(request) AS chars FROM job WHERE id = $1",
        row -> row.number("total") * row.number("chars"),
        id);
  }

  /** The same, of a job that is at hand. */
  static long bulk(Job job) {
    return (long) job.total() * Json.text(job.storedRequestJson()).length();
  }

  /** Every writer of a job's parts and results takes this lock first. */
  static Mono<Job> lock(Sql sql, long id) {
    return sql.first("SELECT * FROM job WHERE id = $1 FOR UPDATE", JobTable::job, id);
  }

  static Mono<List<Part>> parts(Sql sql) {
    return sql.list(
        "SELECT p.job_id, p.site, p.claimed, j.created_at, j.ending FROM job_part p JOIN job j ON j.id = p.job_id ORDER BY p.job_id",
        row ->
            new Part(
                row.number("job_id"),
                row.text("site"),
                row.bool("claimed"),
                row.instant("created_at"),
                row.constant("ending", Job.State.class)));
  }

  /** The displays of a part; empty if it is gone, or its claim is not as expected. */
  static Mono<List<String>> displaysOf(Sql sql, long job, String site, boolean claimed) {
    return sql.first(
        "SELECT displays FROM job_part WHERE job_id = $1 AND site = $2 AND claimed = $3",
        ResultTable::displays,
        job,
        site,
        claimed);
  }

  /** All displays of a job, with or without a result. */
  static Mono<Set<String>> displaysOf(Sql sql, long job) {
    return sql.list("SELECT displays FROM job_part WHERE job_id = $1", ResultTable::displays, job)
        .flatMapIterable(parts -> parts)
        .concatWith(ResultTable.displays(sql, job))
        .flatMapIterable(displays -> displays)
        .collect(Collectors.toSet());
  }

  static Mono<Long> claim(Sql sql, long job, String site) {
    return sql.update(
        "UPDATE job_part SET claimed = TRUE WHERE job_id = $1 AND site = $2", job, site);
  }

  static Mono<Boolean> isOpen(Sql sql, long job, String site) {
    return sql.first(
            "SELECT job_id FROM job_part WHERE job_id = $1 AND site = $2", row -> true, job, site)
        .hasElement();
  }

  /** Tells whether the part was open. */
  static Mono<Boolean> close(Sql sql, long job, String site) {
    return sql.update("DELETE FROM job_part WHERE job_id = $1 AND site = $2", job, site)
        .map(rows -> rows > 0);
  }

  /** Stores results, and the job as it is with them. */
  static Mono<Job> save(Sql sql, Job job, List<DisplayResult> results) {
    OptionalLong finishedAt =
        job.finishedAt() == null
            ? OptionalLong.empty()
            : OptionalLong.of(job.finishedAt().toEpochMilli());
    return ResultTable.insert(sql, job.id(), results)
        .then(
            sql.update(
                "UPDATE job SET ending = $1, counts = $2, faults = $3, finished_at = $4 WHERE id = $5",
                job.ending(),
                job.countsJson(),
                job.faults(),
                finishedAt,
                job.id()))
        .thenReturn(job);
  }

  static Job job(Row row) {
    JsonNode request = row.json("request");
    Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);
    row.json("counts")
        .forEachEntry(
            (outcome, count) ->
                counts.put(Names.parse(Outcome.class, "outcome", outcome), count.intValue()));
    return new Job(
        row.number("id"),
        row.instant("created_at"),
        new JobRequest(
            row.constant("origin", Origin.class),
            row.text("made_by"),
            Target.readStored(request),
            Steps.readStored(request.path("steps")),
            request.path("runBy").stringValue(null),
            row.optionalNumber("retry_of"),
            request.optional("repeats").map(JobSource::read).orElse(null)),
        (int) row.number("total"),
        row.constant("ending", Job.State.class),
        counts,
        (int) row.number("faults"),
        row.instantOrNull("finished_at"));
  }
}
