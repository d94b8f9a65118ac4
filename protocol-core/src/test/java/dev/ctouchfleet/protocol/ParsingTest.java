package dev.ctouchfleet.protocol;

import static dev.ctouchfleet.protocol.ModelsTest.assertRejected;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses, hosts, MACs and durations. */
class ParsingTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.10, tcp://192.0.2.10:5000",
        "' TCP://Room-12.Example.:5001/ ', tcp://room-12.example:5001",
    "192.000.002.010, tcp://192.0.2.10:5000",
        "gateway://[2001:DB8::1]:4001, gateway://[2001:db8:0:0:0:0:0:1]:4001",
    "serial:com3, serial:COM3", "serial:///dev/./ttyUSB0?baud=38400, serial:/dev/ttyUSB0?baud=38400"
  })
  void addressHasOneSpellingThatReadsBack(String typed, String spelling) {
    assertThat(Address.parse(typed)).hasToString(spelling).isEqualTo(Address.parse(spelling));
  }

  @ParameterizedTest
  @CsvSource({
    "'', is not a host",
    "gateway://192.0.2.10, needs a port",
    "192.0.2.10:0, needs a port",
    "192.0.2.10:65536, needs a port",
    "192.0.2.256, four numbers from 0 to 255",
    "192.0.2, four numbers",
    "[1:2], is not an IPv6 address",
    "room 12, is not a host",
    "http://192.0.2.10, use tcp://host",
    "/dev/ttyUSB0, write a serial port as serial:/dev/ttyUSB0",
    "COM3, serial:COM3",
    "serial:ttyUSB0, is not a serial address",
    "serial:COM3?speed=9600, is not a serial address",
    "serial:COM3?baud=9601, unknown baud rate"
  })
  void badAddressNamesTheCause(String typed, String message) {
    assertRejected(() -> Address.parse(typed), message);
  }

  @Test
  void spellingsOfOneLineAreEqual() {
    assertThat(Address.parse("localhost").line())
        .isEqualTo(Address.parse("gateway://127.0.0.1:5000").line());
    assertThat(Address.parse("serial:COM3?baud=1200").line())
        .isEqualTo(Address.parse("serial:com3").line());
    assertThat(Address.parse("192.0.2.10:5001").line())
        .isNotEqualTo(Address.parse("192.0.2.10").line());
  }

  @Test
  void hostTakesTheDefaultPortAndMayListenOnAny() {
    assertThat(HostPort.parse("192.0.2.255", 9)).isEqualTo(new HostPort("192.0.2.255", 9));
    assertThat(HostPort.parse("[::1]:0", 9)).hasToString("[0:0:0:0:0:0:0:1]:0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "02:00:5E:10:00:0a",
        "02-00-5e-10-00-0A",
        "0200.5e10.000a",
        "02005e10000a",
        " 2:0:5e:10:0:a "
      })
  void macIsReadInEveryCommonForm(String typed) {
    assertThat(Mac.parse(typed)).hasToString("02:00:5e:10:00:0a");
    assertThat(Mac.parse(typed).bytes()).containsExactly(0x02, 0x00, 0x5e, 0x10, 0x00, 0x0a);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "02:00:5e:10:00",
        "02:00:5e:10:00:0g",
        "02:00:5e:10:00:01:02",
        "192.000.002.010"
      })
  void badMacShowsAGoodOne(String typed) {
    assertRejected(() -> Mac.parse(typed), "is not a MAC address, such as 02:00:5e:10:00:01");
  }

  @ParameterizedTest
  @CsvSource({
    "500ms, 500, 500ms",
    "90S, 90000, 1m30s",
    "1h 30m, 5400000, 1h30m",
    "1m5ms, 60005, 1m5ms",
    "7d, 604800000, 7d",
    "0s, 0, 0s"
  })
  void durationIsReadAndWritten(String typed, long millis, String written) {
    assertThat(Durations.parse(typed)).hasMillis(millis);
    assertThat(Durations.format(Duration.ofMillis(millis))).isEqualTo(written);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "10", "-5s", "1.5h", "30m1h", "5s5s", "10 minutes", "9999999999d"})
  void badDurationShowsGoodOnes(String typed) {
    assertRejected(() -> Durations.parse(typed), "is not a duration; write it like 500ms");
  }

  @ParameterizedTest
  @CsvSource({"Hall.Example., hall.example", "192.000.002.010, 192.0.2.10", "::1, 0:0:0:0:0:0:0:1"})
  void hostThatIsConstructedHasTheOneSpellingToo(String given, String spelt) {
    HostPort made = new HostPort(given, 9);

    assertThat(made.host()).isEqualTo(spelt);
    assertThat(HostPort.parse(made.toString(), -1)).isEqualTo(made);
  }

  @Test
  void constructorsRefuseWhatCouldNotBeReadBack() {
    assertRejected(() -> new HostPort("a b", 9), "not a host name");
    assertRejected(() -> new HostPort("hall:5000", 9), "not a host name");
    assertRejected(() -> new HostPort("hall", 65536), "outside 0 to 65535");
    assertRejected(() -> new Mac(1L << 48), "48 bits");
    assertRejected(() -> new Mac(-1), "48 bits");
  }
}
