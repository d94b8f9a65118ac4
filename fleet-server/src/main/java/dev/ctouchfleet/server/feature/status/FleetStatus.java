package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.status.StateTable.Stored;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.store.Database;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Answers for any display in the fleet. Those that another node drives are read from the database,
 * and only for somebody who asks or watches.
 */
public final class FleetStatus {
  /** Up to this many displays are read by themselves, and nothing is kept of them. */
  private static final int FEW = 100;

  /** So that a burst of announcements makes one look. */
  private static final Duration GATHER = Duration.ofMillis(100);

  private record SomeRows(Map<String, Stored> byDisplay, boolean wereRead)
      implements DisplayStates.Rows {
    @Override
    public Optional<Stored> of(String display) {
      return Optional.ofNullable(byDisplay.get(display));
    }

    @Override
    public boolean areCurrent(String site) {
      return wereRead;
    }
  }

  private final DrivenDisplays driven;
  private final SiteMemory memory;
  private final FleetMirror mirror;
  private final Database database;
  private final Coordinator coordinator;
  private final Environment env;
  private final DisplayStates firstHand;

  FleetStatus(DrivenDisplays driven, SiteMemory memory, FleetMirror mirror, Platform platform) {
    this.driven = driven;
    this.memory = memory;
    this.mirror = mirror;
    this.database = platform.database();
    this.coordinator = platform.coordinator();
    this.env = platform.env();
    this.firstHand = with(new SomeRows(Map.of(), coordinator.isAlone()));
  }

  /** The displays that this node drives; all others are unknown. */
  public DisplayStates firstHand() {
    return firstHand;
  }

  /** These displays as of now, or a 503 if other nodes' cannot be read. */
  public Mono<DisplayStates> read(Collection<DisplayEntry> displays) {
    return Mono.defer(
        () -> {
          List<String> elsewhere =
              coordinator.isAlone()
                  ? List.of()
                  : displays.stream()
                      .map(DisplayEntry::id)
                      .filter(id -> driven.state(id).isEmpty())
                      .limit(FEW + 1)
                      .toList();
          return elsewhere.isEmpty()
              ? Mono.just(firstHand)
              : (elsewhere.size() > FEW ? readAll() : readFew(elsewhere)).publishOn(env.blocking());
        });
  }

  /** The same, where what cannot be read is unknown. */
  public Mono<DisplayStates> readOrUnknown(Collection<DisplayEntry> displays) {
    return read(displays).onErrorReturn(Problem.class, firstHand);
  }

  /** Whether no node is known to drive a display's site. */
  public boolean isUnwatched(DisplayEntry display) {
    return coordinator.vacancy(coordinator.siteFor(display.site())).isPresent();
  }

  /** Brings {@link #watched} up to date, as far as the database allows. */
  Mono<Void> catchUp() {
    return coordinator.isAlone() ? Mono.empty() : mirror.catchUp().onErrorComplete();
  }

  /** Every display, kept up from a {@link #catchUp} for as long as somebody watches. */
  DisplayStates watched() {
    return coordinator.isAlone() ? firstHand : with(mirror);
  }

  /** The id of each display whose state has changed. Other sites are followed until it is left. */
  Flux<String> watch() {
    Mono<String> following =
        coordinator
            .news(Coordinator.Topic.STATUS)
            .onBackpressureLatest()
            .concatMap(news -> catchUp().then(Mono.delay(GATHER, env.timers())), 0)
            .then(Mono.empty());
    return Flux.merge(
        Integer.MAX_VALUE,
        driven.updates().map(DrivenDisplays.Update::display),
        driven.released(),
        mirror.changes().filter(id -> driven.state(id).isEmpty()),
        following);
  }

  private Mono<DisplayStates> readAll() {
    return mirror.catchUp().thenReturn(with(mirror));
  }

  private Mono<DisplayStates> readFew(List<String> displays) {
    return coordinator
        .whileInTouch(
            database.query(sql -> StateTable.of(sql, displays).collectMap(Stored::display)))
        .map(found -> with(new SomeRows(found, true)));
  }

  private DisplayStates with(DisplayStates.Rows rows) {
    return new DisplayStates(driven, memory, coordinator, rows);
  }
}
