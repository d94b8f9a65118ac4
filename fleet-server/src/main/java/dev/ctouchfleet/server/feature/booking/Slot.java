package dev.ctouchfleet.server.feature.booking;

import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.server.feature.calendar.CalendarEvent;
import dev.ctouchfleet.server.feature.schedule.MorningLimit;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.Stream;

/**
 * One time that an event takes place.
 *
 * @param isFree whether its calendar shows the time as free, as for a reminder, or for a meeting
 *     that Outlook still lists after it was cancelled
 */
record Slot(Instant start, Instant end, boolean isAllDay, boolean isFree) {
  /** A note across whole days, such as "exam week", leaves out the nights. */
  static Stream<Slot> of(
      CalendarEvent.Occurrence event,
      boolean isFree,
      LocalDate first,
      LocalDate last,
      ZoneId zone) {
    boolean isAllDay =
        event.start().toLocalTime().equals(LocalTime.MIDNIGHT)
            && event.end().toLocalTime().equals(LocalTime.MIDNIGHT);
    if (!isAllDay || !isFree) {
      return Stream.of(new Slot(event.from(), event.until(), isAllDay, isFree));
    }
    return first
        .datesUntil(last.plusDays(1))
        .filter(
            day ->
                !day.isBefore(event.start().toLocalDate())
                    && day.isBefore(event.end().toLocalDate()))
        .map(
            day ->
                new Slot(
                    at(day.atTime(MorningLimit.TIME), zone),
                    at(day.plusDays(1).atStartOfDay(), zone),
                    true,
                    true));
  }

  /** For an event whose end is in doubt: it holds for the rest of its day, and switches nothing. */
  static Slot restOfDay(ZonedDateTime start) {
    return new Slot(
        start.toInstant(),
        at(start.toLocalDate().plusDays(1).atStartOfDay(), start.getZone()),
        false,
        true);
  }

  Slot asFree() {
    return new Slot(start, end, isAllDay, true);
  }

  static Slot parse(String text) {
    List<String> parts = List.of(text.split(" ", -1));
    if (parts.size() < 2) {
      throw new InvalidInputException("must be a start and an end");
    }
    return new Slot(
        Times.instant(parts.get(0)),
        Times.instant(parts.get(1)),
        parts.contains("all-day"),
        parts.contains("free"));
  }

  @Override
  public String toString() {
    return start + " " + end + (isAllDay ? " all-day" : "") + (isFree ? " free" : "");
  }

  private static Instant at(LocalDateTime time, ZoneId zone) {
    return time.atZone(zone).toInstant();
  }
}
