package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Days on which the schedules that name it do not run: typed ranges, the events of an .ics file or
 * of the last good copy of a feed, or both.
 */
public final class Calendar implements Document {
  static final int MOST_EVENTS = 5_000;
  static final int MOST_REPEATING = 200;
  private static final int MOST_RANGES = 2_000;
  private static final int MOST_YEARS_KEPT = 32;

  private record YearIn(int year, ZoneId zone) {}

  private final String id;
  private final List<DayRange> ranges;

  /** Null unless a file or a feed has been read. */
  private final @Nullable List<CalendarEvent> events;

  private final NameChoice choice;
  private final @Nullable Subscription subscription;
  private final Map<String, Boolean> taken = new ConcurrentHashMap<>();
  private final Map<YearIn, Map<LocalDate, String>> years = new ConcurrentHashMap<>();

  private Calendar(
      String id,
      List<DayRange> ranges,
      @Nullable List<CalendarEvent> events,
      NameChoice choice,
      @Nullable Subscription subscription) {
    this.id = id;
    this.ranges = ranges;
    this.events = events;
    this.choice = choice;
    this.subscription = subscription;
  }

  public static DocumentKind<Calendar> kind() {
    return new DocumentKind<>(Calendar.class, "calendar", "calendars", Calendar::read);
  }

  private static Calendar read(String id, JsonInput fields) {
    fields.fields("ranges", "events", "url", "host", "only", "except");
    Optional<JsonInput> events = fields.find("events");
    if (events.isPresent() && events.get().node().findValues("repeat").size() > MOST_REPEATING) {
      throw events.get().invalid("at most %d events can repeat".formatted(MOST_REPEATING));
    }
    Optional<Subscription> subscription = Subscription.read(fields);
    return new Calendar(
        id,
        (events.isPresent() || subscription.isPresent()) && fields.find("ranges").isEmpty()
            ? List.of()
            : fields.get("ranges").list(MOST_RANGES, DayRange::read),
        events.map(list -> list.list(MOST_EVENTS, CalendarEvent::read)).orElse(null),
        NameChoice.read(fields),
        subscription.orElse(null));
  }

  @Override
  public String id() {
    return id;
  }

  /**
   * The name of the holiday that a day in a zone is part of; it may be an empty name. It never
   * blocks. The first call for a year works out that year, and later ones look it up.
   */
  public Optional<String> holiday(LocalDate day, ZoneId zone) {
    YearIn key = new YearIn(day.getYear(), zone);
    Map<LocalDate, String> names = years.get(key);
    if (names == null) {
      names = holidaysOf(key);
      if (years.size() >= MOST_YEARS_KEPT) {
        years.clear();
      }
      years.put(key, names);
    }
    return Optional.ofNullable(names.get(day));
  }

  /**
   * What to store in place of an earlier calendar of this id. The same subscription keeps its
   * address and its latest copy, and a new one keeps the earlier days until it has been fetched.
   */
  public Calendar replacingIn(Configuration config) {
    Calendar earlier = config.find(Calendar.class, id).orElse(null);
    if (earlier == null || subscription == null) {
      return this;
    }
    if (earlier.subscription != null && subscription.continues(earlier.subscription)) {
      return new Calendar(id, ranges, earlier.events, choice, earlier.subscription);
    }
    return events == null && earlier.events != null ? with(earlier.events) : this;
  }

  Calendar with(List<CalendarEvent> copy) {
    return new Calendar(id, ranges, copy, choice, subscription);
  }

  Calendar with(NameChoice names) {
    return new Calendar(id, ranges, events, names, subscription);
  }

  Calendar withoutRanges() {
    return new Calendar(id, List.of(), events, choice, subscription);
  }

  Calendar withoutRepeats() {
    return with(events().stream().filter(event -> !event.repeats()).toList());
  }

  List<DayRange> ranges() {
    return ranges;
  }

  List<CalendarEvent> events() {
    return events == null ? List.of() : events;
  }

  NameChoice choice() {
    return choice;
  }

  Optional<Subscription> subscription() {
    return Optional.ofNullable(subscription);
  }

  /** Whether the days of one of its own names count. */
  boolean takes(String name) {
    return taken.computeIfAbsent(name, choice::takes);
  }

  /** The days of every name, whether or not it counts, that touch a period. */
  Stream<DayRange> allDays(LocalDate first, LocalDate last, ZoneId zone) {
    return Stream.concat(
        ranges.stream().filter(range -> range.touches(first, last)),
        events().stream().flatMap(event -> event.holidays(first, last, zone)));
  }

  Stream<DayRange> holidays(LocalDate first, LocalDate last, ZoneId zone) {
    return allDays(first, last, zone).filter(range -> takes(range.name()));
  }

  @Override
  public ObjectNode toStoredJson() {
    return toWholeJson(true);
  }

  @Override
  public ObjectNode toExportedJson() {
    return toWholeJson(false);
  }

  /** A file's events can be many, so the history gets their number and a checksum. */
  @Override
  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("id", id)
            .put("source", subscription != null ? "url" : events != null ? "ics" : "ranges")
            .setAll(sourceAndChoice(false))
            .set("ranges", Json.array(ranges, DayRange::toJson));
    if (events == null) {
      return json;
    }
    CRC32 checksum = new CRC32();
    checksum.update(Json.bytes(Json.array(events, CalendarEvent::toJson)));
    return json.put("eventCount", events.size())
        .put("checksum", "%08x".formatted(checksum.getValue()));
  }

  private ObjectNode toWholeJson(boolean withSecret) {
    ObjectNode json = sourceAndChoice(withSecret);
    if (!ranges.isEmpty() || (events == null && subscription == null)) {
      json.set("ranges", Json.array(ranges, DayRange::toJson));
    }
    return events == null ? json : json.set("events", Json.array(events, CalendarEvent::toJson));
  }

  private ObjectNode sourceAndChoice(boolean withSecret) {
    return choice.addTo(
        subscription == null ? Json.object() : subscription.addTo(Json.object(), withSecret));
  }

  private Map<LocalDate, String> holidaysOf(YearIn year) {
    LocalDate first = LocalDate.of(year.year(), 1, 1);
    LocalDate last = LocalDate.of(year.year(), 12, 31);
    NavigableSet<LocalDate> unnamed =
        first.datesUntil(last.plusDays(1)).collect(Collectors.toCollection(TreeSet::new));
    Map<LocalDate, String> names = new HashMap<>();
    holidays(first, last, year.zone())
        .takeWhile(range -> !unnamed.isEmpty())
        .forEach(
            range -> {
              Set<LocalDate> days = unnamed.subSet(range.from(), true, range.to(), true);
              days.forEach(day -> names.put(day, range.name()));
              days.clear();
            });
    return names;
  }
}
