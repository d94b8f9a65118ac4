package dev.ctouchfleet.server.feature.calendar;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns an RRULE about moments into one about days. */
final class IcsRule {
  private IcsRule() {}

  /** Drops the parts that say nothing, and ends the rule at its last day on the event's clock. */
  static String byDays(IcsProperty rule, IcsTime start, IcsZones zones) {
    return Stream.of(rule.value().toUpperCase(Locale.ROOT).replace(" ", "").split(";", -1))
        .filter(part -> !part.matches("|X-.*|[A-Z]+=|BYSECOND=[0-9]+") && !isTimeOf(start, part))
        .map(
            part ->
                part.startsWith("UNTIL=")
                    ? "UNTIL="
                        + lastDay(
                            IcsTime.parse(part.substring("UNTIL=".length()), rule, zones), start)
                    : part)
        .map(part -> part.replaceAll("(?<=[=,+-])0+(?=[1-9])", ""))
        .collect(Collectors.joining(";"));
  }

  /** Beside a date, a rule's time of day is to be ignored. */
  private static boolean isTimeOf(IcsTime start, String part) {
    return part.matches(
        start.isDate()
            ? "BY(HOUR|MINUTE)=[0-9]+"
            : "BYHOUR=0?%d|BYMINUTE=0?%d"
                .formatted(start.local().getHour(), start.local().getMinute()));
  }

  private static String lastDay(IcsTime until, IcsTime start) {
    LocalDateTime end = until.onClockOf(start);
    boolean beforeThatDaysStart =
        !until.isDate() && end.toLocalTime().isBefore(start.local().toLocalTime());
    return DateTimeFormatter.ofPattern("uuuuMMdd", Locale.ROOT)
        .format(until.dayOfSeries(start).minusDays(beforeThatDaysStart ? 1 : 0));
  }
}
