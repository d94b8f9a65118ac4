package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.status.DisplayStates;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.json.Json;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/**
 * The runs that are open at one moment, from which a plan follows for any configuration, such as
 * that of an edit still to be made. No I/O.
 */
public final class Forecast {

  private final Instant now;
  private final ZoneId zone;
  private final DisplayStates statuses;
  private final List<TrackedRun> open;

  Forecast(Instant now, ZoneId zone, DisplayStates statuses, List<TrackedRun> open) {
    this.now = now;
    this.zone = zone;
    this.statuses = statuses;
    this.open = open;
  }

  public Instant now() {
    return now;
  }

  public Optional<Switching> nextOff(DisplayEntry display, Configuration under) {
    return planOf(display, under).next(Step.POWER_OFF);
  }

  /** When the first of some displays goes off, and how many do so in that minute. */
  ObjectNode firstOff(List<DisplayEntry> displays, Configuration under) {
    TreeMap<Instant, Integer> counts = new TreeMap<>();
    Map<List<?>, Optional<Instant>> byKind = new HashMap<>();
    for (DisplayEntry display : displays) {
      DisplayPlan plan = planOf(display, under);
      byKind
          .computeIfAbsent(plan.kind(), kind -> plan.next(Step.POWER_OFF).map(Switching::at))
          .ifPresent(at -> counts.merge(at.truncatedTo(ChronoUnit.MINUTES), 1, Integer::sum));
    }
    ObjectNode json = Json.object().put("displayCount", displays.size());
    return counts.isEmpty()
        ? json
        : json.set(
            "first",
            Json.object()
                .put("at", counts.firstKey().toString())
                .put("displayCount", counts.firstEntry().getValue()));
  }

  DisplayPlan planOf(DisplayEntry display, Configuration under) {
    Goals goals = new Goals(under, now, zone);
    return new DisplayPlan(goals, display, statuses.of(display), statuses.onSince(display), open);
  }
}
