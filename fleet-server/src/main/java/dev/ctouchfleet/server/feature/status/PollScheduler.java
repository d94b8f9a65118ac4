package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads every display once per interval, spread evenly, and at once when it is new or has come on.
 */
public final class PollScheduler {
  private static final Set<Setting> ALWAYS =
      Collections.unmodifiableSet(EnumSet.of(Setting.VOLUME, Setting.MUTE, Setting.INPUT));

  /** Displays are polled in groups: with five times as many, waking up doubles the cost. */
  private static final int MOST_SLOTS = 10;

  private static final Duration SHORTEST_SLOT = Duration.ofMillis(100);

  /** Longer than a poll of a display that answers. */
  private static final Duration CLEARANCE = Duration.ofMillis(400);

  private final DrivenDisplays fleet;
  private final Environment env;
  private final Duration interval;
  private volatile Function<String, Set<Setting>> watched = id -> Set.of();
  private final Map<String, Long> polledAtNanos = new ConcurrentHashMap<>();
  private volatile Instant clearFor = Instant.EPOCH;
  private final Set<String> on = ConcurrentHashMap.newKeySet();

  PollScheduler(DrivenDisplays fleet, Environment env, Duration interval) {
    this.fleet = fleet;
    this.env = env;
    this.interval = interval;
  }

  /** {@code settings} gives what must be read of a display besides the usual. */
  public void alsoRead(Function<String, Set<Setting>> settings) {
    watched = settings;
  }

  /** Puts off the polls that would be on the lines at that moment, until it has passed. */
  public void keepClear(Instant moment) {
    clearFor = moment;
  }

  public Disposable start() {
    long slots = Math.max(1, Math.min(MOST_SLOTS, interval.dividedBy(SHORTEST_SLOT)));
    return Disposables.composite(
        fleet.attached().subscribe(this::pollNow),
        Flux.interval(Duration.ofHours(6), env.timers())
            .subscribe(tick -> polledAtNanos.keySet().retainAll(fleet.ids())),
        fleet.updates().filter(this::cameOn).subscribe(update -> pollNow(update.display())),
        Flux.interval(interval.dividedBy(slots), env.timers())
            .onBackpressureDrop()
            .flatMap(tick -> untilClear().thenReturn(tick))
            .subscribe(
                tick ->
                    fleet.members().stream()
                        .filter(member -> member.turn() % slots == tick % slots)
                        .forEach(member -> pollNow(member.id()))));
  }

  /** Starts a poll, unless one is under way or another node drives the display. */
  public void pollNow(String id) {
    fleet
        .display(id)
        .ifPresent(
            display -> {
              polledAtNanos.put(id, nanos());
              display.poll(settingsOf(id)).subscribe();
            });
  }

  /** The same, unless it has been polled within {@code age}. */
  public void pollIfOlder(String id, Duration age) {
    Long last = polledAtNanos.get(id);
    if (last == null || nanos() - last >= age.toNanos()) {
      pollNow(id);
    }
  }

  private Mono<?> untilClear() {
    Duration ahead = Duration.between(env.now(), clearFor);
    return ahead.abs().compareTo(CLEARANCE) < 0
        ? Mono.delay(ahead.plus(CLEARANCE), env.timers())
        : Mono.empty();
  }

  private long nanos() {
    return env.timers().now(TimeUnit.NANOSECONDS);
  }

  private Set<Setting> settingsOf(String id) {
    Set<Setting> extra = watched.apply(id);
    if (ALWAYS.containsAll(extra)) {
      return ALWAYS;
    }
    Set<Setting> all = EnumSet.copyOf(ALWAYS);
    all.addAll(extra);
    return all;
  }

  private boolean cameOn(DrivenDisplays.Update update) {
    if (update.state().status() == Status.ON) {
      return on.add(update.display());
    }
    on.remove(update.display());
    return false;
  }
}
