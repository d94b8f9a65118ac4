package dev.ctouchfleet.server.feature.hold;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.platform.json.Json;
import java.time.Instant;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/**
 * A stretch of time in which a hold or a booking keeps its displays as they are.
 *
 * @param by the id of the hold or booking
 * @param onlyPowerOff whether steps that do not switch off still run
 * @param thenOff whether its displays are to go off when it ends
 * @param inDoubt whether it comes from a feed that now fails, so that its end may have moved
 * @param wakes when its displays are to come on
 */
public record HoldPeriod(
    Origin origin,
    String by,
    Instant from,
    Instant until,
    String why,
    boolean onlyPowerOff,
    boolean thenOff,
    boolean inDoubt,
    List<Instant> wakes) {

  /** As things stand. */
  public boolean endsInPowerOff() {
    return thenOff && !inDoubt;
  }

  /** When it is going to send a power-on, or a power-off. */
  public List<Instant> timesOf(Step power) {
    if (power.equals(Step.POWER_ON)) {
      return wakes;
    }
    return endsInPowerOff() ? List.of(until) : List.of();
  }

  public boolean contains(Instant time) {
    return !time.isBefore(from) && time.isBefore(until);
  }

  public boolean overlaps(Instant start, Instant end) {
    return until.isAfter(start) && from.isBefore(end);
  }

  public boolean isOf(JobSource source) {
    return origin == source.origin() && by.equals(source.by());
  }

  public JobSource source(Instant askedAt) {
    return new JobSource(origin, by, false, askedAt);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.putIfPresent(
                Json.object().put("by", by).put("origin", Names.of(origin)),
                "from",
                from.equals(Instant.MIN) ? null : from)
            .put("until", until.toString())
            .put("why", why);
    return endsInPowerOff() ? json.put("then", "off") : json;
  }
}
