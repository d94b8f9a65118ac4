package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.JobRoutes;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.DocumentRoutes;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** Schedules, and their coming times. */
final class ScheduleRoutes {
  private static final int USUAL_TIMES = 5;
  private static final int MOST_TIMES = 1_000;

  private final ConfigStore config;
  private final RunStarter starter;

  private final JobRoutes jobRoutes;
  private final Environment env;
  private final DocumentRoutes<Schedule> schedules;

  ScheduleRoutes(ConfigStore config, RunStarter starter, JobRoutes jobRoutes, Environment env) {

    this.config = config;
    this.starter = starter;

    this.jobRoutes = jobRoutes;
    this.env = env;
    this.schedules = new DocumentRoutes<>(config, Schedule.class, this::view);
  }

  void register(Routes routes) {
    schedules.register(routes);
    routes
        .api("GET /schedules/{id}/next", Role.VIEWER)
        .query("from", "count")
        .costly()
        .to(
            call ->
                Mono.just(
                    Response.json(
                        next(
                            schedule(call),
                            from(call),
                            call.count("count", USUAL_TIMES, MOST_TIMES)))));

    routes
        .api("POST /schedules/{id}/pause", Role.ADMIN)
        .essential()
        .flags("dryRun")
        .to(call -> pause(call, true));
    routes
        .api("POST /schedules/{id}/resume", Role.ADMIN)
        .flags("dryRun")
        .to(call -> pause(call, false));
    routes.api("POST /schedules/{id}/run", Role.ADMIN).flags("wait", "dryRun").to(this::runNow);
  }

  private ObjectNode view(Schedule schedule) {
    Optional<Instant> next = schedule.runs(env.now(), config.current()).findFirst();
    return Json.putIfPresent(schedule.toJson(), "next", next.orElse(null));
  }

  private ObjectNode next(Schedule schedule, Instant from, int count) {
    return Json.object()
        .set("items", Json.texts(schedule.runs(from, config.current()).limit(count).toList()));
  }

  private Mono<Response> runNow(HttpCall call) {
    Schedule schedule = schedule(call);
    List<DisplayEntry> displays = Inventory.of(config.current()).select(schedule.target());
    if (displays.isEmpty()) {
      throw new Problem(409, schedule.label() + " matches no display");
    }
    JobRequest request = schedule.request().withRunBy(call.caller().name());
    return jobRoutes.start(call, request, displays, starter.runNow(request, displays));
  }

  private Mono<Response> pause(HttpCall call, boolean paused) {
    return schedules.save(
        call,
        before -> config.kind(Schedule.class).in(before, call.id()).withPaused(paused),
        this::view);
  }

  private Schedule schedule(HttpCall call) {
    return config.get(Schedule.class, call.id());
  }

  private Instant from(HttpCall call) {
    return call.query("from").map(from -> from.as(Times::instant)).orElseGet(env::now);
  }
}
