package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputTest extends LineFixture {
  private static final Step DP = Step.set(Setting.INPUT, Value.of("dp"));
  private static final String GET_INPUT = "a9 15 01 aa 8a";
  private static final String SET_DP = "a9 15 01 07 8a";
  private static final String IS_DP = "a9 41 01 15 07 8a";
  private static final String IS_HDMI1 = "a9 41 01 15 05 8a";

  @ParameterizedTest
  @ValueSource(strings = {"dp", "0x07"})
  void inputThatIsShowingIsOnlyRead(String name) {
    wire.on(GET_INPUT, IS_DP);
    assertConfirmed(run(riva(), Step.set(Setting.INPUT, Value.of(name))), "dp");
    assertThat(wire.frames()).containsExactly(GET_INPUT);
  }

  @Test
  void keyAfterASwitchWaitsUntilTheDisplayAnswersAgain() {
    wire.on(GET_INPUT, IS_HDMI1);
    wire.on(SET_DP, IS_DP);
    wire.on(GET_POWER, reply(IS_ON), SILENCE, SILENCE, SILENCE, SILENCE, reply(IS_ON));
    wire.on(PRESS_MENU, MENU_PRESSED);
    Display display = riva();
    poll(display);
    var statuses = display.changes().map(DisplayState::status).collectList().toFuture();
    assertConfirmed(run(display, DP), "dp");
    assertConfirmed(run(display, MENU), null);
    assertThat(wire.frames())
        .endsWith(SET_DP, GET_POWER, GET_POWER, GET_POWER, GET_POWER, GET_POWER, PRESS_MENU);
    display.close();
    assertThat(finish(statuses)).containsOnly(Status.ON);
  }

  @Test
  void inputKeyCountsAsASwitch() {
    wire.unscripted = LineFixture::obliging;
    Display display = riva();
    run(display, Step.press("home"));
    run(display, MENU);
    assertThat(wire.frames()).containsExactly("a9 16 01 bc 8a", GET_POWER, PRESS_MENU);
  }

  @Test
  void unansweredSwitchIsReadBackRatherThanRepeated() {
    wire.on(GET_INPUT, reply(IS_HDMI1), reply(IS_DP));
    wire.on(GET_POWER, SILENCE, SILENCE, reply(IS_ON));
    assertConfirmed(run(riva(), DP), "dp");
    assertThat(wire.timesOf(SET_DP)).hasSize(1);
  }

  @Test
  void droppedSwitchIsSentAgain() {
    wire.on(GET_INPUT, IS_HDMI1);
    wire.on(GET_POWER, IS_ON);
    wire.on(SET_DP, SILENCE, reply(IS_DP));
    assertConfirmed(run(riva(), DP), "dp");
    assertThat(wire.timesOf(SET_DP)).hasSize(2);
  }

  @Test
  void displayThatNeverComesBackIsWaitedForTenSeconds() {
    wire.on(GET_INPUT, IS_HDMI1);
    wire.on(SET_DP, IS_DP);
    Display display = riva();
    run(display, DP);
    assertEnded(run(display, MENU), UNCONFIRMED, "no answer");
    assertThat(wire.timesOf(PRESS_MENU).get(0)).isBetween(10_000L, 10_700L);
  }

  @Test
  void switchingDisplayYieldsToItsNeighboursSchedule() {
    wire.unscripted = LineFixture::obliging;
    wire.on(GET_POWER, SILENCE);
    Display display = riva(GATEWAY, 1);
    run(display, DP);
    display.run(MENU).subscribe();
    long asked = now();
    assertConfirmed(finish(start(riva(GATEWAY, 2), MUTE, Priority.SCHEDULE)), "on");
    assertThat(now() - asked).isLessThan(520);
  }
}
