package dev.ctouchfleet.server.feature.metrics;

import dev.ctouchfleet.protocol.line.LineObserver;
import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.alert.AlertTracker;
import dev.ctouchfleet.server.feature.channel.ChannelFeature;
import dev.ctouchfleet.server.feature.channel.ChannelHealth;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.job.Jobs;
import dev.ctouchfleet.server.feature.schedule.ScheduleFeature;
import dev.ctouchfleet.server.feature.status.DrivenDisplays;
import dev.ctouchfleet.server.feature.status.FleetStatus;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.store.Database;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * {@code GET /metrics}. Micrometer is loaded a little after the start, or by the first request;
 * what happens before that waits for it.
 */
public final class MetricsFeature implements Feature, LineObserver {
  private static final Duration AFTER_START = Duration.ofSeconds(5);
  private static final int MOST_EARLY = 200_000;

  /** What is measured, besides the lines. */
  record Sources(
      ConfigStore config,
      FleetStatus statuses,
      DrivenDisplays fleet,
      Jobs jobs,
      AlertTracker alerts,
      ChannelHealth channels,
      Database database,
      Coordinator coordinator) {}

  private final Environment env;
  private final List<Consumer<Meters>> early = new ArrayList<>();
  private final Mono<Meters> load;
  private final Flux<Duration> lags;
  private final Jobs jobs;
  private volatile @Nullable Meters loaded;

  public MetricsFeature(
      Platform platform,
      StatusFeature status,
      JobFeature jobs,
      ChannelFeature channels,
      AlertFeature alerts,
      ScheduleFeature schedules) {
    this.env = platform.env();
    this.lags = schedules.lags();
    this.jobs = jobs.jobs();
    Sources sources =
        new Sources(
            platform.config(),
            status.statuses(),
            status.driven(),
            jobs.jobs(),
            alerts.tracker(),
            channels.health(),
            platform.database(),
            platform.coordinator());
    load =
        Mono.fromSupplier(() -> new Meters(sources))
            .subscribeOn(env.blocking())
            .doOnNext(this::catchUp)
            .cache();
    status.observeLines(this);
  }

  @Override
  public void addRoutes(Routes routes) {
    routes
        .root("GET /metrics", Role.VIEWER)
        .to(
            call ->
                load.flatMap(Meters::scrape)
                    .map(
                        text ->
                            Response.bytes(
                                200,
                                "text/plain; version=0.0.4; charset=utf-8",
                                text.getBytes(StandardCharsets.UTF_8))));
  }

  @Override
  public Disposable listen() {
    return Disposables.composite(
        load.delaySubscription(AFTER_START, env.timers()).subscribe(),
        lags.subscribe(lag -> record(meters -> meters.started(lag))),
        jobs.updates()
            .filter(Job::isFinished)
            .subscribe(job -> record(meters -> meters.finished(job))));
  }

  @Override
  public void answered(Duration replyTime) {
    record(meters -> meters.answered(replyTime));
  }

  @Override
  public void timedOut() {
    record(Meters::timedOut);
  }

  private void record(Consumer<Meters> event) {
    Meters meters = loaded;
    if (meters != null) {
      event.accept(meters);
    } else {
      keep(event);
    }
  }

  private synchronized void keep(Consumer<Meters> event) {
    if (loaded != null) {
      record(event);
    } else if (early.size() < MOST_EARLY) {
      early.add(event);
    }
  }

  private synchronized void catchUp(Meters meters) {
    loaded = meters;
    early.forEach(this::record);
    early.clear();
  }
}
