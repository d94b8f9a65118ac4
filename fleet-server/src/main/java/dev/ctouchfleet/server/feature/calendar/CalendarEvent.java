package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * What is kept of an event of an .ics file. One with times makes a holiday of the days whose
 * lessons it covers, so that a parents' evening cancels no power-off.
 */
public final class CalendarEvent {
  private static final LocalTime LESSONS_START = LocalTime.of(9, 0);
  private static final LocalTime LESSONS_END = LocalTime.of(15, 0);
  private static final int LONGEST_REPEATING_DAYS = 366;
  private static final int MOST_EXCEPTIONS = 2_000;

  /** No shorter event can cover a day's lessons, in any zone. */
  static final Duration SHORTEST_HOLIDAY = Duration.between(LESSONS_START, LESSONS_END);

  /**
   * One time that an event takes place. The end is exclusive.
   *
   * @param start on the clock of whoever asked, as is {@code end}
   * @param from the moment of its start; the earlier one in autumn's repeated hour
   * @param until the moment of its end; the later one in that hour
   */
  public record Occurrence(
      String name, LocalDateTime start, LocalDateTime end, Instant from, Instant until) {
    /** The days whose lessons it covers; there may be none. */
    DayRange days() {
      return new DayRange(
          start.toLocalDate().plusDays(start.toLocalTime().isAfter(LESSONS_START) ? 1 : 0),
          end.toLocalDate().minusDays(end.toLocalTime().isBefore(LESSONS_END) ? 1 : 0),
          name);
    }
  }

  private final String name;
  private final boolean timed;
  private final LocalDateTime start;

  /** The first moment after it. */
  private final LocalDateTime end;

  /** Without one, its times are those on the clock of whoever asks. */
  private final @Nullable ZoneId zone;

  private final @Nullable Recurrence repeat;
  private final SortedSet<LocalDate> except;

  private CalendarEvent(JsonInput fields) {
    fields.fields("name", "from", "to", "timeZone", "repeat", "except");
    name = fields.find("name").map(JsonInput::text).orElse("");
    timed = fields.get("from").text().contains("T");
    start =
        timed
            ? fields.get("from").as(CalendarEvent::time)
            : fields.get("from").as(Times::date).atStartOfDay();
    end =
        timed
            ? fields.get("to").as(CalendarEvent::time)
            : fields
                .find("to")
                .orElse(fields.get("from"))
                .as(Times::date)
                .plusDays(1)
                .atStartOfDay();
    if (!end.isAfter(start)) {
      throw fields.get("to").invalid("is before the start");
    }
    zone =
        fields
            .find("timeZone")
            .filter(field -> timed)
            .map(field -> field.as(Times::zone))
            .orElse(null);
    LocalDate first = start.toLocalDate();
    repeat =
        fields
            .find("repeat")
            .map(field -> field.as(rule -> new Recurrence(rule, first)))
            .orElse(null);
    if (repeat != null && ChronoUnit.DAYS.between(start, end) > LONGEST_REPEATING_DAYS) {
      throw fields.get("to").invalid("an event that repeats can last a year at most");
    }
    except =
        new TreeSet<>(
            fields
                .find("except")
                .map(days -> days.list(MOST_EXCEPTIONS, day -> day.as(Times::date)))
                .orElse(List.of()));
  }

  /** With dates, {@code to} is the last day; with times, it is the end. */
  static CalendarEvent read(JsonInput fields) {
    return new CalendarEvent(fields);
  }

  String name() {
    return name;
  }

  Optional<ZoneId> zone() {
    return Optional.ofNullable(zone);
  }

  boolean repeats() {
    return repeat != null;
  }

  /** Whether nothing of it is left on a day, in any zone. */
  boolean isOverBy(LocalDate day) {
    LocalDate lastStart = repeat == null ? start.toLocalDate() : repeat.last();
    return lastStart.isBefore(day.minusDays(ChronoUnit.DAYS.between(start, end) + 3));
  }

  /** Its holidays that have a day from {@code first} up to and including {@code last}. */
  Stream<DayRange> holidays(LocalDate first, LocalDate last, ZoneId seenFrom) {
    return occurrences(first, last, seenFrom)
        .map(Occurrence::days)
        .filter(range -> range.touches(first, last));
  }

  /** The times that it takes place on a day from {@code first} up to and including {@code last}. */
  public Stream<Occurrence> occurrences(LocalDate first, LocalDate last, ZoneId seenFrom) {
    Duration length = Duration.between(start, end);
    // Zones are up to 26 hours apart.
    Stream<LocalDate> days =
        repeat == null
            ? Stream.of(start.toLocalDate())
            : repeat.starts(first.minusDays(length.toDays() + 3), last.plusDays(2));
    return days.filter(day -> !except.contains(day))
        .map(day -> day.atTime(start.toLocalTime()))
        .map(from -> occurrence(from, from.plus(length), seenFrom))
        .filter(
            one ->
                one.end().isAfter(first.atStartOfDay())
                    && !one.start().toLocalDate().isAfter(last));
  }

  ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("from", timed ? start.toString() : start.toLocalDate().toString())
            .put("to", timed ? end.toString() : end.toLocalDate().minusDays(1).toString())
            .put("name", name);
    Json.putIfPresent(json, "timeZone", zone);
    Json.putIfPresent(json, "repeat", repeat);
    return except.isEmpty() ? json : json.set("except", Json.texts(except));
  }

  private static LocalDateTime time(String text) {
    String[] parts = text.split("T", 2);
    if (parts.length < 2) {
      throw new InvalidInputException(
          "\"%s\" is not a date and time such as 2030-01-31T17:00".formatted(text));
    }
    return Times.date(parts[0]).atTime(Times.timeOfDay(parts[1]));
  }

  private Occurrence occurrence(LocalDateTime from, LocalDateTime until, ZoneId seenFrom) {
    ZoneId own = zone == null ? seenFrom : zone;
    return new Occurrence(
        name,
        onClock(from, seenFrom),
        onClock(until, seenFrom),
        from.atZone(own).toInstant(),
        until.atZone(own).withLaterOffsetAtOverlap().toInstant());
  }

  private LocalDateTime onClock(LocalDateTime time, ZoneId seenFrom) {
    return zone == null ? time : time.atZone(zone).withZoneSameInstant(seenFrom).toLocalDateTime();
  }
}
