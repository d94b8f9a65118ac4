package dev.ctouchfleet.server.feature.alert;

import dev.ctouchfleet.server.feature.channel.ChannelFeature;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonStream;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import java.time.Instant;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Raises and clears alerts. Other features add their own checks to its {@link AlertTracker}. */
public final class AlertFeature implements Feature {
  private final Platform platform;
  private final AlertTracker tracker;
  private final OutageCheck outages;
  private final Flux<?> activity;

  public AlertFeature(
      Platform platform, StatusFeature status, JobFeature jobs, ChannelFeature channels) {
    this.platform = platform;
    Coordinator coordinator = platform.coordinator();
    tracker =
        new AlertTracker(
            platform.database(),
            platform.config(),
            channels.messages(),
            coordinator,
            platform.env());
    tracker.addFleetWide(
        new AbsenceCheck(
            status.statuses(),
            status.history(),
            coordinator,
            platform.settings().get(ServerSettings.UNSEEN_AFTER)));
    outages =
        new OutageCheck(
            status.driven(),
            coordinator,
            platform.env(),
            platform.settings().get(ServerSettings.POLL_INTERVAL));
    tracker.add(outages);
    tracker.add(new ChannelCheck(channels.health()));
    activity =
        Flux.<Object>merge(
            Integer.MAX_VALUE,
            status.driven().updates(),
            jobs.jobs().updates(),
            platform.config().changes(),
            channels.health().changes(),
            platform.database().reserve().changes());
  }

  public AlertTracker tracker() {
    return tracker;
  }

  @Override
  public void addRoutes(Routes routes) {
    routes
        .api("GET /alerts", Role.VIEWER)
        .query("limit")
        .costly()
        .to(
            call ->
                tracker
                    .latest(call.count("limit", 100, 500))
                    .map(
                        found ->
                            Response.json(
                                200,
                                new JsonStream(Json.object())
                                    .list("items", found.items().map(Alert::toJson)))));
  }

  @Override
  public Disposable listen() {
    return outages.start();
  }

  @Override
  public Disposable start() {
    return tracker.start(activity);
  }

  @Override
  public Mono<Void> prune(Instant cutoff) {
    return platform.database().update("DELETE FROM alert WHERE cleared_at < $1", cutoff);
  }
}
