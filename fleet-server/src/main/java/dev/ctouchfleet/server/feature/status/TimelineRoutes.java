package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonStream;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** {@code GET /displays/{id}/timeline}, which answers "since when?". */
final class TimelineRoutes {
  private static final Duration USUAL = Duration.ofDays(7);
  private static final int MOST_CHANGES = 2_000;

  private final ConfigStore config;
  private final StatusHistory history;
  private final FleetStatus statuses;
  private final Environment env;

  TimelineRoutes(ConfigStore config, StatusHistory history, FleetStatus statuses, Environment env) {
    this.config = config;
    this.history = history;
    this.statuses = statuses;
    this.env = env;
  }

  void register(Routes routes) {
    routes
        .api("GET /displays/{id}/timeline", Role.VIEWER)
        .query("since", "until")
        .costly()
        .to(this::timeline);
  }

  private Mono<Response> timeline(HttpCall call) {
    DisplayEntry display = config.get(DisplayEntry.class, call.id());
    Instant now = env.now();
    Optional<Instant> past = time(call, "until").filter(now::isAfter);
    Instant until = past.orElse(now);
    Instant since = time(call, "since").orElse(until.minus(USUAL));
    if (!since.isBefore(until)) {
      throw Problem.invalid("since", "must be in the past, and before until");
    }
    boolean unwatched = statuses.isUnwatched(display);
    return history
        .latest(display.id(), since, until, MOST_CHANGES)
        .zipWith(
            statuses.readOrUnknown(List.of(display)),
            (changes, states) -> {
              Timeline timeline =
                  Timeline.of(unwatched ? StatusHistory.unwatched(changes) : changes, until);
              ObjectNode head = Json.object().put("truncated", changes.size() == MOST_CHANGES);
              if (past.isEmpty()) {
                timeline
                    .since(states.of(display).status())
                    .ifPresent(time -> head.put("statusSince", time.toString()));
              }
              return Response.json(
                  200,
                  new JsonStream(head).list("items", timeline.periods(), Timeline.Period::toJson));
            });
  }

  private static Optional<Instant> time(HttpCall call, String name) {
    return call.query(name).map(time -> time.as(Times::instant));
  }
}
