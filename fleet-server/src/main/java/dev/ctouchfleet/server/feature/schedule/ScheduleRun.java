package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.platform.json.Json;
import java.time.Instant;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * What became of one occurrence of a schedule.
 *
 * @param runBy who ran it outside its times
 */
public record ScheduleRun(
    String schedule,
    Instant due,
    State state,
    @Nullable String reason,
    OptionalLong job,
    @Nullable String runBy) {
  /** Whether it ran, came too late to run, or was left out on purpose. */
  public enum State {
    RAN,
    MISSED,
    SKIPPED
  }

  public static ScheduleRun ran(String schedule, Instant due, long job, @Nullable String runBy) {
    return new ScheduleRun(schedule, due, State.RAN, null, OptionalLong.of(job), runBy);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("schedule", schedule)
            .put("due", due.toString())
            .put("state", Names.of(state));
    job.ifPresent(id -> json.put("job", id));
    Json.putIfPresent(json, "runBy", runBy);
    return Json.putIfPresent(json, "reason", reason);
  }
}
