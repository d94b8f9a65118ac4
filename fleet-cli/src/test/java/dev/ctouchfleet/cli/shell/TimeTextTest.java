package dev.ctouchfleet.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
  /** 20:00 on the evening before the clocks go forward. */
  private final TimeText times =
      new TimeText(
          Clock.fixed(Instant.parse("2030-03-30T19:00:00Z"), ZoneId.of("Europe/Amsterdam")));

  @ParameterizedTest
  @CsvSource({
    "22:00, 2030-03-30T21:00:00Z",
    "8:00, 2030-03-31T06:00:00Z",
    "20:00, 2030-03-31T18:00:00Z",
    "1h30m, 2030-03-30T20:30:00Z",
    "2030-04-01, 2030-03-31T22:00:00Z",
    "2030-04-01 07:30, 2030-04-01T05:30:00Z",
    "2030-04-01T07:30:00-01:00, 2030-04-01T08:30:00Z"
  })
  void timeToComeIsTheNextSuchTime(String typed, Instant meant) {
    assertThat(times.future(typed)).isEqualTo(meant);
  }

  @ParameterizedTest
  @CsvSource({
    "08:00, 2030-03-30T07:00:00Z",
    "22:00, 2030-03-29T21:00:00Z",
    "2d, 2030-03-28T19:00:00Z"
  })
  void timeGoneByIsTheLastSuchTime(String typed, Instant meant) {
    assertThat(times.past(typed)).isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"25:00", "tonight", "2030-02-30", "2029-01-01", ""})
  void wrongOrPastTimeIsRefused(String typed) {
    assertThatThrownBy(() -> times.future(typed))
        .isInstanceOf(CommandFailure.class)
        .hasMessageContaining('"' + typed + '"');
  }

  @ParameterizedTest
  @CsvSource({
    "'', silent, never",
    "'', unknown, not known",
    "2030-03-30T18:55:00Z, unknown, 5m ago"
  })
  void onlyADisplayThatIsWatchedCanHaveNeverAnswered(String lastSeen, String status, String shown) {
    assertThat(times.seen(lastSeen, status)).isEqualTo(shown);
  }
}
