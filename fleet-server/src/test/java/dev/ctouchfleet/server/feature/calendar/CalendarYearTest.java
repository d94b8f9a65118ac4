package dev.ctouchfleet.server.feature.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CalendarYearTest {
  private static final String TERMS =
      """
      {'name':'Spring term','from':'2027-01-11','to':'2027-03-26'},
      {'name':'Half term','from':'2027-02-15','to':'2027-02-19'},
      {'name':'Term','from':'2027-04-12','to':'2027-07-16'},
      {'name':'Fête, école fermée','from':'2027-05-06','repeat':'FREQ=YEARLY'}""";

  @Test
  void eachNameIsShownWithItsWeekdaysAndAnImplausibleShareIsAWarning() {
    CalendarYear year = year(TERMS, "");
    assertThat(year.toJson().path("names"))
        .map(name -> name.path("name").asString() + " " + name.path("weekdays"))
        .containsExactly("Spring term 55", "Half term 5", "Term 70", "Fête, école fermée 1");
    assertThat(year.warnings())
        .hasSize(2)
        .first()
        .asString()
        .startsWith("125 of the next 262 weekdays count as days off")
        .contains("\"Term\" (70), \"Spring term\" (55)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          HALF, ferme          | ''             | 6
          ''                   | "term", spring | 6
          "Fete, ecole fermee" | ''             | 1
          term                 | spring,"Term"  | 5
          """)
  void namesAreChosenByAPartOrWhole(String only, String except, int weekdays) {
    JsonNode year =
        year(
                TERMS,
                ",'only':%s,'except':%s"
                    .formatted(NameChoice.split(only), NameChoice.split(except)))
            .toJson();
    assertThat(year.path("weekdaysOff").asInt()).isEqualTo(weekdays);
    assertThat(year.path("names")).as("those that do not count are shown too").hasSize(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'name':'Inset','from':'2027-02-01T08:00','to':'2027-02-01T14:45'},{'name':'Inset','from':'2028-02-01'} | do not cover 09:00 to 15:00: "Inset" (2027-02-01)
          {'name':'Summer starts','from':'2027-07-10'}            | no weekday off: "Summer starts" (2027-07-10)
          {'name':'Summer','from':'2027-07-12','to':'2027-08-20'} | no day off follows 2027-08-20
          {'name':'Term','from':'2027-01-04','to':'2027-04-16'}   | 75 of the next 130 weekdays
          {'name':'Ferienbeginn','from':'2027-07-12'}             | only that one day: "Ferienbeginn" (2027-07-12)
          {'name':'Past','from':'2026-07-12'}                     | no holiday in the next year
          """)
  void whatIsUnlikelyToBeMeantIsAWarning(String events, String warning) {
    assertThat(year(events, "").warnings()).anyMatch(text -> text.contains(warning));
  }

  @Test
  void aYearlyEventDoesNotHideThatTheOthersRunOut() {
    assertThat(year(TERMS, ",'only':['spring','fete']").warnings())
        .containsExactly("the calendar runs out: only events that repeat follow 2027-03-26");
  }

  @ParameterizedTest
  @CsvSource({"2027-07-12, 2027-08-20", "2026-07-13, 2026-08-21"})
  void norThatTypedRangesRunOutOrHaveRunOut(String from, String to) {
    String christmas = "{'from':'2026-12-24','to':'2027-01-01','repeat':'FREQ=YEARLY'}";
    assertThat(
            year(christmas, ",'ranges':[{'from':'%s','to':'%s'}]".formatted(from, to)).warnings())
        .containsExactly("the calendar runs out: only events that repeat follow " + to);
  }

  @Test
  void aYearThatLosesMostOfItsWeekdaysOffIsFarShort() {
    String saturday = "{'from':'2027-07-10'}";
    String monday = "{'from':'2027-07-12'}";
    CalendarYear summer = year("{'from':'2027-07-12','to':'2027-08-20'}", "");
    assertThat(year(saturday, "").isFarShortOf(year(monday, ""))).isTrue();
    assertThat(year(monday, "").isFarShortOf(summer)).isTrue();
    assertThat(year("{'from':'2027-07-12','to':'2027-07-30'}", "").isFarShortOf(summer)).isFalse();
    assertThat(year(monday, "").isFarShortOf(year("{'from':'2027-07-12','to':'2027-07-16'}", "")))
        .isFalse();
    assertThat(year(saturday, "").isFarShortOf(year("", ""))).isFalse();
  }

  @Test
  void aChoiceThatMatchesNothingIsAWarningAndAGoodOneIsNone() {
    assertThat(year(TERMS, ",'only':['half','fete']").warnings()).isEmpty();
    assertThat(year(TERMS, ",'only':['hlaf','fete']").warnings())
        .containsExactly("no event that gives a day has a name with: hlaf");
  }

  private static CalendarYear year(String events, String more) {
    JsonNode fields = Json.parse("{'events':[%s]%s}".formatted(events, more).replace('\'', '"'));
    return new CalendarYear(
        Calendar.kind().read("c", JsonInput.of(fields)), LocalDate.of(2027, 1, 4), ZoneOffset.UTC);
  }
}
