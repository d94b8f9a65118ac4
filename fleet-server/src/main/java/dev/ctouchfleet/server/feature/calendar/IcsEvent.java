package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** One VEVENT, and the events of a {@link Calendar} that it comes to. */
final class IcsEvent {
  private static final int LONGEST_NAME = 200;

  /** What an event without a length is taken to last. */
  private static final Duration MOMENT = Duration.ofMinutes(1);

  private final int line;
  private final IcsLines lines;
  private final IcsZones zones;

  IcsEvent(int line, IcsLines lines, IcsZones zones) {
    this.line = line;
    this.lines = lines;
    this.zones = zones;
  }

  int line() {
    return line;
  }

  /** Shared by a series and its changed occurrences. */
  String uid() {
    return find("UID").map(IcsProperty::value).orElse("line " + line);
  }

  /** Which occurrence of its series this event takes the place of. */
  Optional<IcsProperty> replaces() {
    return find("RECURRENCE-ID");
  }

  long sequence() {
    return find("SEQUENCE")
        .map(IcsProperty::value)
        .filter(text -> text.matches("[0-9]{1,18}"))
        .map(Long::valueOf)
        .orElse(0L);
  }

  boolean isCancelled() {
    return find("STATUS")
        .filter(status -> status.is("CANCELLED") || status.is("CANCELED"))
        .isPresent();
  }

  boolean isFree() {
    return find("TRANSP").filter(shown -> shown.is("TRANSPARENT")).isPresent()
        || find(IcsLines.BUSY_STATUS).filter(shown -> shown.is("FREE")).isPresent();
  }

  String name() {
    String name = find("SUMMARY").map(IcsProperty::text).orElse("");
    return name.codePoints()
        .limit(LONGEST_NAME)
        .mapToObj(Character::toString)
        .collect(Collectors.joining())
        .strip();
  }

  /**
   * One time that it takes place, or a series of them, as fields for {@link CalendarEvent#read}.
   */
  record Span(ObjectNode json, Duration length) {}

  /** Its own span, and that of each extra date. Throws a {@link FileFlaw} if it cannot be used. */
  List<Span> spans(List<IcsProperty> replaced) {
    if (lines.spoilt().isPresent()) {
      throw lines.spoilt().get();
    }
    Optional<IcsProperty> unsupported =
        find("EXRULE").or(() -> replaces().filter(id -> id.parameter("RANGE").isPresent()));
    if (unsupported.isPresent()) {
      throw unsupported.get().flaw("a change to a range of occurrences is not supported");
    }
    IcsTime start =
        time(find("DTSTART").orElseThrow(() -> new FileFlaw(line, "there is no DTSTART")));
    Duration length = length(start);
    List<IcsTime> except =
        Stream.concat(lines.all("EXDATE"), replaced.stream())
            .flatMap(
                property ->
                    values(property).stream().map(value -> IcsTime.parse(value, property, zones)))
            .toList();
    Set<LocalDate> exceptDays = new TreeSet<>();
    Set<LocalDateTime> exceptTimes = new HashSet<>();
    for (IcsTime time : except) {
      exceptDays.add(time.dayOfSeries(start));
      exceptTimes.add(inSeries(time, start));
    }
    List<Span> spans = new ArrayList<>();
    Optional<IcsProperty> rule = rule();
    if (rule.isPresent()) {
      Span series = span(start, start.local(), length);
      series
          .json()
          .put("repeat", IcsRule.byDays(rule.get(), start, zones))
          .set("except", Json.texts(exceptDays));
      spans.add(series);
    } else if (!exceptTimes.contains(start.local())) {
      spans.add(span(start, start.local(), length));
    }
    for (IcsProperty property : lines.all("RDATE").toList()) {
      for (String value : values(property)) {
        String[] period = value.split("/", 2);
        IcsTime extra = IcsTime.parse(period[0], property, zones);
        LocalDateTime from = inSeries(extra, start);
        if (!exceptTimes.contains(from)) {
          spans.add(
              span(start, from, period.length == 1 ? length : length(extra, period[1], property)));
        }
        if (spans.size() > Calendar.MOST_EVENTS) {
          throw property.flaw("there are more than %d dates".formatted(Calendar.MOST_EVENTS));
        }
      }
    }
    return spans;
  }

  /** Why what {@link #spans} gave may not be what was meant. */
  Optional<FileFlaw> doubt() {
    return lines.doubt();
  }

  /** A flaw of this event, with what can still be told of its days. */
  IcsDoubt inDoubt(FileFlaw flaw) {
    IcsTime start = find("DTSTART").flatMap(this::timeIfLegible).orElse(null);
    return new IcsDoubt(flaw, start, lines.firstDate().orElse(null), lines.lastDate().orElse(null));
  }

  /** Some programs copy a series' rule into its changed occurrences. */
  private Optional<IcsProperty> rule() {
    return find("RRULE").filter(any -> replaces().isEmpty());
  }

  /** The start of the occurrence that a date or a time points at. */
  private static LocalDateTime inSeries(IcsTime time, IcsTime start) {
    return time.isDate() || start.isDate()
        ? time.dayOfSeries(start).atTime(start.local().toLocalTime())
        : time.onClockOf(start);
  }

  private Duration length(IcsTime start) {
    Optional<IcsProperty> duration = find("DURATION");
    Optional<IcsProperty> end = find("DTEND").or(() -> duration);
    Duration length = end.map(line -> length(start, line.value(), line)).orElse(Duration.ZERO);
    if (!end.equals(duration)) {
      duration
          .filter(other -> !agrees(start, other, length))
          .ifPresent(
              other -> lines.doubt(other.flaw("it does not agree with DTEND, which is followed")));
    }
    return length;
  }

  private boolean agrees(IcsTime start, IcsProperty duration, Duration length) {
    try {
      return length(start, duration.value(), duration).equals(length);
    } catch (FileFlaw illegible) {
      return false;
    }
  }

  /** On the event's clock. */
  private Duration length(IcsTime start, String end, IcsProperty of) {
    Duration length =
        Character.isDigit(end.isEmpty() ? ' ' : end.charAt(0))
            ? Duration.between(start.local(), IcsTime.parse(end, of, zones).onClockOf(start))
            : start.onClock(IcsTime.duration(end, of));
    if (length.isNegative()) {
      throw of.flaw("it ends before it starts");
    }
    return length;
  }

  private Span span(IcsTime start, LocalDateTime from, Duration length) {
    ObjectNode json = Json.object().put("name", name());
    boolean flagged = find(IcsLines.ALL_DAY).filter(flag -> flag.is("TRUE")).isPresent();
    if (start.isDate()
        || (from.toLocalTime().equals(LocalTime.MIDNIGHT) && (flagged || length.isZero()))) {
      // The end is exclusive, and an event that ends where it starts has that one day.
      LocalDate last = (length.isZero() ? from : from.plus(length).minusSeconds(1)).toLocalDate();
      json.put("from", from.toLocalDate().toString()).put("to", last.toString());
      return new Span(json, Duration.ofDays(1 + from.toLocalDate().until(last, ChronoUnit.DAYS)));
    }
    json.put("from", from.toString())
        .put("to", from.plus(length.isZero() ? MOMENT : length).toString());
    return new Span(Json.putIfPresent(json, "timeZone", start.zone()), length);
  }

  private Optional<IcsTime> timeIfLegible(IcsProperty property) {
    try {
      return Optional.of(time(property));
    } catch (FileFlaw illegible) {
      return Optional.empty();
    }
  }

  private IcsTime time(IcsProperty property) {
    return IcsTime.parse(property.value(), property, zones);
  }

  private Optional<IcsProperty> find(String name) {
    return lines.find(name);
  }

  private static List<String> values(IcsProperty property) {
    return Stream.of(property.value().split(",", -1)).filter(value -> !value.isBlank()).toList();
  }
}
