package dev.ctouchfleet.server.feature.booking;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.server.feature.calendar.Subscription;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.hold.HoldPeriod;
import dev.ctouchfleet.server.feature.hold.HoldSource;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Ties a room's calendar to its displays.
 *
 * @param wake how long before each event they are switched on, if at all
 */
public record Booking(
    String id, Target target, Subscription feed, @Nullable Duration wake, boolean thenOff)
    implements HoldSource {
  private static final Duration OVERRUN = Duration.ofMinutes(10);

  /** Events that are at most this far apart keep the displays on in between. */
  private static final Duration SHORT_BREAK = Duration.ofMinutes(15);

  private static final Duration LONGEST_WAKE = Duration.ofHours(1);

  static DocumentKind<Booking> kind() {
    return new DocumentKind<>(Booking.class, "booking", "bookings", Booking::read);
  }

  private static Booking read(String id, JsonInput fields) {
    fields.fields("target", "url", "host", "wake", "then");
    return new Booking(
        id,
        Target.read(fields.get("target")),
        Subscription.read(fields).orElseThrow(() -> Problem.invalid("url", "is required")),
        fields.find("wake").map(field -> field.duration(LONGEST_WAKE)).orElse(null),
        Hold.readThenOff(fields));
  }

  /** One that names just the host keeps the address. */
  @Override
  public Booking replacing(Document earlier) {
    return earlier instanceof Booking old && feed.continues(old.feed)
        ? new Booking(id, target, old.feed, wake, thenOff)
        : this;
  }

  /** While the feed fails, its last copy still holds and wakes. A free event only holds. */
  @Override
  public List<HoldPeriod> periods(Configuration config) {
    BookedTimes times = BookedTimes.of(this, config).orElse(null);
    if (times == null) {
      return List.of();
    }
    List<HoldPeriod> periods = new ArrayList<>();
    for (Slot slot : times.slots()) {
      List<Instant> wakes =
          wake == null || slot.isAllDay() || slot.isFree()
              ? List.of()
              : List.of(slot.start().minus(wake));
      HoldPeriod next =
          period(
              wakes.isEmpty() ? slot.start() : wakes.get(0),
              slot.end().plus(OVERRUN),
              thenOff && !slot.isFree(),
              wakes,
              times);
      HoldPeriod last = periods.isEmpty() ? null : periods.get(periods.size() - 1);
      if (last != null
          && (!next.from().isAfter(last.until())
              || !slot.start().isAfter(last.until().minus(OVERRUN).plus(SHORT_BREAK)))) {
        periods.set(
            periods.size() - 1,
            period(
                Collections.min(List.of(last.from(), next.from())),
                Collections.max(List.of(last.until(), next.until())),
                last.thenOff() || next.thenOff(),
                Stream.concat(last.wakes().stream(), wakes.stream()).distinct().toList(),
                times));
      } else {
        periods.add(next);
      }
    }
    return periods;
  }

  @Override
  public String label() {
    return "booking \"" + id + "\"";
  }

  @Override
  public ObjectNode toStoredJson() {
    return toJson(true);
  }

  @Override
  public ObjectNode toExportedJson() {
    return toJson(false);
  }

  @Override
  public ObjectNode toJson() {
    return Json.object().put("id", id).setAll(toJson(false));
  }

  private HoldPeriod period(
      Instant from, Instant until, boolean off, List<Instant> wakes, BookedTimes times) {
    return new HoldPeriod(
        Origin.BOOKING,
        id,
        from,
        until,
        "the room is booked",
        true,
        off,
        times.failure() != null,
        wakes);
  }

  private ObjectNode toJson(boolean withSecret) {
    ObjectNode json = feed.addTo(Json.object().set("target", target.toJson()), withSecret);
    Json.putIfPresent(json, "wake", wake == null ? null : Durations.format(wake));
    return Json.putIfPresent(json, "then", thenOff ? "off" : null);
  }
}
