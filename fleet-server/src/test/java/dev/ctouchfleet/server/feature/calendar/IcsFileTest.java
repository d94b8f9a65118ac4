package dev.ctouchfleet.server.feature.calendar;

import static dev.ctouchfleet.server.SampleFiles.errors;
import static dev.ctouchfleet.server.SampleFiles.form;
import static dev.ctouchfleet.server.SampleFiles.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class IcsFileTest {
  private static final ZoneId AMSTERDAM = ZoneId.of("Europe/Amsterdam");
  private static final LocalDate TODAY = LocalDate.of(2026, 12, 1);
  private static final String SCHOOL = SampleFiles.example("holidays.ics");

  static Stream<Named<byte[]>> forms() {
    String bytes = new String(utf8(SCHOOL), StandardCharsets.ISO_8859_1);
    return Stream.concat(
        SampleFiles.savedForms(SCHOOL),
        Stream.of(
            Named.of(
                "folded inside a letter",
                bytes.replace("Ã", "Ã\r\n ").getBytes(StandardCharsets.ISO_8859_1)),
            form("folded", SCHOOL.replaceAll("(?m)^.{12}", "$0\n\t")),
            form("blank lines", "\n" + SCHOOL.replace("\n", " \n\n")),
            form("no VALUE=DATE", SCHOOL.replace(";VALUE=DATE", "")),
            form(
                "lower case",
                SCHOOL
                    .replace("DTSTART;VALUE=DATE", "dtstart;value=date")
                    .replace("VEVENT", "vevent")),
            form("no END:VEVENT", SCHOOL.replace("END:VEVENT", "")),
            form("an alarm left open", SCHOOL.replace("END:VEVENT", "BEGIN:VALARM\nEND:VEVENT")),
            form("one UID for all", SCHOOL.replaceAll("UID:.*", "UID:1")),
            form(
                "alarms and broken descriptions",
                SCHOOL.replace(
                    "END:VEVENT",
                    "DESCRIPTION:a\nb c\nBEGIN:VALARM\nDURATION:PT5M\nSUMMARY:Ring\nEND:VALARM\nEND:VEVENT")),
            form("Windows zone", SCHOOL.replace("Europe/Amsterdam", "W. Europe Standard Time")),
            form(
                "Outlook's zone",
                SCHOOL.replace(
                    "Europe/Amsterdam",
                    "\"(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna\"")),
            form(
                "that zone unquoted",
                SCHOOL.replace(
                    "Europe/Amsterdam",
                    "(GMT+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna")),
            form(
                "zone with a prefix",
                SCHOOL.replace("Europe/", "/mozilla.org/20050126_1/Europe/"))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyOrdinaryFormGivesTheSameHolidays(byte[] file) {
    assertThat(copy(file).warnings())
        .noneMatch(warning -> warning.contains("unknown zone"))
        .anyMatch(warning -> warning.contains("Parents' evening"));
    assertThat(new CalendarYear(calendar(file), TODAY, AMSTERDAM).toJson().path("upcoming"))
        .map(range -> range.valueStream().map(JsonNode::asString).collect(Collectors.joining(" ")))
        .containsExactly(
            "2026-12-24 2027-01-01 Christmas",
            "2027-02-22 2027-02-26 Spring half term",
            "2027-03-05 2027-03-05 Study day, café closed",
            "2027-05-07 2027-05-07 Study day, café closed",
            "2027-07-19 2027-08-27 Summer holiday");
  }

  /** Lines are separated by spaces, and events by a plus. The days are those of March 2027. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 2    | DTSTART:20270301 DTEND:20270303
          1      | DTSTART:20270301
          1      | DTSTART:20270301 DTEND:20270301
          1 2 3  | DTSTART:20270301 DURATION:P3D
          1      | DTSTART:20270301T000000
          1 2    | DTSTART:20270301T000000 DTEND:20270302T235900
          1      | DTSTART:20270228T230000Z DTEND:20270301T230000Z
          6 7    | DTSTART:20270305T153000 DTEND:20270308T080000
          1      | DTSTART:20270301T090000 DTEND:20270301T150000
          ''     | DTSTART:20270301T130000 DTEND:20270301T230000
          ''     | DTSTART;TZID=America/New_York:20270301T090000 DURATION:PT8H
          1      | DTSTART;TZID=America/New_York:20270301T000000 DURATION:P1D X-MICROSOFT-CDO-ALLDAYEVENT:TRUE
          1      | DTSTART;TZID=Custom:20270301T080000 DURATION:PT8H
          ''     | DTSTART:20270301 STATUS:CANCELLED
          1 15   | DTSTART:20270301 RRULE:FREQ=WEEKLY;COUNT=3; EXDATE:20270308
          1 8 15 | DTSTART:20270301 RRULE:FREQ=WEEKLY;UNTIL=20270315
          1 8 15 | DTSTART:20270301 RRULE:FREQ=WEEKLY;UNTIL=20270314T230000Z
          1 8    | DTSTART:20270301 RRULE:FREQ=WEEKLY;UNTIL=20270314T225959Z
          1 8    | DTSTART:20270301 RRULE:FREQ=WEEKLY;UNTIL=20270315T045959Z
          1 8    | DTSTART;TZID=Europe/Paris:20270301T080000 DURATION:PT8H RRULE:FREQ=WEEKLY;UNTIL=20270315T065959Z
          1 15   | DTSTART;TZID=Europe/Paris:20270301T000000 DURATION:P1D RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20270307T230000Z
          22 29  | DTSTART;TZID=Europe/Paris:20270322T090000 DURATION:PT6H RRULE:FREQ=WEEKLY
          1 4 9  | DTSTART:20270301 RDATE;VALUE=DATE:20270304,20270309
          1 4 5  | DTSTART:20270301T080000 DURATION:PT8H RDATE;VALUE=PERIOD:20270304T080000/PT32H
          1 2    | DTSTART:20270301 BEGIN:VALARM TRIGGER:-PT5M DTEND:20270303
          1 2    | DTSTART:20270301 BEGIN:VALARM DURATION:PT5M DTEND:20270303 END:VALARM
          1      | DTSTART:20270301 BEGIN:VTODO DTSTART:20270305 END:VTODO
          1      | DTSTART:20270301T080000 DURATION:PT8H RDATE:20270301T170000 EXDATE:20270301T170000
          1 8    | DTSTART:20270301T080000 DURATION:PT8H RRULE:FREQ=WEEKLY;COUNT=2;BYHOUR=8;BYMINUTE=00
          1 10   | UID:a RECURRENCE-ID:20270308 DTSTART:20270310 + UID:a DTSTART:20270301 RRULE:FREQ=WEEKLY;COUNT=2
          1      | UID:a DTSTART:20270301 RRULE:FREQ=WEEKLY;COUNT=2 + UID:a RECURRENCE-ID:20270308 STATUS:CANCELLED
          2      | UID:a SEQUENCE:1 DTSTART:20270302 + UID:a DTSTART:20270301
          """)
  void eventsGiveTheirDays(String days, String events) {
    Calendar calendar = calendar(ics(events));
    assertThat(
            IntStream.rangeClosed(1, 31)
                .filter(day -> calendar.holiday(LocalDate.of(2027, 3, day), AMSTERDAM).isPresent())
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(" ")))
        .isEqualTo(days);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DTSTART:20270301 RRULE:FREQ=SECONDLY                         | because of FREQ=SECONDLY
          DTSTART:20270301 RRULE:FREQ=DAILY;BYSECOND=1,2,3             | because of BYSECOND
          DTSTART:20270301 RRULE:FREQ=DAILY;INTERVAL=0                 | because of INTERVAL=0
          DTSTART:20270301 RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30   | never comes
          DTSTART:20270301 RRULE:FREQ=YEARLY;BYMONTHDAY=99             | is not valid
          DTSTART:20270301 DURATION:P999D RRULE:FREQ=DAILY             | a year at most
          DTSTART:20270301 RRULE:FREQ=YEARLY;BYWEEKNO=1;INTERVAL=3     | not supported
          DTSTART:20270230                                             | line 3: left out the event "": DTSTART: "20270230" is not a date
          DTSTART:20270302 DTEND:20270301                              | line 4: left out the event "": DTEND: it ends before it starts
          DTSTART:20270302 DTSTART:20270303                            | has another one on line 3
          DTSTART;VALUE=DATE20270302                                   | this line is not NAME:VALUE
          DTSTART:20270302 dtend20270305                               | line 4: left out the event "": dtend: this line is not
          DTSTART:20270302 BEGIN:VALARM dtend=20270305                 | line 5: left out the event "": dtend: this line is not
          DTSTART:20270301T080000 DURATION:PT8H RRULE:FREQ=DAILY;BYHOUR=9 | because of BYHOUR=9
          DTSTART:20270302 EXRULE:FREQ=DAILY                           | not supported
          DTSTART:20270302 RECURRENCE-ID;RANGE=THISANDFUTURE:20270301  | not supported
          SUMMARY:Trip                                                 | line 2: left out the event "Trip": there is no DTSTART
          """)
  void anEventThatCannotBeUsedIsLeftOutAndSaysWhy(String event, String why) {
    IcsCopy copy = copy(ics(event + " + DTSTART:20270401"));
    assertThat(copy.warnings()).singleElement().asString().contains(why);
    assertThat(copy.events()).hasSize(1);
    assertThat(errors(() -> copy(ics(event)))).as("a file of nothing else").hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DTEDN:20270305                              | line 4: may have misread the event "": this line is not understood
          DESCRIPTION:a b DTEDN:20270305              | line 6: may have misread
          DTEND: 20270305                             | line 5: may have misread
          RDATE:20270303, 20270305                    | line 5: may have misread
          DESCRIPTION:aDTEND:20270305                 | another line seems to have run into this one
          BEGIN:VALARM DURATION:P5D                   | or its alarm's, which has no END
          DTEND:20270302 DURATION:P5D                 | does not agree with DTEND
          RDATE;VALUE=PERIOD:20270304T080000/PT1H + DTSTART:20270308T080000 DURATION:PT8H RDATE:20270309T080000/PT1H | 1 event too short
          END:VEVENT DTEND:20270305                   | line 5: left out an event without BEGIN:VEVENT
          STATUS:CANCELD ALLDAY:1 SEQUENCE:two rest   | not understood on line 4, 5, 6
          """)
  void aLineThatIsNotFollowedIsAWarning(String lines, String warning) {
    IcsCopy copy = copy(ics("DTSTART:20270301 " + lines));
    assertThat(copy.warnings()).singleElement().asString().contains(warning);
    assertThat(copy.events()).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | DTSTART:20270302 DTEND:2027030
          false | DTSTART:20270201 DTEND:2027020
          false | DTSTART:20270401 DTEND:2027040
          true  | DTSTART:soon
          true  | DTSTART:20260105 RRULE=FREQ=WEEKLY
          true  | DTSTART:20260105 RRULE:WEEKLY
          true  | DTSTART:20260105 RRULE:FREQ=WEEKLY;UNTIL=01.07.2027
          true  | DTSTART:20260105 RRULE:FREQ=WEEKLY;UNTIL=202707
          false | DTSTART:20260105 RRULE:FREQ=HOURLY;UNTIL=20260701
          true  | DTSTART:20260105 RECURRENCE-ID;RANGE=THISANDFUTURE:20260105
          """)
  void aFlawedEventMayTouchTheDaysThatItsLinesAllow(boolean touchesMarch, String event) {
    IcsDoubt doubt = new IcsFile(ics(event), Duration.ZERO).doubts().get(0);
    assertThat(doubt.mayTouch(LocalDate.of(2027, 3, 1), LocalDate.of(2027, 3, 14)))
        .isEqualTo(touchesMarch);
  }

  @Test
  void linesThatDecideNothingAreNoWarning() {
    String lines =
        "DTSTART:20270301 DTEND:20270302 DURATION:P1D DTSTAMP:20260101T000000Z X-ANY:20270305 RRULE: DESCRIPTION:a Note:b Duration BEGIN:VALARM DURATION:PT5M END:VALARM";
    assertThat(copy(ics(lines)).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DTSTART:20271030T200000Z DTEND:20271031T013000Z                                      | 2027-10-31T01:30:00Z
          DTSTART:20271030T200000Z DTEND:20271031T003000Z                                      | 2027-10-31T00:30:00Z
          DTSTART;TZID=Europe/Paris:20271030T200000 DTEND;TZID=Europe/Paris:20271031T023000    | 2027-10-31T01:30:00Z
          DTSTART:20271030T200000 DTEND:20271031T023000                                        | 2027-10-31T01:30:00Z
          DTSTART;TZID=Europe/Paris:20270327T230000 DURATION:PT5H                              | 2027-03-28T03:00:00Z
          DTSTART:20270601T100000Z                                                             | 2027-06-01T10:01:00Z
          """)
  void anEventNeverEndsEarlyWhenTheClocksChange(String event, Instant end) {
    assertThat(
            new IcsFile(ics(event), Duration.ZERO)
                .events()
                .get(0)
                .occurrences(TODAY, TODAY.plusYears(1), AMSTERDAM))
        .map(CalendarEvent.Occurrence::until)
        .containsExactly(end);
  }

  @Test
  void aByteThatIsNoLetterDoesNotRefuseTheFile() {
    for (int stray : new int[] {0xc3, 0xe9, 0x03, 0}) {
      byte[] file = ics("SUMMARY:Fête DTSTART:20270301 DESCRIPTION:caf~");
      file[new String(file, StandardCharsets.ISO_8859_1).indexOf('~')] = (byte) stray;
      assertThat(copy(file).events()).map(CalendarEvent::name).containsExactly("Fête");
      assertThat(copy(file).warnings())
          .singleElement()
          .asString()
          .startsWith("line 5: some characters");
    }
  }

  @Test
  void anEventUnderAMistypedBeginIsAWarning() {
    assertThat(copy(ics("DTSTART:20270301 END:VEVENT BEGIN:VEVNT DTSTART:20270302")).warnings())
        .containsExactly("line 6: left out an event without BEGIN:VEVENT");
  }

  @Test
  void anEventThatLosesItsUidToAnotherIsNamed() {
    assertThat(
            copy(ics(
                    "UID:1 SUMMARY:May DTSTART:20270501 + UID:1 SEQUENCE:2 SUMMARY:June DTSTART:20270601"))
                .warnings())
        .singleElement()
        .asString()
        .startsWith("line 2: left out the event \"May\"");
  }

  @Test
  void shortEventsHaveTheirTimesForWhoeverAsksForThem() {
    byte[] file = ics("SUMMARY:Choir DTSTART:20270322T180000Z DURATION:PT90M RRULE:FREQ=WEEKLY");
    assertThat(
            new IcsFile(file, Duration.ofMinutes(1))
                .events()
                .get(0)
                .occurrences(LocalDate.of(2027, 3, 1), LocalDate.of(2027, 3, 29), AMSTERDAM))
        .map(one -> one.name() + " " + one.start() + " " + one.end().toLocalTime())
        .containsExactly("Choir 2027-03-22T19:00 20:30", "Choir 2027-03-29T20:00 21:30");
  }

  @Test
  void aFileWithMoreThanACalendarHoldsKeepsWhatIsToComeAndChosen() {
    String old = many("SUMMARY:Old%d DTSTART:20190301 RRULE:FREQ=WEEKLY;COUNT=2");
    assertThat(copy(ics(old + "SUMMARY:Closed DTSTART:20270301")).events()).hasSize(1);
    byte[] clubs =
        ics(
            many("SUMMARY:Club%d DTSTART:20270301 RRULE:FREQ=WEEKLY")
                + "SUMMARY:Closed DTSTART:20270301");
    assertThatThrownBy(() -> copy(clubs)).hasMessageContaining("of which 200 repeat; choose");
    assertThat(IcsCopy.of(clubs, new NameChoice(List.of("closed"), List.of()), TODAY).events())
        .hasSize(1);
  }

  @Test
  void aFileThatIsNoWholeCalendarIsRefused() {
    assertThat(errors(() -> copy(utf8(SCHOOL.replace("END:VCALENDAR", "")))))
        .singleElement()
        .asString()
        .contains("incomplete");
    assertThat(errors(() -> copy(utf8("<html>Sign in</html>"))))
        .singleElement()
        .asString()
        .contains("not an .ics file");
    assertThat(errors(() -> copy(utf8("BEGIN:VCALENDAR\nEND:VCALENDAR"))))
        .containsExactly("1: the calendar has no events");
  }

  static byte[] ics(String events) {
    String lines = events.replace(" + ", " END:VEVENT BEGIN:VEVENT ");
    return utf8(
        "BEGIN:VCALENDAR BEGIN:VEVENT %s END:VEVENT END:VCALENDAR"
            .formatted(lines)
            .replace(" ", "\r\n"));
  }

  /** By way of the stored form, as after a restart. */
  private static Calendar calendar(byte[] file) {
    return Calendar.kind()
        .read(
            "c",
            JsonInput.of(
                Json.object()
                    .set("events", Json.array(copy(file).events(), CalendarEvent::toJson))));
  }

  private static IcsCopy copy(byte[] file) {
    return IcsCopy.of(file, NameChoice.ALL, TODAY);
  }

  private static String many(String event) {
    return IntStream.rangeClosed(0, Calendar.MOST_REPEATING)
        .mapToObj(event::formatted)
        .collect(Collectors.joining(" + ", "", " + "));
  }
}
