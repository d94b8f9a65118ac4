package dev.ctouchfleet.server.feature.alert;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.platform.json.Json;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * One cause for concern, however many displays it is about.
 *
 * @param subject what it is about, such as a schedule or a site; empty where the cause has none
 */
public record Alert(
    long id,
    Cause cause,
    String subject,
    String text,
    SortedSet<String> displays,
    Instant raisedAt,
    @Nullable Instant clearedAt) {
  /** What can be wrong. Standby is not among them. */
  public enum Cause {
    BOOKING_UNCLEAR,
    CALENDAR_STALE,
    CHANNEL_FAILING,
    STILL_ON,
    NOT_ON,
    OUTAGE,
    NOT_SEEN,
    MISSED_RUN,
    POLICY_FAILING,
    SITE_DOWN,
    DISK_LOW,
    UNREADABLE
  }

  public static Set<String> displaysOf(List<Alert> alerts, Cause cause, String subject) {
    return alerts.stream()
        .filter(alert -> alert.cause() == cause && alert.subject().equals(subject))
        .flatMap(alert -> alert.displays().stream())
        .collect(Collectors.toSet());
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("id", id)
            .put("state", clearedAt == null ? "open" : "cleared")
            .put("cause", Names.of(cause))
            .put("subject", subject)
            .put("text", text)
            .set("displays", Json.texts(displays))
            .put("raisedAt", raisedAt.toString());
    return Json.putIfPresent(json, "clearedAt", clearedAt);
  }
}
