package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.REFUSED;
import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.after;
import static dev.ctouchfleet.protocol.line.ScriptedWire.hangUp;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The frames are those of ioBroker.ctouch, byuoitav's clevertouch-control and Extron's drivers. */
class ColonLineTest extends LineFixture {
  private static final String TAKEN = "401+\r";
  private static final String READ_POWER = ":01G0000\r";
  private static final String LIT = ":01r0001\r";
  private static final String SWITCH_OFF = ":01S0002\r";
  private static final String SET_50 = ":01S8050\r";
  private static final String READ_VOLUME = ":01G8000\r";
  private static final String MENU_KEY = ":01SA020\r";

  @ParameterizedTest
  @CsvSource({
    "cactus, volume, 50, :01S8050, :01G8000, :01r8050",
    "cactus, mute, on, :01S9001, :01G9000, :01r9001",
    "cactus, backlight, off, :01S0000, :01G0000, :01r0000",
    "cactus, backlight, on, :01S0001, :01G0000, :01r0001",
    "cactus, power, off, :01S0002, :01G0000, :01r0002",
    "cactus, input, hdmi4, :01S:022, :01G:000, :01r:022",
    "veneer-2, input, usb-c2, :01S:105, :01G:000, :01r:105",
    "veneer-2, input, vga, :01S:000, :01G:000, :01r:000",
    "clevertouch, input, dp, :01S:007, :01G:000, :01r:007",
    "clevertouch, key-lock, on, :01SB001, :01GB000, :01rB001"
  })
  void setIsConfirmedByTheReadingAfterIt(
      String id, String name, String value, String set, String read, String reading) {
    wire.on(read + "\r", ":01r" + read.charAt(4) + "099\r");
    wire.on(set + "\r", reply(TAKEN).and(socket -> wire.on(read + "\r", reading + "\r")));
    Setting setting = Setting.parse(name);

    assertConfirmed(
        run(attach(id, OWN_PORT), Step.set(setting, Models.builtIn().value(setting, value))),
        value);

    assertThat(wire.frames()).endsWith(set + "\r", read + "\r");
    assertThat(wire.latest().address).hasToString("tcp://192.0.2.10:4664");
  }

  @Test
  void acknowledgementAloneConfirmsNoSet() {
    Display display = attach("cactus", OWN_PORT);
    wire.on(SET_50, TAKEN);
    assertEnded(run(display, volume(50)), UNCONFIRMED, "may have happened");

    wire.on(READ_VOLUME, ":01r8030\r");
    assertEnded(run(display, volume(50)), REFUSED, "kept volume 30");
    assertThat(display.state().value(Setting.VOLUME)).contains(Value.of(30));
  }

  @Test
  void timelyAcknowledgementConfirmsAKey() {
    wire.on(MENU_KEY, TAKEN);

    assertConfirmed(run(attach("cactus", OWN_PORT), MENU), null);
    assertThat(wire.frames()).containsExactly(MENU_KEY);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2_000, 60_000})
  void lateAcknowledgementNeverConfirmsAKey(int millisBetween) {
    Display display = attach("cactus", GATEWAY);
    assertEnded(run(display, Step.press("up")), UNCONFIRMED, "no answer");
    pass(millisBetween);
    wire.on(MENU_KEY, TAKEN); // That of the first key; the second is dropped.

    assertEnded(run(display, MENU), UNCONFIRMED, "no answer");
  }

  @Test
  void backlogOfAStalledDisplayNeverConfirmsAKey() {
    Display display = attach("cactus", GATEWAY);
    poll(display);
    run(display, Step.press("up"));
    pass(5_000);
    // It answers the first poll, the first key and this read, and then drops the second key.
    wire.on(READ_POWER, reply(LIT).and(after(25, TAKEN)).and(after(40, LIT)), SILENCE);

    assertEnded(run(display, MENU), UNCONFIRMED, "no answer");
  }

  @Test
  void readingOfThePowerRenewsThatOfTheBacklight() {
    Display display = attach("cactus", OWN_PORT);
    wire.on(READ_POWER, reply(":01r0000\r"), reply(LIT));
    assertConfirmed(run(display, Step.get(Setting.BACKLIGHT)), "off");

    assertThat(poll(display).value(Setting.BACKLIGHT)).contains(Value.ON);
  }

  @Test
  void readingClearsTheDoubtAboutAnAcknowledgementThatNeverCame() {
    Display display = attach("cactus", GATEWAY);
    run(display, Step.press("up"));
    wire.on(READ_POWER, LIT);
    wire.on(MENU_KEY, TAKEN);

    assertConfirmed(run(display, MENU), null);
    assertThat(wire.frames()).containsExactly(":01SA010\r", READ_POWER, MENU_KEY);
  }

  @ParameterizedTest
  @CsvSource({"000, ON", "001, ON", "002, STANDBY", "003, ON"})
  void darkDisplayIsStillOn(String code, Status status) {
    wire.on(READ_POWER, ":01r0" + code + "\r");

    assertThat(poll(attach("cactus", OWN_PORT)).status()).isEqualTo(status);
  }

  @Test
  void readingOfTheBacklightInStandbyDoesNotShowItAsOn() {
    Display display = attach("cactus", OWN_PORT);
    wire.on(READ_POWER, ":01r0002\r");

    assertConfirmed(run(display, Step.get(Setting.BACKLIGHT)), "off");
    assertThat(display.state().status()).isNotEqualTo(Status.ON);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void silenceAfterTheAcknowledgementConfirmsPowerOff(boolean closesItsPort) {
    Display display = attach("clevertouch", OWN_PORT);
    wire.on(
        SWITCH_OFF,
        reply(TAKEN)
            .and(closesItsPort ? hangUp(20).and(socket -> wire.refuseConnections()) : SILENCE));

    assertConfirmed(run(display, POWER_OFF), "off");
    assertThat(now()).isGreaterThanOrEqualTo(4_000);
    assertThat(poll(display).status()).isEqualTo(Status.STANDBY);
  }

  @Test
  void powerOffWaitsUntilItsAcknowledgementCanBeNobodyElses() {
    Display display = attach("cactus", OWN_PORT);
    run(display, MENU);
    wire.on(SWITCH_OFF, reply(TAKEN), SILENCE);

    assertConfirmed(run(display, POWER_OFF), "off");
  }

  @Test
  void gatewayThatGoesAwayAfterTheAcknowledgementConfirmsNothing() {
    wire.on(SWITCH_OFF, reply(TAKEN).and(hangUp(20)).and(socket -> wire.refuseConnections()));

    assertEnded(run(attach("cactus", GATEWAY), POWER_OFF), UNCONFIRMED, "may have happened");
  }

  @Test
  void displayThatAcknowledgesPowerOffAndStaysOnHasRefusedIt() {
    Display display = attach("clevertouch", OWN_PORT);
    wire.on(SWITCH_OFF, TAKEN);
    wire.on(READ_POWER, SILENCE, SILENCE, SILENCE, SILENCE, reply(LIT));

    assertEnded(run(display, POWER_OFF), REFUSED, "kept power on");
    assertThat(display.state().status()).isNotEqualTo(Status.STANDBY);
  }

  @Test
  void shutdownIsTimedFromItsAcknowledgement() {
    wire.on(SWITCH_OFF, socket -> (now() < 25_000 ? SILENCE : reply(TAKEN)).to(socket));
    wire.on(READ_POWER, socket -> reply(now() < 55_000 ? LIT : ":01r0002\r").to(socket));

    assertConfirmed(run(attach("cactus", GATEWAY), POWER_OFF), "off");
  }

  @Test
  void powerOnIsConfirmedByAReading() {
    wire.on(":01S0003\r", TAKEN);
    wire.on(READ_POWER, SILENCE, reply(":01r0002\r"), reply(LIT));

    assertConfirmed(run(attach("veneer-2", SERIAL), POWER_ON), "on");
    assertThat(wire.timesOf(READ_POWER)).hasSize(3);
  }

  @Test
  void neighboursAcknowledgementIsNotOurs() {
    wire.on(MENU_KEY, "402+\r");

    assertEnded(run(attach("cactus", GATEWAY), MENU), UNCONFIRMED, "no answer");
  }

  private Display attach(String id, String address) {
    return lines.attach(DisplaySpec.of(model(id), address, 1));
  }
}
