package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.CANCELLED;
import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.after;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

/** Attaching, closing and watching. */
class LinesTest extends LineFixture {
  @BeforeEach
  void displaysOblige() {
    wire.unscripted = LineFixture::obliging;
  }

  @ParameterizedTest
  @CsvSource({
    "riva-r2, gateway, 1, both have set ID 1",
    "riva-r2, gateway, 0, must be alone on its line",
    "riva-r2, tcp, 2, both a display's own port and a gateway",
    "lcd-interactive, gateway, 2, speak different dialects",
    "laser-air, gateway, 2, 'different baud rates, 115200 and 9600'",
    "laser, tcp, 2, laser has no network port",
    "riva-r2, gateway, 138, set ID 138 is forbidden",
    "riva-r2, gateway, 169, set ID 169 is forbidden",
    "riva-r2, gateway, 256, outside 0 to 255",
    "lcd-interactive, gateway, 100, outside 0 to 99"
  })
  void displayThatCannotShareTheLineIsTurnedDown(
      String model, String scheme, int setId, String why) {
    riva(GATEWAY, 1);
    assertThatThrownBy(
            () -> lines.attach(DisplaySpec.of(model(model), scheme + "://192.0.2.20:4001", setId)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(why);
  }

  @Test
  void gracefulCloseHearsOutTheRequestInFlightAndCancelsTheRest() {
    Display display = riva(GATEWAY, 1);
    var inFlight = start(display, volume(20));
    var waiting = start(display, MENU);
    var poll = riva(GATEWAY, 2).poll(List.of()).toFuture();
    finish(lines.closeGracefully().toFuture());
    assertConfirmed(finish(inFlight), 20);
    assertEnded(finish(waiting), CANCELLED, "stopping");
    assertThat(poll).isCompleted();
    assertEnded(run(display, MUTE), CANCELLED, "stopping");
    assertThat(wire.frames()).containsExactly(SET_20);
    assertThat(wire.latest().closed).isTrue();
    assertThatThrownBy(this::riva).hasMessage("the lines are closed");
  }

  @Test
  void connectionThatOpensAfterTheCloseIsClosedToo() {
    wire.accept = socket -> Mono.delay(Duration.ofSeconds(1), clock).thenReturn(socket);
    riva().run(MUTE).subscribe();
    finish(lines.closeGracefully().toFuture());
    assertThat(wire.latest().closed).isTrue();
    assertThat(wire.sent).isEmpty();
  }

  @Test
  void unusedLinesCloseAtOnce() {
    riva();
    assertThat(lines.closeGracefully().toFuture()).isCompleted();
  }

  @Test
  void lineClosesAfterItsLastDisplay() {
    Display first = riva(GATEWAY, 1);
    Display second = riva(GATEWAY, 2);
    run(first, MUTE);
    first.close();
    first.close();
    assertThat(wire.latest().closed).isFalse();
    second.close();
    assertThat(wire.latest().closed).isTrue();
  }

  @Test
  void displayThatComesStraightBackWaitsForTheRequestOfItsFormerSelf() {
    wire.on(PRESS_MENU, after(700, MENU_PRESSED), SILENCE);
    Display before = riva(GATEWAY, 1);
    before.run(MENU).subscribe();
    before.close();
    assertEnded(run(riva(GATEWAY, 1), MENU), UNCONFIRMED, "no answer");
    assertThat(wire.times().get(1)).isGreaterThanOrEqualTo(505);
  }

  @Test
  void editedAddressOfTheSameLineIsTheOneThatIsDialled() {
    Display before = riva("tcp://192.0.2.20:4001", 1);
    run(before, MUTE);
    before.close();
    assertConfirmed(run(riva(GATEWAY, 1), MUTE), "on");
    assertThat(wire.latest().address).hasToString(GATEWAY);
    assertThat(wire.dialled).containsExactly(0L, 110L);
  }

  @Test
  void linkAndDeviceAreOneLine(@TempDir Path directory) throws IOException {
    Path device = Files.createFile(directory.resolve("ttyUSB0"));
    Path link = Files.createSymbolicLink(directory.resolve("by-id"), device);
    Display byDevice = riva("serial:" + device, 1);
    assertThatThrownBy(() -> riva("serial:" + link, 1)).hasMessageContaining("both have set ID 1");
    run(byDevice, MUTE);
    byDevice.close();
    run(riva("serial:" + link, 1), MUTE);
    assertThat(wire.latest().address).hasToString("serial:" + link);
  }

  @Test
  void traceExplainsTheTrafficAndIsBounded() {
    Display display = riva();
    run(display, volume(20));
    assertThat(finish(display.trace().toFuture()))
        .map(
            event ->
                "%d %s [%s] %s"
                    .formatted(
                        event.at().toEpochMilli(), event.direction(), event.hex(), event.meaning()))
        .containsExactly(
            "0 NOTE [] connected",
            "0 SENT [a9 13 01 14 8a] ID 1: set volume 20",
            "10 RECEIVED [a9 41 01 13 14 8a] ID 1: volume 20");
    finish(display.run(MENU).repeat(100).last().toFuture());
    assertThat(finish(display.trace().toFuture()))
        .hasSize(24)
        .last()
        .extracting(WireEvent::meaning)
        .isEqualTo("ID 1: pressed menu");
  }

  @Test
  void observerHearsOfRepliesAndTimeOutsAndCannotStallTheLine() {
    List<String> heard = new ArrayList<>();
    LineObserver observer =
        new LineObserver() {
          @Override
          public void answered(Duration replyTime) {
            heard.add(replyTime.toMillis() + " ms");
            throw new IllegalStateException("thrown by the test");
          }

          @Override
          public void timedOut() {
            heard.add("time-out");
          }
        };
    lines = options().observer(observer).build();
    wire.on(PRESS_MENU, SILENCE);
    Display display = riva();
    assertConfirmed(run(display, MUTE), "on");
    run(display, MENU);
    assertThat(heard).containsExactly("10 ms", "time-out");
  }
}
