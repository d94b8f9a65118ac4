package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Row;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import reactor.core.publisher.Mono;

/** The record of schedules' occurrences. */
public final class ScheduleRunTable {
  private final Database database;

  public ScheduleRunTable(Database database) {
    this.database = database;
  }

  /** The latest runs of a schedule, newest first. */
  public Mono<List<ScheduleRun>> latest(String schedule, int limit) {
    return database.query(
        sql ->
            sql.list(
                "SELECT * FROM schedule_run WHERE schedule_id = $1 ORDER BY due DESC LIMIT "
                    + limit,
                ScheduleRunTable::run,
                schedule));
  }

  /**
   * Each schedule's last run that ran and its last that was missed, of those due between two times.
   */
  public Mono<List<ScheduleRun>> lastOfEachState(Instant from, Instant to) {
    return database.query(
        sql ->
            sql.list(
                """
        SELECT r.* FROM schedule_run r JOIN (SELECT schedule_id, MAX(due) AS due FROM schedule_run
          WHERE due >= $1 AND due <= $2 AND state <> 'skipped' GROUP BY schedule_id, state) l
        ON r.schedule_id = l.schedule_id AND r.due = l.due""",
                ScheduleRunTable::run,
                from,
                to));
  }

  /**
   * Each schedule's last occurrence up to now. What a clock that ran ahead recorded as missed or
   * skipped is dropped, so that it still runs when its time really comes.
   */
  Mono<Map<String, Instant>> lastDue(Instant now) {
    return database.query(
        sql ->
            sql.update(
                    "DELETE FROM schedule_run WHERE due > $1 AND state <> 'ran'",
                    now.plus(Coordinator.CLOCK_SKEW))
                .then(
                    sql.list(
                        "SELECT schedule_id, MAX(due) AS due FROM schedule_run WHERE due <= $1 GROUP BY schedule_id",
                        row -> Map.entry(row.text("schedule_id"), row.instant("due")),
                        now))
                .map(
                    rows ->
                        rows.stream()
                            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue))));
  }

  Mono<Long> jobOf(String schedule, Instant due) {
    return database.query(
        sql ->
            sql.first(
                "SELECT job_id FROM schedule_run WHERE schedule_id = $1 AND due = $2 AND job_id IS NOT NULL",
                row -> row.number("job_id"),
                schedule,
                due));
  }

  /** Fails with a duplicate key if this occurrence has been dealt with, here or on another node. */
  static Mono<Long> insert(Sql sql, ScheduleRun run) {
    return sql.update(
        "INSERT INTO schedule_run (schedule_id, due, state, reason, job_id) VALUES ($1, $2, $3, $4, $5)",
        run.schedule(),
        run.due(),
        run.state(),
        run.reason(),
        run.job());
  }

  /** A schedule's last run is kept however old: it is where the present starts. */
  Mono<Void> prune(Instant cutoff) {
    return database
        .update(
            """
            DELETE FROM schedule_run WHERE due < $1
            AND due < (SELECT MAX(r.due) FROM schedule_run r WHERE r.schedule_id = schedule_run.schedule_id)""",
            cutoff)
        .then(
            database.update(
                "DELETE FROM schedule_run WHERE due < $1 AND schedule_id NOT IN (SELECT id FROM document WHERE kind = 'schedules')",
                cutoff));
  }

  private static ScheduleRun run(Row row) {
    return new ScheduleRun(
        row.text("schedule_id"),
        row.instant("due"),
        row.constant("state", ScheduleRun.State.class),
        row.textOrNull("reason"),
        row.optionalNumber("job_id"),
        null);
  }
}
