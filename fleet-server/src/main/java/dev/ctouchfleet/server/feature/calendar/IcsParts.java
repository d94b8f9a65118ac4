package dev.ctouchfleet.server.feature.calendar;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Follows BEGIN and END through an .ics file, and gives each line to the event that it is of. */
final class IcsParts {
  static final int MOST_EVENTS = 50_000;
  private static final int DEEPEST = 8;

  /** The parts that have dates and are no event. */
  private static final Pattern NO_EVENT =
      Pattern.compile(
          "(?i)VTIMEZONE|STANDARD|DAYLIGHT|VTODO|VJOURNAL|VFREEBUSY|VAVAILABILITY|AVAILABLE");

  /** What an alarm has in common with an event. */
  private static final Pattern OF_EITHER = Pattern.compile("UID|SUMMARY|DURATION");

  private static final Pattern OF_EVENT =
      Pattern.compile("(?i)(%s|STATUS)\\b".formatted(IcsLines.DATES));

  private final Deque<IcsProperty> open = new ArrayDeque<>();
  private final SortedMap<Integer, IcsLines> events = new TreeMap<>();
  private final List<IcsProperty> ofEither = new ArrayList<>();
  private final List<Integer> eventless = new ArrayList<>();
  private final List<Integer> passedOver = new ArrayList<>();
  private boolean isCalendar;
  private boolean isPartReported;

  /** Throws a {@link FileFlaw} unless the text is a whole calendar. */
  IcsParts(String content) {
    IcsProperty.read(content, this::accept);
    if (!isCalendar) {
      throw new FileFlaw(
          1,
          content.stripLeading().startsWith("<")
              ? "this is a web page, not an .ics file; it may be asking you to sign in"
              : "this is not an .ics file, which starts with BEGIN:VCALENDAR");
    }
    if (!open.isEmpty()) {
      throw open.peek()
          .flaw("%s has no END; the file is incomplete".formatted(open.peek().value()));
    }
  }

  /** By the line of their BEGIN. */
  SortedMap<Integer, IcsLines> events() {
    return events;
  }

  /** The first line of each run of an event's dates that is in no event. */
  List<Integer> eventless() {
    return eventless;
  }

  /** The lines of events that are not understood, and seem to hold no time. */
  List<Integer> passedOver() {
    return passedOver;
  }

  private void accept(IcsProperty line) {
    if (line.name().equals("BEGIN")) {
      begin(line);
    } else if (line.name().equals("END")) {
      end(line.value());
    } else if (line.name().equals("METHOD") && line.is("CANCEL")) {
      throw line.flaw(
          "this is a notice of cancellation, not a calendar; export the whole calendar");
    } else if (!open.isEmpty() && open.peek().is("VEVENT")) {
      lastEvent().add(line);
    } else if (isWithin("VEVENT") && isWithin("VALARM")) {
      acceptInAlarm(line);
    } else if (isOfEvent(line)
        && !line.name().equals("STATUS")
        && !isPartReported
        && open.stream().noneMatch(IcsParts::isNoEvent)) {
      isPartReported = true;
      eventless.add(line.line());
    }
  }

  /** What no alarm can have is its event's, whether the alarm's END is late or missing. */
  private void acceptInAlarm(IcsProperty line) {
    if (isOfEvent(line)) {
      lastEvent().add(line);
    } else if (OF_EITHER.matcher(line.name()).matches()) {
      ofEither.add(line);
    }
  }

  private void begin(IcsProperty part) {
    isCalendar |= part.is("VCALENDAR");
    isPartReported = false;
    if (part.is("VEVENT") || isNoEvent(part)) {
      end("VEVENT");
    }
    if (part.is("VEVENT")) {
      events.put(part.line(), new IcsLines(passedOver::add));
    }
    if (open.size() == DEEPEST || events.size() > MOST_EVENTS) {
      throw part.flaw(
          "there are more than %d events, or more than %d parts within each other"
              .formatted(MOST_EVENTS, DEEPEST));
    }
    open.push(part);
  }

  /** Also ends what was left open within it. */
  private void end(String part) {
    isPartReported = false;
    while (isWithin(part)) {
      IcsProperty ended = open.pop();
      if (!ended.is(part) && !ofEither.isEmpty()) {
        lastEvent()
            .doubt(
                ofEither.get(0).flaw("this may be the event's, or its alarm's, which has no END"));
      }
      ofEither.clear();
    }
  }

  private boolean isWithin(String part) {
    return open.stream().anyMatch(begun -> begun.is(part));
  }

  private IcsLines lastEvent() {
    return requireNonNull(events.get(events.lastKey()));
  }

  private static boolean isOfEvent(IcsProperty line) {
    return OF_EVENT.matcher(line.name().isEmpty() ? line.value() : line.name()).lookingAt();
  }

  private static boolean isNoEvent(IcsProperty part) {
    return NO_EVENT.matcher(part.value()).matches();
  }
}
