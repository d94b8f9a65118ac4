package dev.ctouchfleet.protocol.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.Connection;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The simulator against the manuals' bytes, without the controller. */
class SimulatedLineTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ");
  private static final String READ_VOLUME = "a9 13 01 aa 8a";
  private static final String VOLUME_25 = "a9 41 01 13 19 8a";

  private final VirtualTimeScheduler time = VirtualTimeScheduler.create();
  private final SimulatedDisplay riva = display("riva-r2", 1);
  private final List<String> heard = new ArrayList<>();
  private Connection connection;

  @ParameterizedTest
  @CsvSource({
    "riva-r2, a9 11 01 aa 8a, a9 41 01 11 01 8a",
    "riva-r2, a9 13 01 64 8a, a9 41 01 13 64 8a",
    "riva-r2, a9 13 01 65 8a, a9 4e 01 13 02 8a",
    "riva-r2, a9 15 01 03 8a, a9 4e 01 15 02 8a",
    "riva-r2, a9 16 01 aa 8a, a9 4e 01 16 02 8a",
    "riva-r2, 00 a9 a9 1a 01 aa 8a, a9 41 01 1a 03 8a",
    "riva-r2, a9 13 02 aa 8a, ''",
    "laser, a9 18 01 aa 8a, a9 4e 01 18 01 8a"
  })
  void answersTheBinaryDialect(String model, String request, String reply) {
    open(SimulatedLine.cable(display(model, 1)));

    assertThat(ask(request)).isEqualTo(reply);
  }

  @ParameterizedTest
  @CsvSource({
    "kc 00 01, kc 00 01 OK",
    "kc 00 07, kc 00 07 NG",
    "kf 12 64, kf 12 64 OK",
    "kf 12 ff, kf 12 ff NG",
    "kf 13 01, ''"
  })
  void answersTheAsciiDialect(String request, String reply) {
    open(SimulatedLine.cable(display("lcd-interactive", 12)));

    assertThat(HEX.parseHex(ask(HEX.formatHex(request.getBytes(StandardCharsets.US_ASCII)))))
        .asString(StandardCharsets.US_ASCII)
        .isEqualTo(reply);
  }

  @Test
  void idZeroReachesEveryDisplayOnACableUnanswered() {
    SimulatedDisplay second = display("laser", 2);
    open(SimulatedLine.cable(riva, second));

    assertThat(ask("a9 13 00 07 8a")).isEmpty();
    assertThat(List.of(riva, second))
        .allMatch(each -> each.value(Setting.VOLUME).equals(Value.of(7)));
  }

  @Test
  void ownPortHearsNothingInStandbyAndBootsWhenWoken() {
    open(SimulatedLine.ownPort(riva.byRemote(Setting.POWER, Value.OFF)));
    assertThat(ask("a9 11 01 01 8a")).isEmpty();
    assertThat(riva.isOn()).isFalse();

    riva.wake();
    assertThat(ask(READ_VOLUME)).isEmpty();
    pass(8000);
    assertThat(ask(READ_VOLUME)).isEqualTo(VOLUME_25);
  }

  @Test
  void cableSwitchesItOnFromStandby() {
    open(SimulatedLine.cable(riva.byRemote(Setting.POWER, Value.OFF)));

    assertThat(ask("a9 11 01 01 8a")).isEqualTo("a9 41 01 11 01 8a");
    assertThat(riva.isOn()).isTrue();
  }

  @Test
  void dropsRequestsWhileSwitchingAndTakesThreeSecondsForTheSameInput() {
    open(SimulatedLine.ownPort(riva));
    assertThat(ask("a9 15 01 07 8a")).isEqualTo("a9 41 01 15 07 8a");
    assertThat(ask(READ_VOLUME)).isEmpty();
    assertThat(pass(1000)).isEmpty();

    assertThat(ask("a9 15 01 07 8a") + pass(2999)).isEmpty();
    assertThat(pass(1)).isEqualTo("a9 41 01 15 07 8a");
  }

  @Test
  void keysChangeTheTruthUpToItsOwnMaximum() {
    open(SimulatedLine.ownPort(riva.maxVolume(26)));
    ask("a9 16 01 83 8a");
    ask("a9 16 01 83 8a");
    ask("a9 16 01 df 8a");

    assertThat(riva.keys()).map(Value::toString).containsExactly("volume-up", "volume-up", "mute");
    assertThat(riva.values())
        .containsEntry(Setting.VOLUME, Value.of(26))
        .containsEntry(Setting.MUTE, Value.ON);
    assertThat(ask("a9 13 01 50 8a")).isEqualTo("a9 41 01 13 1a 8a");
  }

  @Test
  void cableTakesTenBitsAByteAndOnlyAtTheDisplaysBaudRate() {
    open(SimulatedLine.cable(riva).withWireTime().latency(Duration.ofMillis(20)));

    assertThat(ask("a9 1a 01 04 8a") + pass(31)).isEmpty();
    assertThat(pass(1)).isEqualTo("a9 41 01 1a 04 8a");
    assertThat(ask(READ_VOLUME) + pass(1000)).isEmpty();
  }

  @Test
  void countsOnlyRequestsThatNeitherAReplyNorTheTimeOutAllowed() {
    SimulatedLine line = open(SimulatedLine.cable(riva));
    ask(READ_VOLUME);
    ask("a9 13 02 aa 8a");
    pass(500);
    ask("a9 13 02 aa 8a");
    assertThat(line.earlyRequests()).isZero();

    pass(499);
    ask(READ_VOLUME);
    assertThat(line.earlyRequests()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "LOST_REQUEST, a9 13 01 07 8a, 25, ''",
    "LOST_REPLY, a9 13 01 07 8a, 7, ''",
    "MUTE_CONNECTION, a9 13 01 07 8a, 25, ''",
    "KEPT_VALUE, a9 13 01 07 8a, 25, a9 41 01 13 19 8a",
    "NEIGHBOUR_REPLY, a9 13 01 07 8a, 25, a9 41 63 13 07 8a",
    "ECHO, a9 13 01 07 8a, 7, a9 13 01 07 8a a9 41 01 13 07 8a",
    "SPLIT_REPLY, a9 13 01 07 8a, 7, a9|41|01|13|07|8a",
    "RESET_BEFORE_REPLY, a9 13 01 07 8a, 7, reset",
    "OUTAGE, a9 13 01 07 8a, 7, reset",
    "IDLE_CLOSE, a9 13 01 07 8a, 7, a9 41 01 13 07 8a|closed",
    "MISPRINTED_REFUSAL, a9 19 01 01 8a, 25, a9 4e 01 18 02 8a",
    "MISPRINTED_REFUSAL, a9 1a 01 04 8a, 25, a9 41 01 1a 02 8a"
  })
  void actsOutAFault(Fault fault, String request, int volume, String seen) {
    open(SimulatedLine.ownPort(riva)).faults().once(fault);

    assertThat(
            Stream.of(ask(request), pass(10_000))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("|")))
        .isEqualTo(seen);
    assertThat(riva.value(Setting.VOLUME)).isEqualTo(Value.of(volume));
  }

  @ParameterizedTest
  @CsvSource({"LATE_REPLY, 1500, |", "DOUBLE_REPLY, 150, |", "MERGED_REPLY, 0, ' '"})
  void retryGetsBothRepliesInOrder(Fault fault, int wait, String between) {
    open(SimulatedLine.ownPort(riva)).faults().once(fault);

    assertThat(ask(READ_VOLUME) + pass(500)).isEmpty();
    assertThat(ask("a9 13 01 07 8a") + pass(wait))
        .isEqualTo(VOLUME_25 + between + "a9 41 01 13 07 8a");
  }

  private SimulatedDisplay display(String model, int setId) {
    return new SimulatedDisplay(Models.builtIn().get(model), setId, time);
  }

  private SimulatedLine open(SimulatedLine line) {
    connection = line.connect(() -> 9600).block(Duration.ofSeconds(5));
    connection
        .received()
        .map(HEX::formatHex)
        .subscribe(heard::add, error -> heard.add("reset"), () -> heard.add("closed"));
    return line;
  }

  private String ask(String hex) {
    connection.send(HEX.parseHex(hex)).subscribe();
    return pass(0);
  }

  /** The pieces that have arrived by then. */
  private String pass(int millis) {
    time.advanceTimeBy(Duration.ofMillis(millis));
    String pieces = String.join("|", heard);
    heard.clear();
    return pieces;
  }
}
