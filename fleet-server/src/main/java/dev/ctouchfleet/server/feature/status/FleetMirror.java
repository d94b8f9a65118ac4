package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.status.StateTable.Stored;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * A copy of what every site's node has stored. It does nothing until it is asked to catch up, reads
 * only what is new to it, and empties itself when nobody has asked for a while.
 */
final class FleetMirror implements DisplayStates.Rows {
  /** Longer than the pauses of those that keep asking: reviews of alerts, and Prometheus. */
  private static final Duration LINGER = Duration.ofSeconds(90);

  private record SiteNews(String site, long version, List<Stored> rows) {}

  private final Database database;
  private final ConfigStore config;
  private final Coordinator coordinator;
  private final Environment env;
  private final BackgroundLoop loop;
  private final AtomicReference<Sinks.@Nullable Empty<Void>> asked = new AtomicReference<>();
  private final AtomicBoolean lostTouch = new AtomicBoolean();
  private final Notifier<String> changes = new Notifier<>();
  private final Map<String, Stored> rows = new ConcurrentHashMap<>();

  /** The sites that were settled at the last look, if that look succeeded. */
  private volatile Set<String> currentSites = Set.of();

  // Only passes of the loop touch these, and those never overlap.
  private final Map<String, Long> versions = new HashMap<>();
  private long keptUntil;

  FleetMirror(Platform platform) {
    this.database = platform.database();
    this.config = platform.config();
    this.coordinator = platform.coordinator();
    this.env = platform.env();
    this.loop = new BackgroundLoop("Reading other sites", env, this::pass);
    this.keptUntil = nanos();
  }

  Disposable start() {
    return Disposables.composite(
        config
            .changes()
            .subscribe(next -> rows.keySet().removeIf(id -> Inventory.of(next).find(id).isEmpty())),
        loop.start(coordinator.losses().doOnNext(loss -> lostTouch.set(true))));
  }

  /** Ends with a look that began after the subscription. Callers who wait together share one. */
  Mono<Void> catchUp() {
    return Mono.defer(
        () -> {
          Sinks.Empty<Void> look = asked.updateAndGet(next -> next == null ? Sinks.empty() : next);
          loop.poke();
          return look.asMono();
        });
  }

  /** The id of each display of which a look has brought news. */
  Flux<String> changes() {
    return changes.flux();
  }

  @Override
  public Optional<Stored> of(String display) {
    return Optional.ofNullable(rows.get(display));
  }

  @Override
  public boolean areCurrent(String site) {
    return currentSites.contains(site);
  }

  private Mono<Duration> pass() {
    if (lostTouch.getAndSet(false)) {
      distrust();
    }
    Sinks.Empty<Void> look = asked.getAndSet(null);
    if (look == null) {
      return Mono.just(emptyIfUnused());
    }
    Map<String, Long> known = Map.copyOf(versions);
    return coordinator
        .whileInTouch(database.query(sql -> newsSince(sql, known)))
        .publishOn(env.blocking())
        .doOnNext(this::adopt)
        .doOnError(error -> distrust())
        .doOnTerminate(() -> keptUntil = nanos() + LINGER.toNanos())
        .doOnSuccess(news -> look.tryEmitEmpty())
        .doOnError(look::tryEmitError)
        .onErrorComplete(Problem.class)
        .thenReturn(LINGER);
  }

  private static Mono<List<SiteNews>> newsSince(Sql sql, Map<String, Long> known) {
    return StateTable.versions(sql)
        .flatMapIterable(sites -> sites)
        .filter(site -> site.getValue() > known.getOrDefault(site.getKey(), 0L))
        .concatMap(
            site ->
                StateTable.since(sql, site.getKey(), known.getOrDefault(site.getKey(), 0L))
                    .collectList()
                    .map(found -> new SiteNews(site.getKey(), site.getValue(), found)))
        .collectList();
  }

  private void adopt(List<SiteNews> news) {
    for (SiteNews site : news) {
      versions.put(site.site(), site.version());
      for (Stored row : site.rows()) {
        rows.put(row.display(), row);
        changes.emit(row.display());
      }
    }
    setCurrent(coordinator.settledSites());
  }

  /** The database that comes back may be a replica whose versions are behind. */
  private void distrust() {
    versions.clear();
    setCurrent(Set.of());
  }

  private void setCurrent(Set<String> sites) {
    Set<String> before = currentSites;
    currentSites = sites;
    if (!before.equals(sites)) {
      for (DisplayEntry display : Inventory.of(config.current()).all()) {
        String site = coordinator.siteFor(display.site());
        if (before.contains(site) != sites.contains(site)) {
          changes.emit(display.id());
        }
      }
    }
  }

  private Duration emptyIfUnused() {
    long left = keptUntil - nanos();
    if (left > 0) {
      return Duration.ofNanos(left);
    }
    currentSites = Set.of();
    rows.clear();
    versions.clear();
    return Duration.ofDays(1);
  }

  private long nanos() {
    return env.timers().now(TimeUnit.NANOSECONDS);
  }
}
