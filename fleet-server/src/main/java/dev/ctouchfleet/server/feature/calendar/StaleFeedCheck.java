package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertCheck;
import dev.ctouchfleet.server.feature.alert.AlertFinding;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Instant;
import java.util.List;
import reactor.core.publisher.Flux;

/** Finds the subscribed calendars that have failed to refresh for two days. */
final class StaleFeedCheck implements AlertCheck {
  @Override
  public Flux<AlertFinding> findings(Configuration config, List<Alert> open, Instant now) {
    return Flux.fromIterable(config.all(Calendar.class))
        .flatMapIterable(calendar -> FeedStatus.of(calendar, config).stream().toList())
        .filter(FeedStatus::isStale)
        .map(
            status ->
                new AlertFinding(
                    Alert.Cause.CALENDAR_STALE,
                    status.id(),
                    "calendar \"%s\" has not been refreshed for two days or more, and keeps the days that it had: %s"
                        .formatted(status.id(), status.failure())));
  }
}
