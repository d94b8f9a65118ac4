package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.status.StateTable.Stored;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * What this node remembers of its own site's displays beyond their present state: what was stored
 * before it took them up, when it last saw each, and how long each has been on.
 */
final class SiteMemory {
  private final Database database;
  private final ConfigStore config;
  private final Coordinator coordinator;
  private final Environment env;
  private final Map<String, Stored> stored = new ConcurrentHashMap<>();
  private final Map<String, Instant> sightings = new ConcurrentHashMap<>();
  private final Map<String, TimeOn> timesOn = new ConcurrentHashMap<>();

  SiteMemory(Platform platform) {
    this.database = platform.database();
    this.config = platform.config();
    this.coordinator = platform.coordinator();
    this.env = platform.env();
  }

  Disposable start(Flux<DrivenDisplays.Update> updates) {
    return Disposables.composite(
        config.changes().subscribe(this::forgetDeparted), updates.subscribe(this::note));
  }

  /** Reads what is stored of the whole site, also of displays that another site's node had last. */
  Mono<Void> recallSite() {
    return database
        .query(
            sql ->
                StateTable.since(sql, coordinator.site(), 0)
                    .doOnNext(row -> stored.put(row.display(), row))
                    .map(Stored::display)
                    .collect(Collectors.toSet()))
        .flatMap(found -> recall(ownExcept(found)));
  }

  /** Reads what is stored of displays that this node is about to take up. */
  Mono<Void> recall(Collection<String> displays) {
    return displays.isEmpty()
        ? Mono.empty()
        : database.query(
            sql ->
                StateTable.of(sql, displays)
                    .doOnNext(row -> stored.put(row.display(), row))
                    .then());
  }

  /** What was last stored of a display, unless its address or set ID has changed since. */
  DisplayState storedAt(String id, DisplaySpec spec) {
    return Optional.ofNullable(stored.get(id))
        .filter(
            row ->
                row.answeredAt() == null || row.answeredAt().equals(DrivenDisplays.placeOf(spec)))
        .map(Stored::state)
        .orElse(DisplayState.UNKNOWN);
  }

  /** The latest of what this node noted, what it recalled and {@code otherwise}. */
  @Nullable Instant lastSeen(String id, @Nullable Instant otherwise) {
    Stored row = stored.get(id);
    return Stream.of(sightings.get(id), row == null ? null : row.state().lastSeen(), otherwise)
        .filter(Objects::nonNull)
        .max(Comparator.naturalOrder())
        .orElse(null);
  }

  /** For a display that has not answered since it was attached, which an edit does anew. */
  DisplayState withLastSeen(String id, DisplayState state) {
    return state.lastSeen() != null
        ? state
        : new DisplayState(state.status(), state.detail(), lastSeen(id, null), state.readings());
  }

  Optional<Instant> onSince(String id) {
    return Optional.ofNullable(timesOn.get(id))
        .flatMap(on -> on.length(ticks()))
        .map(length -> env.now().minus(length).truncatedTo(ChronoUnit.MILLIS));
  }

  private List<String> ownExcept(Set<String> found) {
    return Inventory.of(config.current()).all().stream()
        .filter(display -> coordinator.isOwn(display.site()) && !found.contains(display.id()))
        .map(DisplayEntry::id)
        .toList();
  }

  private Duration ticks() {
    return Duration.ofNanos(env.timers().now(TimeUnit.NANOSECONDS));
  }

  private void note(DrivenDisplays.Update update) {
    boolean isDeadInStandby =
        Inventory.of(config.current())
            .find(update.display())
            .filter(display -> display.spec().isDeadInStandby())
            .isPresent();
    timesOn.compute(
        update.display(),
        (id, before) -> TimeOn.after(before, update.state().status(), isDeadInStandby, ticks()));
    Instant lastSeen = update.state().lastSeen();
    if (lastSeen != null) {
      sightings.put(update.display(), lastSeen);
    }
  }

  private void forgetDeparted(Configuration next) {
    Predicate<String> departed =
        id ->
            Inventory.of(next)
                .find(id)
                .filter(display -> coordinator.isOwn(display.site()))
                .isEmpty();
    stored.keySet().removeIf(departed);
    sightings.keySet().removeIf(departed);
    timesOn.keySet().removeIf(departed);
  }
}
