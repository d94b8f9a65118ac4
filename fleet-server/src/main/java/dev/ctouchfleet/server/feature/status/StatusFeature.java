package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.line.LineObserver;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.cluster.FencedTransport;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import java.time.Duration;
import java.time.Instant;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** The lines to this node's displays, and what is known of every display in the fleet. */
public final class StatusFeature implements Feature {
  private final Platform platform;
  private final AddressGuard guard;
  private final Lines lines;
  private final SiteMemory memory;
  private final DrivenDisplays driven;
  private final FleetMirror mirror;
  private final PollScheduler polls;
  private final FleetStatus statuses;
  private final StatusHistory history;
  private final StatusRecorder recorder;
  private final DisplayViews views;
  private volatile LineObserver observer = new LineObserver() {};

  public StatusFeature(Platform platform) {
    this.platform = platform;
    ConfigStore config = platform.config();
    Coordinator coordinator = platform.coordinator();
    Environment env = platform.env();
    Duration pollInterval = platform.settings().get(ServerSettings.POLL_INTERVAL);
    guard = new AddressGuard(env.transport(), config, coordinator);
    FencedTransport fence = new FencedTransport(guard, env.waker(), coordinator::drives);
    lines =
        Lines.over(fence)
            .waker(fence)
            .scheduler(env.lines())
            .observer(new Forwarding())
            .powerOnSpacing(platform.settings().get(ServerSettings.POWER_ON_SPACING))
            .pollInterval(pollInterval)
            .build();
    memory = new SiteMemory(platform);
    driven = new DrivenDisplays(lines, memory, config, coordinator, env);
    polls = new PollScheduler(driven, env, pollInterval);
    mirror = new FleetMirror(platform);
    statuses = new FleetStatus(driven, memory, mirror, platform);
    history = new StatusHistory(platform.database());
    recorder = new StatusRecorder(driven, memory, platform);
    views = new DisplayViews(config, statuses, guard, env);
  }

  public Lines lines() {
    return lines;
  }

  public DrivenDisplays driven() {
    return driven;
  }

  public PollScheduler polls() {
    return polls;
  }

  public FleetStatus statuses() {
    return statuses;
  }

  public StatusHistory history() {
    return history;
  }

  public DisplayViews views() {
    return views;
  }

  /** Sets the one observer of all lines. */
  public void observeLines(LineObserver value) {
    observer = value;
  }

  @Override
  public void addRoutes(Routes routes) {
    new DisplayRoutes(platform.config(), views, driven).register(routes);
    new TimelineRoutes(platform.config(), history, statuses, platform.env()).register(routes);
  }

  @Override
  public Disposable listen() {
    return Disposables.composite(
        driven.start(),
        polls.start(),
        recorder.start(),
        memory.start(driven.updates()),
        mirror.start(),
        platform.config().changes().subscribe(guard::forgetRemoved));
  }

  @Override
  public Mono<Void> takeOver() {
    return recorder.takeOver().then(Mono.defer(memory::recallSite)).then(drive(true));
  }

  @Override
  public Mono<Void> letGo() {
    return drive(false);
  }

  @Override
  public Mono<Void> prune(Instant cutoff) {
    return history.prune(cutoff);
  }

  /** Hears out the request on each line. */
  @Override
  public Mono<Void> stop() {
    return lines.closeGracefully().then(recorder.flush());
  }

  private Mono<Void> drive(boolean driving) {
    return Mono.<Void>fromRunnable(
            () -> {
              driven.drive(driving);
              recorder.hasWholeSite(driving);
            })
        .subscribeOn(platform.env().blocking());
  }

  private final class Forwarding implements LineObserver {
    @Override
    public void answered(Duration replyTime) {
      observer.answered(replyTime);
    }

    @Override
    public void timedOut() {
      observer.timedOut();
    }
  }
}
