package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.json.Words;
import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import dev.ctouchfleet.server.platform.textfile.FileFlaws;
import dev.ctouchfleet.server.platform.textfile.TextFile;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * The events of an .ics file. Only what decides on days and times is read, and an event that is
 * flawed is left out with a warning: the file is somebody else's, so its user cannot mend it.
 */
public final class IcsFile {

  private static final int MOST_RULES = 5_000;

  static final int MOST_TOLD = 10;

  /** Finding that a rule has no day is slow. */
  private static final int MOST_DAYLESS_RULES = 20;

  private static final Pattern START = Pattern.compile("(?i)\\s*BEGIN:VCALENDAR");

  private final Duration shortest;
  private final IcsZones zones = new IcsZones();

  /** By their JSON, date first, so that the same events in another order make the same list. */
  private final SortedMap<String, CalendarEvent> events = new TreeMap<>();

  private final Set<String> busy = new HashSet<>();
  private final List<IcsDoubt> doubts = new ArrayList<>();
  private final List<String> tooShort = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private int rules;
  private int daylessRules;
  private boolean isEmpty;

  /**
   * It may take seconds. Throws a {@link Problem} if the file is no whole calendar.
   *
   * @param shortest events with times that last less than this are only named
   */
  public IcsFile(byte[] bytes, Duration shortest) {
    this.shortest = shortest;
    FileFlaws.byLine().require(() -> read(decode(IcsProperty.keepLettersWhole(bytes))));
  }

  List<CalendarEvent> events() {
    return List.copyOf(events.values());
  }

  /** Those that show their time as free, or else the others. */
  public Stream<CalendarEvent> events(boolean free) {
    return events.entrySet().stream()
        .filter(event -> busy.contains(event.getKey()) != free)
        .map(Map.Entry::getValue);
  }

  public List<IcsDoubt> doubts() {
    return doubts;
  }

  /** About the file as a whole. They quote nothing of an event. */
  public List<String> warnings() {
    return warnings;
  }

  /** Whether the file has no event at all, not even a cancelled one. */
  public boolean isEmpty() {
    return isEmpty;
  }

  /** The name of each event that was too short, on any of its dates. */
  List<String> tooShort() {
    return tooShort;
  }

  /** Dates are ASCII, so a letter that was cut in half in some description changes none. */
  private static TextFile decode(byte[] bytes) {
    try {
      return TextFile.decode(bytes);
    } catch (FileFlaw flaw) {
      String legible =
          new String(bytes, StandardCharsets.UTF_8)
              .replaceAll("[\\p{Cntrl}\\ufeff&&[^\\t\\r\\n]]", "");
      if (!START.matcher(legible).lookingAt()) {
        throw flaw;
      }
      return new TextFile(
          TextFile.decode(legible.getBytes(StandardCharsets.UTF_8)).content(),
          List.of(
              "line %d: some characters could not be read, so a name may look wrong"
                  .formatted(flaw.line())));
    }
  }

  private IcsFile read(TextFile text) {
    warnings.addAll(text.warnings());
    IcsParts parts = new IcsParts(text.content());
    isEmpty = parts.events().isEmpty() && parts.eventless().isEmpty();
    for (int line : parts.eventless()) {
      doubts.add(
          new IcsDoubt(
              new FileFlaw(line, "left out an event without BEGIN:VEVENT"), null, null, null));
    }
    parts.events().entrySet().stream()
        .map(event -> new IcsEvent(event.getKey(), event.getValue(), zones))
        .collect(Collectors.groupingBy(IcsEvent::uid, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(this::addSeries);
    if (!parts.passedOver().isEmpty()) {
      warnings.add(
          "passed over what is not understood on line "
              + Words.some(parts.passedOver().stream().map(String::valueOf).toList(), MOST_TOLD));
    }
    warnings.addAll(zones.warnings());
    return this;
  }

  /**
   * Of events with one UID, a later revision replaces an earlier, and an occurrence its series'.
   */
  private void addSeries(List<IcsEvent> series) {
    Function<IcsEvent, String> occurrence =
        event -> event.replaces().map(IcsProperty::value).orElse("");
    Map<String, Long> latest =
        series.stream().collect(Collectors.toMap(occurrence, IcsEvent::sequence, Math::max));
    List<IcsEvent> current =
        series.stream()
            .filter(event -> Objects.equals(latest.get(occurrence.apply(event)), event.sequence()))
            .toList();
    Set<String> names = current.stream().map(IcsEvent::name).collect(Collectors.toSet());
    series.stream()
        .filter(event -> !names.contains(event.name()) && !event.name().isEmpty())
        .forEach(
            event ->
                leaveOut(
                    event,
                    event.line(),
                    "an event of another name has its UID, and a later SEQUENCE"));
    List<IcsEvent> whole = current.stream().filter(event -> event.replaces().isEmpty()).toList();
    List<IcsProperty> replaced =
        current.stream().flatMap(event -> event.replaces().stream()).toList();
    if (!whole.isEmpty() && whole.stream().allMatch(IcsEvent::isCancelled)) {
      return;
    }
    for (IcsEvent event : current) {
      if (!event.isCancelled()) {
        // Some systems give all their events one UID; the first is then the series.
        boolean isSeries = !whole.isEmpty() && event.line() == whole.get(0).line();
        add(event, isSeries ? replaced : List.of());
      }
    }
  }

  private void add(IcsEvent event, List<IcsProperty> replaced) {
    try {
      List<IcsEvent.Span> spans = event.spans(replaced);
      List<ObjectNode> parts =
          spans.stream()
              .filter(span -> span.length().compareTo(shortest) >= 0)
              .map(IcsEvent.Span::json)
              .toList();
      if (parts.size() < spans.size()) {
        tooShort.add(event.name());
      }
      for (ObjectNode part : parts) {
        rules += part.has("repeat") ? 1 : 0;
        String key = Json.text(part.deepCopy().retain("from").setAll(part));
        events.put(key, CalendarEvent.read(JsonInput.of(part)));
        if (!event.isFree()) {
          busy.add(key);
        }
      }
      event.doubt().ifPresent(flaw -> doubt(event, flaw.line(), "may have misread", flaw.detail()));
    } catch (FileFlaw flaw) {
      leaveOut(event, flaw.line(), flaw.detail());
    } catch (Problem problem) {
      daylessRules += problem.detail().endsWith(Recurrence.NEVER) ? 1 : 0;
      leaveOut(event, event.line(), problem.detail());
    }
    if (events.size() > IcsParts.MOST_EVENTS
        || rules > MOST_RULES
        || daylessRules > MOST_DAYLESS_RULES) {
      throw new FileFlaw(
          event.line(),
          "a file may have %d dates and %d rules, of which %d name no day"
              .formatted(IcsParts.MOST_EVENTS, MOST_RULES, MOST_DAYLESS_RULES));
    }
  }

  private void leaveOut(IcsEvent event, int line, String why) {
    doubt(event, line, "left out", why);
  }

  private void doubt(IcsEvent event, int line, String verb, String why) {
    doubts.add(
        event.inDoubt(
            new FileFlaw(line, "%s the event \"%s\": %s".formatted(verb, event.name(), why))));
  }
}
