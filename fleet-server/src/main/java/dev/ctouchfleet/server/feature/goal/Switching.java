package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.schedule.MorningLimit;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.Instant;
import java.time.ZoneId;
import tools.jackson.databind.node.ObjectNode;

/** A time at which the power is going to be switched, on whose word, and in whose zone. */
public record Switching(Instant at, JobSource source, ZoneId zone) {
  /** Whether it comes in time for the morning that follows {@code time}. */
  public boolean isBeforeMorningAfter(Instant time) {
    return at.isBefore(MorningLimit.lastChance(time, zone));
  }

  public String onTheClock() {
    return Times.onTheClock(at, zone);
  }

  ObjectNode toJson() {
    return Json.object()
        .put("at", at.toString())
        .put("by", source.by())
        .put("origin", Names.of(source.origin()));
  }
}
