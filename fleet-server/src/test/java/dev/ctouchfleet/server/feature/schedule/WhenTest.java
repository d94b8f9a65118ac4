package dev.ctouchfleet.server.feature.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WhenTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'days':['mon-fri'],'at':'18:00'} | Europe/Amsterdam    | 2027-01-08T17:00:00Z | 2027-01-11T17:00:00Z 2027-01-12T17:00:00Z
      {'days':['fri-mon'],'at':'7:05'}  | UTC                 | 2027-01-03T08:00:00Z | 2027-01-04T07:05:00Z 2027-01-08T07:05:00Z
      {'at':'02:30'}                    | Europe/Amsterdam    | 2027-03-27T12:00:00Z | 2027-03-28T01:00:00Z 2027-03-29T00:30:00Z
      {'cron':'30 2 * * *'}             | Europe/Amsterdam    | 2027-03-27T12:00:00Z | 2027-03-28T01:00:00Z 2027-03-29T00:30:00Z
      {'cron':'*/20 2,3 * * *'}         | Europe/Amsterdam    | 2027-03-28T00:00:00Z | 2027-03-28T01:00:00Z 2027-03-28T01:20:00Z
      {'at':'02:30'}                    | Europe/Amsterdam    | 2027-10-30T12:00:00Z | 2027-10-31T00:30:00Z 2027-11-01T01:30:00Z
      {'cron':'30 2 * * *'}             | Europe/Amsterdam    | 2027-10-31T01:10:00Z | 2027-11-01T01:30:00Z 2027-11-02T01:30:00Z
      {'at':'02:15'}                    | Australia/Lord_Howe | 2027-10-02T00:00:00Z | 2027-10-02T15:30:00Z 2027-10-03T15:15:00Z
      {'cron':'0 18 * * 1-5'}           | UTC                 | 2027-01-08T17:59:59Z | 2027-01-08T18:00:00Z 2027-01-11T18:00:00Z
      {'cron':'0 6 29 2 *'}             | UTC                 | 2027-01-01T00:00:00Z | 2028-02-29T06:00:00Z 2032-02-29T06:00:00Z
      {'cron':'0 6 * * sun-thu'}        | UTC                 | 2027-01-07T07:00:00Z | 2027-01-10T06:00:00Z 2027-01-11T06:00:00Z
      {'cron':'0 6 * * SUN-THU/2'}      | UTC                 | 2027-01-07T07:00:00Z | 2027-01-10T06:00:00Z 2027-01-12T06:00:00Z
      {'cron':'0 6 * * wed,sat-mon'}    | UTC                 | 2027-01-10T07:00:00Z | 2027-01-11T06:00:00Z 2027-01-13T06:00:00Z
      {'cron':'0 6 * * sat-sun'}        | UTC                 | 2027-01-09T07:00:00Z | 2027-01-10T06:00:00Z 2027-01-16T06:00:00Z
      {'cron':'0 6 13 * 0'}             | UTC                 | 2027-01-09T00:00:00Z | 2027-01-10T06:00:00Z 2027-01-13T06:00:00Z
      """)
  void givesTheNextTwoTimes(String when, ZoneId zone, Instant after, String expected) {
    Instant first = read(when).next(after, zone).orElseThrow();

    assertThat(first + " " + read(when).next(first, zone).orElseThrow()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'at':'24:00'}                      | not a time of day
      {'days':['mo'],'at':'18:00'}        | "mo" is not a day
      {'days':['mon']}                    | needs exactly one of at, cron, once
      {'cron':'0 18 * *'}                 | not a cron expression
      {'cron':'0 18 30 2 *'}              | never comes
      {'cron':'0 18 * * *','days':['mon']}| days: unknown field
      {'once':'2027-01-01 18:00'}         | not an instant
      """)
  void refusesWhatIsNoTime(String when, String message) {
    assertThatThrownBy(() -> read(when)).isInstanceOf(Problem.class).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "0 7 8-14 * tue, true",
    "0 7 */2 * 1-5, true",
    "0 7 8-14 * *, false",
    "0  7  *  6  tue, false"
  })
  void warnsWhenBothDayFieldsAreRestricted(String cron, boolean warns) {
    assertThat(
            read("{'cron':'%s'}".formatted(cron))
                .warning()
                .filter(text -> text.contains("\"or\""))
                .isPresent())
        .isEqualTo(warns);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*|60",
        "*/15|4",
        "0|1",
        "59|1",
        "0,30,30|2",
        "10-19|10",
        "5-59/20|3",
        "*/7,1|10",
        "59/5|1",
        "0-59/59|2",
        "7-7|1"
      })
  void countsTheTimesInAnHour(String minutes, int times) {
    assertThat(read("{'cron':'%s 8 * * *'}".formatted(minutes)).timesPerHour()).isEqualTo(times);
  }

  private static When read(String when) {
    return When.read(JsonInput.of(Json.parse(when.replace('\'', '"'))));
  }
}
