package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.Words;
import dev.ctouchfleet.server.platform.textfile.TextFile;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What a calendar does to the year from today, and where that is unlikely to be what is meant. */
final class CalendarYear {
  private static final int MOST_LISTED = 500;
  private static final int MOST_NAMED = 10;

  /** Schools close on about 65 weekdays a year. */
  private static final int MOST_PLAUSIBLE = 104;

  private static final int HALF_A_YEAR = 182;
  private static final int WEEKDAYS_OF_TWO_WEEKS = 10;

  private static final Pattern MARKER =
      Pattern.compile(
          "\\b(starts?|begins?|ends?|einde|debut|fin|(ferien)?(beginn|anfang|ende)|(first|last) day|(eerste|laatste) (school)?dag)\\b");

  private final Calendar calendar;
  private final LocalDate today;
  private final LocalDate last;
  private final ZoneId zone;

  /** In order of their first day. A day is its distance from today. */
  private final Map<String, BitSet> daysByName = new LinkedHashMap<>();

  private final List<CalendarEvent.Occurrence> dayless;
  private final List<DayRange> upcoming;
  private final BitSet daysOff = new BitSet();

  CalendarYear(Calendar calendar, LocalDate today, ZoneId zone) {
    this.calendar = calendar;
    this.today = today;
    this.last = today.plusYears(1);
    this.zone = zone;
    List<DayRange> all =
        calendar
            .allDays(today, last, zone)
            .sorted(Comparator.comparing(DayRange::from).thenComparing(DayRange::to))
            .distinct()
            .toList();
    upcoming = all.stream().filter(range -> calendar.takes(range.name())).toList();
    dayless =
        calendar.events().stream()
            .flatMap(
                event ->
                    event
                        .occurrences(today, last, zone)
                        .filter(one -> one.days().isEmpty())
                        .limit(1))
            .toList();
    all.forEach(
        range -> mark(range, daysByName.computeIfAbsent(range.name(), name -> new BitSet())));
    dayless.forEach(one -> daysByName.putIfAbsent(one.name(), new BitSet()));
    upcoming.forEach(range -> mark(range, daysOff));
  }

  int weekdaysOff() {
    return weekdays(daysOff);
  }

  /** Whether it has lost all the weekdays off of an earlier copy, or most and over two weeks. */
  boolean isFarShortOf(CalendarYear earlier) {
    int lost = earlier.weekdaysOff() - weekdaysOff();
    return lost > weekdaysOff() && (weekdaysOff() == 0 || lost > WEEKDAYS_OF_TWO_WEEKS);
  }

  ObjectNode toJson() {
    return Json.object()
        .set(
            "upcoming", Json.array(upcoming.stream().limit(MOST_LISTED).toList(), DayRange::toJson))
        .put("weekdaysOff", weekdaysOff())
        .set(
            "names",
            Json.array(
                daysByName.entrySet().stream().limit(Calendar.MOST_EVENTS).toList(), this::toJson));
  }

  List<String> warnings() {
    return Stream.of(tooMany(), tooShort(), weekendsOnly(), markers(), idleChoices(), runsOut())
        .flatMap(Optional::stream)
        .toList();
  }

  private ObjectNode toJson(Map.Entry<String, BitSet> name) {
    BitSet days = name.getValue();
    ObjectNode json =
        Json.object()
            .put("name", name.getKey())
            .put("counts", calendar.takes(name.getKey()))
            .put("weekdays", weekdays(days));
    ArrayNode runs = json.putArray("days");
    for (int from = days.nextSetBit(0);
        from >= 0;
        from = days.nextSetBit(days.nextClearBit(from))) {
      runs.addObject()
          .put("from", today.plusDays(from).toString())
          .put("to", today.plusDays(days.nextClearBit(from) - 1).toString());
    }
    return json;
  }

  /** Too much of the year, or more than half of the part of it that the calendar reaches. */
  private Optional<String> tooMany() {
    int off = weekdaysOff();
    BitSet period = new BitSet();
    period.set(
        0, off > MOST_PLAUSIBLE ? distance(last) + 1 : Math.max(HALF_A_YEAR, daysOff.length()));
    if (off <= MOST_PLAUSIBLE && 2 * off <= weekdays(period)) {
      return Optional.empty();
    }
    List<String> largest =
        daysByName.entrySet().stream()
            .filter(name -> calendar.takes(name.getKey()))
            .map(name -> Map.entry(name.getKey(), weekdays(name.getValue())))
            .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
            .map(name -> "\"%s\" (%d)".formatted(name.getKey(), name.getValue()))
            .toList();
    return Optional.of(
        "%d of the next %d weekdays count as days off, which is more than a school has: %s; choose the holidays by name, with only or except"
            .formatted(off, weekdays(period), Words.some(largest, 3)));
  }

  private Optional<String> tooShort() {
    return naming(
        "these events give no day off, since they do not cover 09:00 to 15:00",
        dayless.stream()
            .filter(one -> calendar.takes(one.name()))
            .map(one -> "\"%s\" (%s)".formatted(one.name(), one.start().toLocalDate())));
  }

  /** Some publishers mark only the Saturday on which a holiday starts. */
  private Optional<String> weekendsOnly() {
    Set<String> typed = calendar.ranges().stream().map(DayRange::name).collect(Collectors.toSet());
    Set<String> cut =
        upcoming.stream()
            .filter(range -> range.from().isBefore(today) || range.to().isAfter(last))
            .map(DayRange::name)
            .collect(Collectors.toSet());
    return naming(
        "these events give no weekday off",
        daysByName.entrySet().stream()
            .filter(
                name ->
                    calendar.takes(name.getKey())
                        && !typed.contains(name.getKey())
                        && !cut.contains(name.getKey()))
            .filter(name -> !name.getValue().isEmpty() && weekdays(name.getValue()) == 0)
            .map(
                name ->
                    "\"%s\" (%s)"
                        .formatted(name.getKey(), today.plusDays(name.getValue().nextSetBit(0)))));
  }

  private Optional<String> markers() {
    return naming(
        "these events seem to mark the start or end of a period, and give only that one day",
        upcoming.stream()
            .filter(range -> range.from().equals(range.to()) && !calendar.ranges().contains(range))
            .filter(range -> MARKER.matcher(TextFile.unaccented(range.name())).find())
            .map(range -> "\"%s\" (%s)".formatted(range.name(), range.from())));
  }

  private Optional<String> idleChoices() {
    return naming(
        "no event that gives a day has a name with",
        calendar
            .choice()
            .idleAmong(
                Stream.concat(
                        calendar.events().stream().map(CalendarEvent::name),
                        calendar.ranges().stream().map(DayRange::name))
                    .collect(Collectors.toSet()))
            .stream());
  }

  private Optional<String> runsOut() {
    if (daysOff.isEmpty()) {
      return Optional.of("the calendar has no holiday in the next year");
    }
    if (!goesOn(calendar)) {
      return Optional.of("the calendar runs out: no day off follows " + lastDayOff());
    }
    // A yearly Christmas must not hide that next summer is missing, even once this one is over.
    Calendar dated = calendar.withoutRepeats();
    CalendarYear past = new CalendarYear(dated, today.minusYears(1), zone);
    CalendarYear coming = new CalendarYear(dated, today, zone);
    int off = past.weekdaysOff() + coming.weekdaysOff();
    return off > WEEKDAYS_OF_TWO_WEEKS && 2 * off > weekdaysOff() && !goesOn(dated)
        ? Optional.of(
            "the calendar runs out: only events that repeat follow "
                + (coming.daysOff.isEmpty() ? past : coming).lastDayOff())
        : Optional.empty();
  }

  private boolean goesOn(Calendar part) {
    return part.holidays(last.plusDays(1), last.plusYears(1), zone).findAny().isPresent();
  }

  private LocalDate lastDayOff() {
    return today.plusDays(daysOff.length() - 1);
  }

  private static Optional<String> naming(String what, Stream<String> names) {
    return Optional.of(names.toList())
        .filter(list -> !list.isEmpty())
        .map(list -> what + ": " + Words.some(list, MOST_NAMED));
  }

  private void mark(DayRange range, BitSet days) {
    days.set(
        Math.max(0, distance(range.from())), Math.min(distance(last), distance(range.to())) + 1);
  }

  private int distance(LocalDate day) {
    return (int) ChronoUnit.DAYS.between(today, day);
  }

  private int weekdays(BitSet days) {
    return (int)
        days.stream()
            .filter(day -> today.getDayOfWeek().plus(day).compareTo(DayOfWeek.SATURDAY) < 0)
            .count();
  }
}
