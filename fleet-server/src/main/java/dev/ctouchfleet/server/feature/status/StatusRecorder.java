package dev.ctouchfleet.server.feature.status;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Stores changes of state in batches. While nothing changes, it writes nothing. */
final class StatusRecorder {
  private static final Logger LOG = LoggerFactory.getLogger(StatusRecorder.class);
  private static final Duration GATHER = Duration.ofMillis(500);
  private static final int MOST_UNSTORED = 100_000;

  /** A look at the clock that comes this much too late means that the server was not running. */
  private static final Duration SUSPENDED = Duration.ofSeconds(10);

  private record StatusChange(String display, Instant at, Status status) {}

  private final DrivenDisplays fleet;
  private final SiteMemory memory;
  private final Database database;
  private final ConfigStore config;
  private final Coordinator coordinator;
  private final Environment env;
  private final BackgroundLoop loop;
  private final Duration lookEvery;
  private @Nullable Instant lastLook;

  /** The time from which the clock last skipped ahead. */
  private Instant skippedFrom = Instant.MAX;

  /** Stored changes after this are from a clock that ran ahead, and has been set right. */
  private @Nullable Instant falseAfter;

  /** Whether every display of the site has been taken up, and so has had a state noted. */
  private boolean hasWholeSite;

  private final Map<String, Status> lastStatus = new HashMap<>();
  private final Map<String, DisplayState> unstored = new HashMap<>();
  private final Deque<StatusChange> unstoredChanges = new ArrayDeque<>();

  StatusRecorder(DrivenDisplays fleet, SiteMemory memory, Platform platform) {
    Duration pollInterval = platform.settings().get(ServerSettings.POLL_INTERVAL);
    this.lookEvery = Duration.ofSeconds(Math.max(1, Math.min(60, pollInterval.toSeconds())));
    this.fleet = fleet;
    this.memory = memory;
    this.database = platform.database();
    this.config = platform.config();
    this.coordinator = platform.coordinator();
    this.env = platform.env();
    this.loop =
        new BackgroundLoop(
            "Storing statuses",
            env,
            () -> Mono.delay(GATHER, env.timers()).then(Mono.defer(this::flushIfThereIsRoom)));
  }

  Disposable start() {
    return Disposables.composite(
        config.changes().subscribe(this::forgetRemoved),
        Flux.interval(lookEvery, env.timers()).subscribe(tick -> noteSuspension()),
        loop.start(fleet.updates().filter(this::note)));
  }

  /** Records that nothing was known of this site's displays since it was last driven. */
  Mono<Void> takeOver() {
    return coordinator
        .lastDriven()
        .defaultIfEmpty(env.now())
        .flatMap(
            since ->
                database.transaction(
                    sql ->
                        sql.update(
                                "INSERT INTO site (name, alive_at, state_version) SELECT CAST($1 AS VARCHAR), 0, 0 WHERE NOT EXISTS (SELECT 1 FROM site WHERE name = $1)",
                                coordinator.site())
                            .then(
                                sql.update(
                                    """
                    INSERT INTO status_change (display_id, changed_at, status)
                    SELECT c.display_id, GREATEST(MAX(c.changed_at), CAST($1 AS BIGINT)), 'unknown'
                    FROM display_state s JOIN status_change c ON c.display_id = s.display_id
                    WHERE s.site = $2 GROUP BY c.display_id
                    """,
                                    since,
                                    coordinator.site()))))
        .doOnSuccess(rows -> forgetAll())
        .then();
  }

  /** Once it has, the next write leaves nothing of a forerunner's, and other nodes may read. */
  synchronized void hasWholeSite(boolean value) {
    hasWholeSite = value;
    loop.poke();
  }

  /** On a full disk, the last room is left to schedules. */
  private Mono<Duration> flushIfThereIsRoom() {
    return database.reserve().isInUse()
        ? Mono.just(Duration.ofSeconds(10))
        : flush().thenReturn(Duration.ofDays(1));
  }

  /** Stores what is waiting. What cannot be stored keeps waiting. */
  Mono<Void> flush() {
    return Mono.defer(
        () -> {
          Map<String, DisplayState> states;
          List<StatusChange> changes;
          boolean settles;
          synchronized (this) {
            settles = hasWholeSite;
            states = Map.copyOf(unstored);
            changes = List.copyOf(unstoredChanges);
          }
          if (!coordinator.drives()) {
            return Mono.empty();
          }
          return store(states, changes)
              .then(settles ? Mono.fromRunnable(coordinator::settle) : Mono.empty());
        });
  }

  private Mono<Void> store(Map<String, DisplayState> states, List<StatusChange> changes) {
    if (states.isEmpty() && changes.isEmpty()) {
      return Mono.empty();
    }
    return database.transaction(
        sql -> {
          sql.afterCommit(() -> stored(states, changes));
          return deleteFalse(sql).then(write(sql, states, changes));
        });
  }

  private Mono<Void> write(Sql sql, Map<String, DisplayState> states, List<StatusChange> changes) {
    String site = coordinator.site();
    return StateTable.save(
            sql,
            site,
            states.entrySet().stream()
                .map(state -> rowOf(state.getKey(), state.getValue()))
                .toList())
        .then(
            sql.insertAll(
                "status_change (display_id, changed_at, status)",
                changes,
                change -> Sql.row(change.display(), change.at(), change.status())))
        .then(coordinator.announce(sql, Coordinator.Topic.STATUS, site));
  }

  private StateTable.Stored rowOf(String id, DisplayState state) {
    String answeredAt =
        fleet
            .display(id)
            .map(
                display ->
                    display.state().lastSeen() == null
                        ? ""
                        : DrivenDisplays.placeOf(display.spec()))
            .orElse(null);
    return new StateTable.Stored(
        id, coordinator.site(), memory.withLastSeen(id, state), answeredAt, memory.onSince(id));
  }

  /**
   * Whether there is something to store. A value, unlike a status, is stored only for other nodes.
   */
  private synchronized boolean note(DrivenDisplays.Update update) {
    noteSuspension();
    Status status = update.state().status();
    Status before = requireNonNullElse(lastStatus.put(update.display(), status), Status.UNKNOWN);
    if (before == status && coordinator.isAlone()) {
      return false;
    }
    unstored.put(update.display(), update.state());
    if (before == status) {
      return true;
    }
    if (unstoredChanges.size() < MOST_UNSTORED) {
      unstoredChanges.add(new StatusChange(update.display(), env.now(), status));
    }
    if (status == Status.UNREACHABLE) {
      LOG.warn("{} is unreachable: {}", update.display(), update.state().detail());
    } else if (before == Status.UNREACHABLE && status != Status.WAKING) {
      LOG.info("{} is no longer unreachable", update.display());
    }
    return true;
  }

  /** Nothing is known of the time that the machine slept, or that the clock skipped. */
  private synchronized void noteSuspension() {
    Instant now = env.now();
    Instant before = requireNonNullElse(lastLook, now);
    lastLook = now;
    if (now.isAfter(before.plus(lookEvery).plus(SUSPENDED))) {
      skippedFrom = before;
      noteAll(before, status -> Status.UNKNOWN);
      noteAll(now, status -> status);
    } else if (now.isBefore(before.minus(SUSPENDED)) && now.isAfter(skippedFrom)) {
      falseAfter = now;
      unstoredChanges.removeIf(change -> change.at().isAfter(now));
      noteAll(now, status -> status);
    }
  }

  private void noteAll(Instant at, UnaryOperator<Status> recorded) {
    lastStatus.forEach(
        (display, status) -> {
          if (status != Status.UNKNOWN && unstoredChanges.size() < MOST_UNSTORED) {
            unstoredChanges.add(new StatusChange(display, at, recorded.apply(status)));
          }
        });
    loop.poke();
  }

  private synchronized Mono<?> deleteFalse(Sql sql) {
    Instant after = falseAfter;
    if (after == null) {
      return Mono.empty();
    }
    sql.afterCommit(this::deletedFalse);
    return sql.updateIn(
        "DELETE FROM status_change WHERE changed_at > $1 AND display_id IN",
        List.copyOf(lastStatus.keySet()),
        after);
  }

  private synchronized void deletedFalse() {
    falseAfter = null;
  }

  private synchronized void stored(Map<String, DisplayState> states, List<StatusChange> changes) {
    states.forEach(unstored::remove);
    changes.forEach(unstoredChanges::removeFirstOccurrence);
  }

  /** A display that is removed is not on for ever after, should its id come back. */
  private synchronized void forgetRemoved(Configuration next) {
    noteSuspension();
    for (String id : List.copyOf(lastStatus.keySet())) {
      if (Inventory.of(next)
          .find(id)
          .filter(display -> coordinator.isOwn(display.site()))
          .isEmpty()) {
        unstored.remove(id);
        if (lastStatus.remove(id) != Status.UNKNOWN && Inventory.of(next).find(id).isEmpty()) {
          unstoredChanges.add(new StatusChange(id, env.now(), Status.UNKNOWN));
          loop.poke();
        }
      }
    }
  }

  private synchronized void forgetAll() {
    lastStatus.clear();
    unstored.clear();
    unstoredChanges.clear();
  }
}
