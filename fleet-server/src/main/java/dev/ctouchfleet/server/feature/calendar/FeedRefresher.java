package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.EditResult;
import dev.ctouchfleet.server.platform.json.Words;
import dev.ctouchfleet.server.platform.outbound.OutboundClient;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Keeps the copies of subscribed calendars fresh. A copy is only ever replaced by a good one. */
final class FeedRefresher {
  private static final Logger LOG = LoggerFactory.getLogger(FeedRefresher.class);
  private static final ConfigStore.Editor EDITOR = ConfigStore.Editor.named("calendar feed");
  private static final Duration BETWEEN_LOOKS = Duration.ofMinutes(10);

  /** Lets a request that has just fetched a new feed record that it did. */
  private static final Duration SETTLE = Duration.ofSeconds(2);

  private final ConfigStore config;
  private final OutboundClient web;
  private final Coordinator coordinator;
  private final Environment env;
  private final CalendarViews views;

  FeedRefresher(Platform platform, CalendarViews views) {
    this.config = platform.config();
    this.web = platform.outbound();
    this.coordinator = platform.coordinator();
    this.env = platform.env();
    this.views = views;
  }

  Disposable start() {
    return new BackgroundLoop("Refreshing calendars", env, this::pass).start(config.changes());
  }

  /** What a calendar's feed holds now, or a 502 that says why not. Nothing is stored. */
  Mono<IcsCopy> fetch(Calendar calendar) {
    return calendar.subscription().orElseThrow().fetch(web, file -> views.copy(file, calendar));
  }

  /** Fetches and stores. A failure is recorded too, and then passed on. */
  Mono<EditResult> refresh(Calendar calendar, ConfigStore.Editor editor) {
    return fetch(calendar)
        .flatMap(
            copy ->
                editLatest(
                    calendar, editor, (edit, latest) -> adopt(edit, latest, copy, editor.force())))
        .onErrorResume(
            Subscription::isFailure,
            failure -> recordFailure(calendar, failure).then(Mono.error(failure)));
  }

  Mono<EditResult> record(Calendar calendar, FeedStatus status) {
    return editLatest(calendar, EDITOR, (edit, latest) -> edit.put(status));
  }

  private Mono<Duration> pass() {
    Configuration now = config.current();
    if (subscribed(now).isEmpty() && now.all(FeedStatus.class).isEmpty()) {
      return Mono.just(Duration.ofDays(1));
    }
    return Mono.delay(SETTLE, env.timers())
        .filter(settled -> coordinator.leads())
        .flatMap(settled -> forgetRemoved().then(refreshDue()))
        .thenReturn(BETWEEN_LOOKS);
  }

  private Mono<Void> refreshDue() {
    return Flux.fromIterable(subscribed(config.current()))
        .filter(
            calendar ->
                FeedStatus.of(calendar, config.current())
                    .map(status -> status.isDue(env.now()))
                    .orElse(true))
        .concatMap(calendar -> refresh(calendar, EDITOR).onErrorComplete(Subscription::isFailure))
        .then();
  }

  private Mono<Void> forgetRemoved() {
    return orphans(config.current()).isEmpty()
        ? Mono.empty()
        : config.edit(EDITOR, edit -> orphans(edit.before()).forEach(edit::remove)).then();
  }

  /** A publisher's mistake, or a link that has been withdrawn, often looks like a bare year. */
  private void adopt(ConfigEdit edit, Calendar old, IcsCopy copy, boolean force) {
    Calendar fresh = old.with(copy.events());
    CalendarYear before = views.year(old.withoutRanges(), edit.before());
    CalendarYear after = views.year(fresh.withoutRanges(), edit.before());
    if (!force && after.isFarShortOf(before)) {
      throw Subscription.failure(
          "the feed suddenly has %s off in the next year, where it had %d; if that is right, force a refresh"
              .formatted(Words.count(after.weekdaysOff(), "weekday"), before.weekdaysOff()));
    }
    edit.put(fresh).put(FeedStatus.fetched(fresh, env.now(), copy.warnings()));
  }

  private Mono<EditResult> recordFailure(Calendar calendar, Throwable failure) {
    String why = String.valueOf(failure.getMessage());
    if (FeedStatus.of(calendar, config.current()).map(FeedStatus::failure).isEmpty()) {
      LOG.warn("Calendar {} could not be refreshed, and keeps its days: {}", calendar.id(), why);
    }
    return editLatest(
        calendar,
        EDITOR,
        (edit, latest) -> edit.put(FeedStatus.failed(latest, edit.before(), env.now(), why)));
  }

  /**
   * Does nothing if the calendar was removed, or got another source, while it was being fetched.
   */
  private Mono<EditResult> editLatest(
      Calendar fetched, ConfigStore.Editor editor, BiConsumer<ConfigEdit, Calendar> change) {
    return config.edit(
        editor,
        edit ->
            edit.before()
                .find(Calendar.class, fetched.id())
                .filter(latest -> latest.subscription().equals(fetched.subscription()))
                .ifPresent(latest -> change.accept(edit, latest)));
  }

  private static List<Calendar> subscribed(Configuration config) {
    return config.all(Calendar.class).stream()
        .filter(calendar -> calendar.subscription().isPresent())
        .toList();
  }

  private static List<FeedStatus> orphans(Configuration config) {
    return config.all(FeedStatus.class).stream()
        .filter(
            status -> config.find(Calendar.class, status.id()).filter(status::isAbout).isEmpty())
        .toList();
  }
}
