package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.json.Words;
import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import dev.ctouchfleet.server.platform.textfile.FileFlaws;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** What a calendar keeps of an .ics file, and what its user should know about the rest. */
record IcsCopy(List<CalendarEvent> events, List<String> warnings) {
  /** Throws a {@link Problem} if the file cannot be used. */
  static IcsCopy of(byte[] bytes, NameChoice choice, LocalDate today) {
    IcsFile file = new IcsFile(bytes, CalendarEvent.SHORTEST_HOLIDAY);
    refuseIfNothingIsLeft(file);
    List<String> warnings = new ArrayList<>(file.warnings());
    file.doubts().stream()
        .limit(IcsFile.MOST_TOLD)
        .map(IcsDoubt::flaw)
        .forEach(flaw -> warnings.add("line %d: %s".formatted(flaw.line(), flaw.detail())));
    if (file.doubts().size() > IcsFile.MOST_TOLD) {
      warnings.add(
          "left out, or may have misread, "
              + Words.count(file.doubts().size() - IcsFile.MOST_TOLD, "more event"));
    }
    List<String> tooShort = file.tooShort().stream().filter(choice::takes).toList();
    if (!tooShort.isEmpty()) {
      warnings.add(
          "left out %s too short to cover a day from 09:00 to 15:00: %s"
              .formatted(
                  Words.count(tooShort.size(), "event"),
                  Words.some(tooShort.stream().distinct().map("\"%s\""::formatted).toList(), 10)));
    }
    List<CalendarEvent> events = file.events();
    if (!fit(events)) {
      events = events.stream().filter(event -> !event.isOverBy(today)).toList();
    }
    if (!fit(events)) {
      events = events.stream().filter(event -> choice.takes(event.name())).toList();
      warnings.add("the file is large, so the events that you did not choose were not kept");
    }
    if (!fit(events)) {
      throw new Problem(
          422,
          "a calendar holds at most %d events, of which %d repeat; choose the holidays by name, with only or except"
              .formatted(Calendar.MOST_EVENTS, Calendar.MOST_REPEATING));
    }
    return new IcsCopy(events, warnings);
  }

  private static void refuseIfNothingIsLeft(IcsFile file) {
    FileFlaws flaws = FileFlaws.byLine();
    if (file.isEmpty()) {
      flaws.add(new FileFlaw(1, "the calendar has no events"));
    } else if (file.events().isEmpty() && file.tooShort().isEmpty()) {
      file.doubts().forEach(doubt -> flaws.add(doubt.flaw()));
    }
    flaws.refuseIfAny();
  }

  private static boolean fit(List<CalendarEvent> events) {
    return events.size() <= Calendar.MOST_EVENTS
        && events.stream().filter(CalendarEvent::repeats).count() <= Calendar.MOST_REPEATING;
  }
}
