package dev.ctouchfleet.server.feature.morning;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.alert.AlertTracker;
import dev.ctouchfleet.server.feature.channel.Channel;
import dev.ctouchfleet.server.feature.channel.ChannelFeature;
import dev.ctouchfleet.server.feature.channel.ChannelStatus;
import dev.ctouchfleet.server.feature.channel.MorningTime;
import dev.ctouchfleet.server.feature.goal.GoalFeature;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.status.FleetStatus;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Sends each channel that asks for it the morning message, once across nodes and restarts. */
public final class MorningFeature implements Feature {
  /** By the wall clock, which can jump. The first look waits as long, for displays to be read. */
  private static final Duration EVERY = Duration.ofMinutes(1);

  private static final Duration CATCH_UP = Duration.ofHours(4);

  private final Platform platform;
  private final FleetStatus statuses;
  private final ChannelFeature channels;
  private final AlertTracker alerts;
  private final GoalFeature goals;

  public MorningFeature(
      Platform platform,
      StatusFeature status,
      ChannelFeature channels,
      AlertFeature alerts,
      GoalFeature goals) {
    this.platform = platform;
    this.statuses = status.statuses();
    this.channels = channels;
    this.alerts = alerts.tracker();
    this.goals = goals;
  }

  @Override
  public void addRoutes(Routes routes) {
    routes
        .api("GET /morning-message", Role.ADMIN)
        .costly()
        .to(
            call ->
                report(now().minusDays(1))
                    .map(report -> Response.json(Json.object().put("text", report.text()))));
  }

  @Override
  public Disposable start() {
    Mono<Long> warm = Mono.delay(EVERY, platform.env().timers()).cache();
    return new BackgroundLoop(
            "Sending the morning message", platform.env(), () -> warm.then(Mono.defer(this::pass)))
        .start(platform.config().changes());
  }

  @Override
  public Mono<Void> prune(Instant cutoff) {
    return platform.database().update("DELETE FROM morning_message WHERE due < $1", cutoff);
  }

  private Mono<Duration> pass() {
    List<Channel> wanting =
        platform.config().current().all(Channel.class).stream()
            .filter(channel -> channel.morning() != null)
            .toList();
    return Flux.fromIterable(wanting)
        .filter(channel -> platform.coordinator().leads())
        .concatMap(channel -> sendIfDue(channel, requireNonNull(channel.morning())))
        .then(Mono.just(wanting.isEmpty() ? Duration.ofDays(1) : EVERY));
  }

  private Mono<Void> sendIfDue(Channel channel, MorningTime time) {
    ZonedDateTime now = now();
    ZonedDateTime due = time.latest(now);
    if (now.isAfter(due.plus(CATCH_UP))) {
      return Mono.empty();
    }
    return platform
        .database()
        .query(
            sql ->
                sql.list(
                    "SELECT due FROM morning_message WHERE channel_id = $1 AND due = $2",
                    row -> true,
                    channel.id(),
                    due.toInstant()))
        .filter(List::isEmpty)
        .flatMap(unsent -> report(time.latest(due.minusSeconds(1))))
        .flatMap(report -> queue(channel, due, report));
  }

  private Mono<Void> queue(Channel channel, ZonedDateTime due, MorningReport report) {
    ObjectNode about = Json.object();
    about
        .putObject("morning")
        .put("day", due.toLocalDate().toString())
        .put("concerns", report.concerns());
    return platform
        .database()
        .transaction(
            sql ->
                sql.update(
                        "INSERT INTO morning_message (channel_id, due) VALUES ($1, $2)",
                        channel.id(),
                        due.toInstant())
                    .then(
                        channels
                            .messages()
                            .send(sql, to -> to.id().equals(channel.id()), report.text(), about)))
        .onErrorComplete(Database::isDuplicateKey);
  }

  private Mono<MorningReport> report(ZonedDateTime since) {
    Configuration config = platform.config().current();
    return Flux.fromIterable(config.all(Schedule.class))
        .concatMap(schedule -> lastRun(schedule, since.toInstant()))
        .collectList()
        .zipWith(
            statuses.read(Inventory.of(config).all()),
            (runs, states) ->
                new MorningReport(
                    now(),
                    runs,
                    troubles(),
                    Inventory.of(config).all().stream()
                        .map(display -> states.of(display).status())
                        .toList()));
  }

  /** The latest that was not skipped for a holiday. A week of them can lie between two messages. */
  private Mono<JsonNode> lastRun(Schedule schedule, Instant since) {
    return goals
        .runs(schedule.id(), 10)
        .takeWhile(run -> Times.instant(run.path("due").asString()).isAfter(since))
        .filter(run -> !run.path("state").asString().equals("skipped"))
        .next()
        .map(
            run ->
                Json.parse(
                    Json.text(run))); // Parts of it are compact, and cannot be read as they are.
  }

  private List<String> troubles() {
    return Stream.concat(
            alerts.open().stream().map(Alert::text),
            channels.health().inState(ChannelStatus.State.PARTIAL).stream()
                .flatMap(
                    channel ->
                        channels
                            .health()
                            .of(channel)
                            .map(
                                status ->
                                    "channel \"%s\": %s".formatted(channel.id(), status.problem()))
                            .stream()))
        .toList();
  }

  private ZonedDateTime now() {
    return platform.env().now().atZone(platform.zone());
  }
}
