package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.alert.AlertTracker;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.schedule.ScheduleFeature;
import dev.ctouchfleet.server.feature.schedule.ScheduleFights;
import dev.ctouchfleet.server.feature.schedule.ScheduleRun;
import dev.ctouchfleet.server.feature.schedule.ScheduleRunTable;
import dev.ctouchfleet.server.feature.status.FleetStatus;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.ConfigRule;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** Pursues what schedules and policies want, and tells how that stands and what is to come. */
public final class GoalFeature implements Feature {
  private static final int PREVIEWED = 5;

  /** How many displays one page of runs may name. */
  private static final int MOST_UNMET = 10_000;

  private final Platform platform;
  private final ConfigStore config;
  private final FleetStatus statuses;
  private final AlertTracker alerts;
  private final ScheduleRunTable runs;
  private final TrackedRunTable table;
  private final Reconciler reconciler;
  private final HandRunLimit handRuns;

  public GoalFeature(
      Platform platform,
      StatusFeature status,
      JobFeature jobs,
      AlertFeature alerts,
      ScheduleFeature schedules) {
    this.platform = platform;
    this.config = platform.config();
    this.statuses = status.statuses();
    this.alerts = alerts.tracker();
    this.runs = schedules.runs();
    table = new TrackedRunTable(platform.database());
    PolicyCorrector corrector = new PolicyCorrector(status, jobs.jobs(), platform.env());
    reconciler = new Reconciler(platform, status, jobs, table, corrector, this.alerts::lookSoon);
    handRuns = new HandRunLimit(platform.env().timers());
    schedules.add(this::track);
    GoalAlerts checks = new GoalAlerts(table, status, corrector, platform);
    this.alerts.addFleetWide(checks);
    this.alerts.add(checks::ofPolicies);
  }

  /** As {@code GET /displays/{id}/plan} gives it. */
  public Mono<ObjectNode> plan(DisplayEntry display) {
    Set<String> failing =
        alerts.open().stream()
            .filter(
                alert ->
                    alert.cause() == Alert.Cause.POLICY_FAILING
                        && alert.displays().contains(display.id()))
            .map(Alert::subject)
            .collect(Collectors.toSet());
    return forecast(display)
        .map(forecast -> forecast.planOf(display, config.current()).toJson(failing));
  }

  /** For one display, from the moment of subscribing. It comes on a thread that may block. */
  public Mono<Forecast> forecast(DisplayEntry display) {
    return forecast(List.of(display), platform.env()::now);
  }

  /** A schedule's latest timed runs, newest first, each with its result if it ran. */
  public Flux<ObjectNode> runs(String schedule, int limit) {
    return withResults(runs.latest(schedule, limit).flatMapIterable(latest -> latest));
  }

  @Override
  public List<ConfigRule> rules() {
    return List.of(new RunAllowance(), new SavingWarnings(platform.zone()));
  }

  @Override
  public void addRoutes(Routes routes) {
    routes
        .api("GET /displays/{id}/plan", Role.VIEWER)
        .costly()
        .to(call -> plan(config.get(DisplayEntry.class, call.id())).map(Response::json));
    routes
        .api("GET /schedules/{id}/runs", Role.VIEWER)
        .query("limit")
        .flags("byHand")
        .costly()
        .to(this::listRuns);
    routes.api("GET /agenda", Role.VIEWER).query("from", "days").costly().to(this::agenda);
    routes.api("POST /agenda/preview", Role.VIEWER).query("from").costly().to(this::preview);
    routes.api("POST /agenda/next-off", Role.VIEWER).query("from").costly().to(this::firstOff);
  }

  @Override
  public Disposable listen() {
    return reconciler.start();
  }

  @Override
  public Mono<Void> takeOver() {
    return Mono.fromRunnable(reconciler::takeOver);
  }

  @Override
  public Mono<Void> prune(Instant cutoff) {
    return table.prune(cutoff);
  }

  private Mono<Void> track(Sql sql, Job job, Instant due, List<DisplayEntry> displays) {
    if (job.request().runBy() != null) {
      handRuns.admit(displays.size(), job.request().steps().size());
    }
    return TrackedRunTable.begin(
        sql,
        job,
        due,
        displays.stream()
            .collect(
                Collectors.groupingBy(
                    display -> platform.coordinator().siteFor(display.site()),
                    Collectors.mapping(DisplayEntry::id, Collectors.toList())))
            .values());
  }

  private Mono<Response> listRuns(HttpCall call) {
    String schedule = config.get(Schedule.class, call.id()).id();
    int limit = call.count("limit", 50, 1_000);
    return runs.latest(schedule, limit)
        .concatWith(call.flag("byHand") ? table.byHand(schedule, limit) : Mono.empty())
        .flatMapIterable(some -> some)
        .sort(Comparator.comparing(ScheduleRun::due).reversed())
        .take(limit)
        .transform(this::withResults)
        .collectList()
        .map(found -> Response.json(Json.items(found, run -> run)));
  }

  private Flux<ObjectNode> withResults(Flux<ScheduleRun> latest) {
    return Flux.defer(
        () -> {
          AtomicInteger room = new AtomicInteger(MOST_UNMET);
          return latest.concatMap(run -> withResult(run, room));
        });
  }

  private Mono<ObjectNode> withResult(ScheduleRun run, AtomicInteger room) {
    return Flux.fromStream(run.job().stream().boxed())
        .concatMap(table::ofJob)
        .filter(shares -> !shares.isEmpty())
        .map(shares -> RunResult.of(shares, goals()))
        .map(result -> result.toJson(Math.max(0, room.getAndAdd(-result.unmet().size()))))
        .map(result -> run.toJson().set("result", result))
        .last(run.toJson());
  }

  private Mono<Response> agenda(HttpCall call) {
    Instant from = from(call);
    return Mono.just(
        Response.json(
            new Agenda(goals().at(from))
                .until(from.plus(Duration.ofDays(call.count("days", 7, 62))))));
  }

  /** What a schedule that has not been saved would do. */
  private Mono<Response> preview(HttpCall call) {
    JsonInput fields = call.input();
    Schedule schedule =
        config
            .kind(Schedule.class)
            .read(fields.find("id").map(JsonInput::text).orElse("new"), fields)
            .withPaused(false);
    Configuration current = config.current();
    Instant now = platform.env().now();
    Stream<String> warnings =
        Stream.concat(
            ScheduleFights.of(schedule, current.all(Schedule.class), current, now),
            new Agenda(goals()).keptBack(schedule));
    return Mono.just(
        Response.json(
            Json.object()
                .set(
                    "items",
                    Json.texts(schedule.runs(from(call), current).limit(PREVIEWED).toList()))
                .put("displayCount", Inventory.of(current).select(schedule.target()).size())
                .set("warnings", Json.texts(warnings.toList()))));
  }

  private Mono<Response> firstOff(HttpCall call) {
    Configuration current = config.current();
    List<DisplayEntry> displays =
        Inventory.of(current).select(Target.read(call.input().fields("target").get("target")));
    return forecast(displays, () -> from(call))
        .map(forecast -> Response.json(forecast.firstOff(displays, current)));
  }

  private Instant from(HttpCall call) {
    return call.query("from").map(from -> from.as(Times::instant)).orElseGet(platform.env()::now);
  }

  private Goals goals() {
    return new Goals(config.current(), platform.env().now(), platform.zone());
  }

  private Mono<Forecast> forecast(List<DisplayEntry> displays, Supplier<Instant> from) {
    return table
        .open()
        .zipWith(statuses.readOrUnknown(displays))
        .publishOn(platform.env().blocking())
        .map(both -> new Forecast(from.get(), platform.zone(), both.getT2(), both.getT1()));
  }
}
