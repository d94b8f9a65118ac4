package dev.ctouchfleet.server.feature.goal;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.Steps;
import dev.ctouchfleet.server.feature.schedule.ScheduleRun;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Row;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The SQL of {@link TrackedRun}. Displays that have fared alike share an entry of its JSON. */
final class TrackedRunTable {
  private static final Logger LOG = LoggerFactory.getLogger(TrackedRunTable.class);

  private final Database database;
  private final Map<Long, TrackedRun> parsed = new ConcurrentHashMap<>();

  TrackedRunTable(Database database) {
    this.database = database;
  }

  /** One row for each site, so that nodes seldom wait for each other. */
  static Mono<Void> begin(Sql sql, Job job, Instant due, Collection<List<String>> displaysBySite) {
    ObjectNode request =
        Json.putIfPresent(Json.object(), "runBy", job.request().runBy())
            .put("late", Duration.between(due, job.createdAt()).toMillis())
            .set("steps", Steps.toJson(job.request().steps()));
    long weight = RunAllowance.weight(job.total(), job.request().steps().size());
    return sql.insertAll(
        "tracked_run (job_id, asked_by, run_by, due, weight, request, progress, version, is_open, is_whole)",
        displaysBySite,
        displays -> {
          JsonNode progress = Json.array(List.of(displays), TrackedRunTable::entry);
          long share = weight * displays.size() / job.total();
          JobRequest asked = job.request();
          return Sql.row(
              job.id(), asked.by(), asked.runBy(), due, share, request, progress, 0, true, true);
        });
  }

  /** A run without a first job, whose one step is left to the reconciler. */
  Mono<Void> begin(HoldStep asked) {
    JobSource source = asked.source();
    ObjectNode request =
        Json.object()
            .put("origin", Names.of(source.origin()))
            .set("steps", Steps.toJson(List.of(asked.step())));
    JsonNode progress =
        Json.array(
            List.of(asked.displays()), all -> entry(all).set("steps", Json.texts(List.of())));
    return database.update(
        "INSERT INTO tracked_run (job_id, asked_by, due, request, progress, version, is_open, is_whole) VALUES (0, $1, $2, $3, $4, 0, TRUE, FALSE)",
        source.by(),
        source.askedAt(),
        request,
        progress);
  }

  /** The runs that still want something or are still watched, oldest first. */
  Mono<List<TrackedRun>> open() {
    return openExcept(new HashSet<>());
  }

  /** The same without those in {@code unwanted}, from which it drops the ids that have closed. */
  Mono<List<TrackedRun>> openExcept(Set<Long> unwanted) {
    return database.query(
        sql ->
            sql.list(
                    "SELECT id, version, job_id, asked_by, run_by, weight FROM tracked_run WHERE is_open = TRUE ORDER BY id",
                    TrackedRunTable::head)
                .doOnNext(
                    heads -> {
                      unwanted.retainAll(
                          heads.stream().map(RunAllowance.Head::id).collect(Collectors.toSet()));
                      parsed.keySet().removeAll(unwanted);
                    })
                .flatMapMany(heads -> withinAllowance(sql, heads))
                .filter(head -> !unwanted.contains(head.id()))
                .concatMap(head -> atVersion(sql, head.id(), head.version()))
                .collectList());
  }

  /** The latest runs of a schedule outside its times, newest first. */
  Mono<List<ScheduleRun>> byHand(String schedule, int limit) {
    return database.query(
        sql ->
            sql.list(
                "SELECT DISTINCT job_id, due, run_by FROM tracked_run WHERE asked_by = $1 AND run_by IS NOT NULL ORDER BY due DESC LIMIT "
                    + limit,
                row ->
                    ScheduleRun.ran(
                        schedule, row.instant("due"), row.number("job_id"), row.text("run_by")),
                schedule));
  }

  /** All shares of the run that a job began; none if it was not followed from start to end. */
  Mono<List<TrackedRun>> ofJob(long job) {
    return database.query(
        sql ->
            sql.list(
                "SELECT * FROM tracked_run WHERE job_id = $1 AND NOT EXISTS (SELECT 1 FROM tracked_run WHERE job_id = $1 AND NOT is_whole)",
                TrackedRunTable::read,
                job));
  }

  /** The latest state of a run that is still open. */
  Mono<TrackedRun> lock(Sql sql, long id) {
    return sql.first(
            "SELECT version FROM tracked_run WHERE id = $1 AND is_open FOR UPDATE",
            row -> row.number("version"),
            id)
        .flatMap(version -> atVersion(sql, id, version));
  }

  Mono<Void> save(Sql sql, TrackedRun run, boolean isOpen) {
    Map<List<Progress>, List<String>> alike = new LinkedHashMap<>();
    run.progress()
        .forEach(
            (display, steps) ->
                alike.computeIfAbsent(steps, key -> new ArrayList<>()).add(display));
    JsonNode progress =
        Json.array(
            alike.entrySet(),
            group ->
                entry(group.getValue()).set("steps", Json.array(group.getKey(), Progress::toJson)));
    sql.afterCommit(() -> parsed.put(run.id(), run));
    return sql.update(
            "UPDATE tracked_run SET progress = $1, version = $2, is_open = $3, hold_end = $4 WHERE id = $5",
            progress,
            run.version(),
            isOpen,
            run.holdEnd(),
            run.id())
        .then();
  }

  Mono<Void> prune(Instant cutoff) {
    return database.update("DELETE FROM tracked_run WHERE due < $1 AND NOT is_open", cutoff);
  }

  /** A run that is given up has no result, since what became of it is not known. */
  private Flux<RunAllowance.Head> withinAllowance(Sql sql, List<RunAllowance.Head> open) {
    Set<Long> surplus = RunAllowance.surplus(open);
    List<RunAllowance.Head> kept =
        open.stream().filter(run -> !surplus.contains(run.id())).toList();
    parsed.keySet().retainAll(kept.stream().map(RunAllowance.Head::id).collect(Collectors.toSet()));
    if (surplus.isEmpty()) {
      return Flux.fromIterable(kept);
    }
    LOG.warn(
        "Too many runs are open, so {} of them will not be tried again or reported; run schedules less often, or raise the heap",
        surplus.size());
    return sql.updateIn(
            "UPDATE tracked_run SET is_open = FALSE, is_whole = FALSE WHERE id IN", surplus)
        .thenMany(Flux.fromIterable(kept));
  }

  private static RunAllowance.Head head(Row row) {
    return new RunAllowance.Head(
        row.number("id"),
        row.number("version"),
        row.number("job_id"),
        row.text("asked_by"),
        row.textOrNull("run_by") != null,
        row.number("weight"));
  }

  private Mono<TrackedRun> atVersion(Sql sql, long id, long version) {
    return Mono.justOrEmpty(parsed.get(id))
        .filter(run -> run.version() == version)
        .switchIfEmpty(
            sql.first("SELECT * FROM tracked_run WHERE id = $1", TrackedRunTable::read, id)
                .doOnNext(run -> parsed.put(id, run)));
  }

  private static ObjectNode entry(List<String> displays) {
    return Json.object().set("displays", Json.texts(displays));
  }

  /** An entry without steps has not been heard of since the first job began. */
  private static TrackedRun read(Row row) {
    JsonNode request = row.json("request");
    Map<String, List<Progress>> progress = new LinkedHashMap<>();
    TrackedRun run =
        new TrackedRun(
            row.number("id"),
            row.number("version"),
            row.number("job_id"),
            Names.parse(Origin.class, "origin", request.path("origin").asString("schedule")),
            row.text("asked_by"),
            row.instant("due"),
            Duration.ofMillis(request.path("late").asLong(0)),
            requireNonNullElse(row.instantOrNull("hold_end"), row.instant("due")),
            request.path("runBy").stringValue(null),
            Steps.readStored(request.path("steps")),
            progress);
    for (JsonNode entry : row.json("progress")) {
      List<Progress> steps =
          IntStream.range(0, run.steps().size())
              .mapToObj(
                  i ->
                      entry.has("steps")
                          ? Progress.read(entry.path("steps").path(i), run.planned(i))
                          : Progress.begun(run.planned(i), run.job(), i))
              .toList();
      entry.path("displays").forEach(display -> progress.put(display.asString().intern(), steps));
    }
    return run;
  }
}
