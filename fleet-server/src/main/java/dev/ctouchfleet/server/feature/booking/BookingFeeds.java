package dev.ctouchfleet.server.feature.booking;

import dev.ctouchfleet.server.feature.calendar.IcsFile;
import dev.ctouchfleet.server.feature.calendar.Subscription;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Fetches the rooms' feeds, on the one node that leads. A copy is only ever replaced by a good one.
 */
final class BookingFeeds {
  private static final Logger LOG = LoggerFactory.getLogger(BookingFeeds.class);
  private static final ConfigStore.Editor EDITOR = ConfigStore.Editor.named("booking feed");
  private static final Duration EVERY = Duration.ofMinutes(5);
  private static final Duration LONGEST_CATCH_UP = Duration.ofSeconds(5);
  private static final int AT_ONCE = 4;

  /** What a feed held. */
  record Copy(BookedTimes times, boolean isEmpty) {}

  private record Try(Subscription feed, long atMillis) {}

  private final Platform platform;
  private final ConfigStore config;
  private final Environment env;
  private final Map<String, Try> tries = new ConcurrentHashMap<>();
  private volatile boolean behind;

  BookingFeeds(Platform platform) {
    this.platform = platform;
    this.config = platform.config();
    this.env = platform.env();
  }

  /** Notes whether the server was down for so long that a fetch was missed. */
  Mono<Void> load() {
    return platform
        .coordinator()
        .lastDriven()
        .doOnNext(last -> behind = last.plus(EVERY).isBefore(env.now()))
        .then();
  }

  /**
   * Rooms may have been booked in that time, so their feeds go before any power-off that is owed.
   * One that is slow is not called off, but counts as failing until it has been fetched.
   */
  Mono<Void> catchUp() {
    List<Booking> bookings = behind ? config.current().all(Booking.class) : List.of();
    behind = false;
    return Flux.fromIterable(bookings)
        .flatMap(booking -> refresh(booking).onErrorComplete().thenReturn(booking).cache(), AT_ONCE)
        .take(LONGEST_CATCH_UP, env.timers())
        .collectList()
        .flatMapMany(done -> Flux.fromIterable(bookings).filter(one -> !done.contains(one)))
        .doOnNext(slow -> tries.remove(slow.id()))
        .concatMap(slow -> noteFailure(slow, "the feed has not answered since the server started"))
        .onErrorComplete(Problem.class)
        .then();
  }

  Disposable start() {
    return new BackgroundLoop("Refreshing bookings", env, this::pass).start(config.changes());
  }

  /** What a feed holds now, or a 502 that says why not. Nothing is stored. */
  Mono<Copy> fetch(Booking booking) {
    return booking
        .feed()
        .fetch(platform.outbound(), file -> read(file, booking))
        .doOnSubscribe(started -> tries.put(booking.id(), new Try(booking.feed(), millis())));
  }

  /** Fetches and stores. A failure is recorded too, and then passed on. */
  Mono<Void> refresh(Booking booking) {
    return fetch(booking)
        .flatMap(
            copy ->
                copy.isEmpty() && known(booking).hasAnyAfter(env.now().minus(Duration.ofHours(1)))
                    ? Mono.error(
                        Subscription.failure(
                            "the feed is suddenly empty; if that is right, save the booking again"))
                    : store(booking, copy.times()))
        .onErrorResume(
            Subscription::isFailure,
            failure ->
                noteFailure(booking, String.valueOf(failure.getMessage()))
                    .then(Mono.error(failure)));
  }

  private Mono<Duration> pass() {
    List<Booking> bookings = config.current().all(Booking.class);
    tries.keySet().removeIf(id -> config.current().find(Booking.class, id).isEmpty());
    if (!platform.coordinator().leads()) {
      return Mono.just(Duration.ofMinutes(1));
    }
    return Flux.fromIterable(bookings)
        .filter(booking -> millisToWait(booking) <= 0)
        .flatMap(booking -> refresh(booking).onErrorComplete(Subscription::isFailure), AT_ONCE)
        .then(Mono.defer(this::forgetRemoved))
        .then(
            Mono.fromSupplier(
                () ->
                    Duration.ofMillis(
                        Math.max(
                            1_000,
                            bookings.stream()
                                .mapToLong(this::millisToWait)
                                .min()
                                .orElse(Duration.ofDays(1).toMillis())))));
  }

  private long millisToWait(Booking booking) {
    Try last = tries.get(booking.id());
    return last == null || !last.feed().equals(booking.feed())
        ? 0
        : last.atMillis() + EVERY.toMillis() - millis();
  }

  /** The reader's complaints name events, which must not be stored. */
  private Copy read(byte[] bytes, Booking booking) {
    try {
      IcsFile file = new IcsFile(bytes, Duration.ZERO);
      return new Copy(known(booking).fetched(file, env.now(), platform.zone()), file.isEmpty());
    } catch (Problem unusable) {
      throw Subscription.failure(unusable.detail().replaceFirst("(?s)\".*", "…"));
    }
  }

  private Mono<Void> noteFailure(Booking booking, String why) {
    if (known(booking).failure() == null) {
      LOG.warn("Booking {} could not be refreshed, and keeps its times: {}", booking.id(), why);
    }
    return store(booking, known(booking).failed(why, env.now()));
  }

  /** Does nothing if the booking was removed, or got another feed, while it was being fetched. */
  private Mono<Void> store(Booking booking, BookedTimes times) {
    if (BookedTimes.of(booking, config.current()).equals(Optional.of(times))) {
      return Mono.empty();
    }
    return config
        .edit(
            EDITOR,
            edit ->
                edit.before()
                    .find(Booking.class, booking.id())
                    .filter(latest -> latest.feed().equals(booking.feed()))
                    .ifPresent(latest -> edit.put(times)))
        .then();
  }

  private Mono<Void> forgetRemoved() {
    return orphans(config.current()).isEmpty()
        ? Mono.empty()
        : config.edit(EDITOR, edit -> orphans(edit.before()).forEach(edit::remove)).then();
  }

  private BookedTimes known(Booking booking) {
    return BookedTimes.of(booking, config.current())
        .orElseGet(() -> BookedTimes.none(booking.id()));
  }

  private long millis() {
    return TimeUnit.NANOSECONDS.toMillis(env.timers().now(TimeUnit.NANOSECONDS));
  }

  private static List<BookedTimes> orphans(Configuration config) {
    return config.all(BookedTimes.class).stream()
        .filter(times -> config.find(Booking.class, times.id()).isEmpty())
        .toList();
  }
}
