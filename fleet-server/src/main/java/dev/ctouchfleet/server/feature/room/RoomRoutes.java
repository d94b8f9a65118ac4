package dev.ctouchfleet.server.feature.room;

import dev.ctouchfleet.server.feature.goal.Forecast;
import dev.ctouchfleet.server.feature.goal.GoalFeature;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.EditResult;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.http.Throttle;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** The two routes that take a room's code. No other route knows such a code, nor these a token. */
final class RoomRoutes {
  private final ConfigStore config;
  private final Environment env;
  private final GoalFeature goals;

  // One address cannot use up a room's allowance, and wrong codes use up none.
  private final Throttle guesses =
      new Throttle(Duration.ofMinutes(1), "too many wrong codes; try again in a minute");
  private final Throttle requests =
      new Throttle(Duration.ofMinutes(1), "too many requests for this room; try again in a minute");
  private final Throttle changes =
      new Throttle(
          Duration.ofMinutes(15), "too many changes for this room; try again in 15 minutes");

  RoomRoutes(Platform platform, GoalFeature goals) {
    this.config = platform.config();
    this.env = platform.env();
    this.goals = goals;
  }

  void register(Routes routes) {
    routes.apiForAnyone("GET /room").to(call -> show(call, admit(call)));
    routes.apiForAnyone("PUT /room/hold").to(this::postpone);
  }

  private Mono<Response> show(HttpCall call, DisplayEntry display) {
    return call.inTurn(
            goals
                .forecast(display)
                .map(forecast -> view(new Postponement(forecast, display, config.current()))))
        .map(Response::json);
  }

  /** Decided inside the edit, so that of two at once the earlier time cannot win. */
  private Mono<Response> postpone(HttpCall call) {
    DisplayEntry display = admit(call);
    Instant until = call.input().fields("until").get("until").as(Times::instant);
    Mono<EditResult> edited =
        goals
            .forecast(display)
            .flatMap(
                forecast ->
                    config.edit(
                        ConfigStore.Editor.named("room page"),
                        edit -> hold(call, until, forecast, edit)));
    return call.inTurn(edited).then(show(call, display));
  }

  private void hold(HttpCall call, Instant until, Forecast forecast, ConfigEdit edit) {
    DisplayEntry display = roomOf(call, edit.before());
    new Postponement(forecast, display, edit.before())
        .until(until)
        .ifPresent(
            hold -> {
              changes.attempt(limits(call, display, 10), env.now());
              edit.put(hold);
            });
  }

  private DisplayEntry admit(HttpCall call) {
    DisplayEntry display = roomOf(call, config.current());
    requests.attempt(limits(call, display, 60), env.now());
    return display;
  }

  private DisplayEntry roomOf(HttpCall call, Configuration current) {
    Optional<DisplayEntry> display = call.bearer().flatMap(RoomLinks.of(current)::displayOf);
    if (display.isEmpty()) {
      guesses.attempt(Map.of(call.clientAddress(), 30), env.now());
      throw new Problem(
          401,
          "this needs a room's code in the header Authorization: Bearer CODE; it may have been withdrawn");
    }
    return display.get();
  }

  private static Map<String, Integer> limits(HttpCall call, DisplayEntry display, int each) {
    return Map.of(display.id() + " " + call.clientAddress(), each, display.id(), 3 * each);
  }

  private static ObjectNode view(Postponement room) {
    return Json.object()
        .put("name", room.display().name())
        .set(
            "nextOff",
            room.nextOff().map(at -> Json.object().put("at", at.toString())).orElse(null))
        .set("choices", Json.texts(room.choices()));
  }
}
