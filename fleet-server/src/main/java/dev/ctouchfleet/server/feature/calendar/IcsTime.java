package dev.ctouchfleet.server.feature.calendar;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, or a date and time, of an .ics file.
 *
 * @param zone null for a date, and for a time that holds on every clock
 */
record IcsTime(LocalDateTime local, boolean isDate, @Nullable ZoneId zone) {
  private static final ZoneId UTC = ZoneId.of("UTC");
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)([0-9]{4})-?([0-9]{2})-?([0-9]{2})(?:T([0-9]{2}):?([0-9]{2})(?::?([0-9]{2}))?)?(Z)?");
  private static final Pattern DURATION =
      Pattern.compile("(?i)\\+?P(?:([0-9]{1,4})W|([0-9]{1,5})D)?(T[0-9HMS]{2,20})?");

  /** Reads one of the values of a property. */
  static IcsTime parse(String text, IcsProperty of, IcsZones zones) {
    Matcher form = FORM.matcher(text.strip());
    try {
      if (form.matches()) {
        IntUnaryOperator part =
            group -> Integer.parseInt(requireNonNullElse(form.group(group), "0"));
        LocalDate date = LocalDate.of(part.applyAsInt(1), part.applyAsInt(2), part.applyAsInt(3));
        if (form.group(4) == null
            || of.parameter("VALUE").filter("DATE"::equalsIgnoreCase).isPresent()) {
          return new IcsTime(date.atStartOfDay(), true, null);
        }
        return new IcsTime(
            date.atTime(part.applyAsInt(4), part.applyAsInt(5), part.applyAsInt(6)),
            false,
            form.group(7) != null ? UTC : of.parameter("TZID").flatMap(zones::find).orElse(null));
      }
    } catch (DateTimeException noSuchDay) {
      // The message below covers it.
    }
    throw of.flaw(
        "\"%s\" is not a date such as 20300131, or a time such as 20300131T170000".formatted(text));
  }

  LocalDate date() {
    return local.toLocalDate();
  }

  /** This moment on the clock of another time. */
  LocalDateTime onClockOf(IcsTime other) {
    return zone == null || other.zone == null
        ? local
        : local.atZone(zone).withZoneSameInstant(other.zone).toLocalDateTime();
  }

  /**
   * The day of a series that this time points at. For a series of dates, programs give their own
   * midnight in UTC, or the second before it, without saying which zone they are in.
   */
  LocalDate dayOfSeries(IcsTime start) {
    if (!start.isDate || !UTC.equals(zone)) {
      return onClockOf(start).toLocalDate();
    }
    LocalDate nearestMidnight =
        date().plusDays(local.toLocalTime().isAfter(LocalTime.NOON) ? 1 : 0);
    return nearestMidnight.minusDays(local.getSecond() == 59 ? 1 : 0);
  }

  /** How far the clock moves in some hours from this time, at most: spring skips an hour. */
  Duration onClock(Duration length) {
    if (zone == null || length.toDays() > 0) {
      return length;
    }
    Duration moved = Duration.between(local, local.atZone(zone).plus(length).toLocalDateTime());
    return moved.compareTo(length) > 0 ? moved : length;
  }

  /** Reads a length such as {@code P1W} or {@code PT8H}. */
  static Duration duration(String text, IcsProperty of) {
    Matcher form = DURATION.matcher(text);
    try {
      if (form.matches()) {
        long days =
            7 * Long.parseLong(requireNonNullElse(form.group(1), "0"))
                + Long.parseLong(requireNonNullElse(form.group(2), "0"));
        Duration length = Duration.parse("P" + days + "D" + requireNonNullElse(form.group(3), ""));
        if (length.toDays() < 100_000) {
          return length;
        }
      }
    } catch (DateTimeParseException | ArithmeticException notALength) {
      // The message below covers it.
    }
    throw of.flaw("\"%s\" is not a length such as P5D or PT8H".formatted(text));
  }
}
