package dev.ctouchfleet.server.feature.booking;

import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertCheck;
import dev.ctouchfleet.server.feature.alert.AlertFinding;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Flux;

/** Finds the rooms whose events may not all be known. */
final class BookingCheck implements AlertCheck {
  /** A meeting that was booked since the last good copy is not known, and could be cut off. */
  private static final Duration STALE_AFTER = Duration.ofHours(2);

  @Override
  public Flux<AlertFinding> findings(Configuration config, List<Alert> open, Instant now) {
    List<AlertFinding> findings = new ArrayList<>();
    for (BookedTimes times : config.all(BookedTimes.class)) {
      String subject = "booking " + times.id();
      if (times.failingSince() != null && now.isAfter(times.failingSince().plus(STALE_AFTER))) {
        findings.add(
            new AlertFinding(
                Alert.Cause.CALENDAR_STALE,
                subject,
                "booking \"%s\" has not been refreshed for two hours or more, so new events are not known: %s"
                    .formatted(times.id(), times.failure())));
      }
      if (times.doubt() != null) {
        findings.add(
            new AlertFinding(
                Alert.Cause.BOOKING_UNCLEAR,
                subject,
                "booking \"%s\": %s".formatted(times.id(), times.doubt())));
      }
    }
    return Flux.fromIterable(findings);
  }
}
