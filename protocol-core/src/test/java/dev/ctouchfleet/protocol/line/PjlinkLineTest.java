package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.SKIPPED;
import static dev.ctouchfleet.protocol.Outcome.UNREACHABLE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.after;
import static dev.ctouchfleet.protocol.line.ScriptedWire.hangUp;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.DeviceReport;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The challenge, password and digest are the standard's example. */
class PjlinkLineTest extends LineFixture {
  private static final String PASSWORD = "JBMIAProjectorLink";
  private static final String CHALLENGE = "PJLINK 1 498e4a67\r";
  private static final String DIGEST = "5d8409bc1c3fa39749434aa3a5c38682";
  private static final String ASK_LEVEL = "PJLINK 2\r";
  private static final String WRONG = "PJLINK ERRA\r";
  private static final String READ_POWER = "%1POWR ?\r";
  private static final String SWITCH_ON = "%1POWR 1\r";
  private static final String SWITCH_OFF = "%1POWR 0\r";
  private static final String TAKEN = "%1POWR=OK\r";
  private static final String NOT_NOW = "%1POWR=ERR3\r";
  private static final Step GET = Step.get(Setting.POWER);

  @BeforeEach
  void greetWithoutAPassword() {
    wire.greet("PJLINK 0\r");
  }

  @ParameterizedTest
  @CsvSource({
    "input, digital1, %1INPT, 31, 11, 31",
    "input, 0x56, %1INPT, 56, 11, 56",
    "backlight, off, %1AVMT, 11, 30, 11",
    "backlight, on, %1AVMT, 10, 31, 21",
    "mute, on, %1AVMT, 21, 11, 31",
    "mute, off, %1AVMT, 20, 21, 30",
    "av-mute, on, %1AVMT, 31, 21, 31",
    "freeze, on, %2FREZ, 1, 0, 1"
  })
  void setIsConfirmedOnceTheReadingFollows(
      String name, String value, String command, String code, String before, String after) {
    String read = command + " ?\r";
    wire.on(READ_POWER, power(1));
    wire.on(
        read,
        reply(command + "=" + before + "\r"),
        reply(command + "=ERR3\r"),
        reply(command + "=" + after + "\r"));
    wire.on(command + " " + code + "\r", command + "=OK\r");

    assertConfirmed(run(projector(""), Step.set(Setting.parse(name), Value.of(value))), value);

    assertThat(wire.frames()).containsOnlyOnce(command + " " + code + "\r").endsWith(read);
    assertThat(wire.latest().address).hasToString("tcp://192.0.2.10:4352");
  }

  @ParameterizedTest
  @ValueSource(strings = {WRONG, "ERR1\r", ASK_LEVEL, "silence", "close"})
  void olderDeviceGetsMd5AndIsAskedOnlyOnce(String answer) {
    Display display = projector(PASSWORD);
    wire.greet(CHALLENGE);
    wire.on(
        ASK_LEVEL,
        answer.equals("silence") ? SILENCE : answer.equals("close") ? hangUp(5) : reply(answer));
    wire.on(DIGEST + READ_POWER, reply(DIGEST + READ_POWER).and(power(1)));
    wire.on(READ_POWER, power(1));

    assertConfirmed(run(display, GET), "on");
    assertConfirmed(run(display, GET), "on");
    pass(30_000);
    assertConfirmed(run(display, GET), "on");

    assertThat(wire.frames())
        .containsExactly(ASK_LEVEL, DIGEST + READ_POWER, READ_POWER, DIGEST + READ_POWER);
    assertThat(finish(display.trace().toFuture()))
        .map(
            event ->
                event.meaning()
                    + new String(
                        HexFormat.ofDelimiter(" ").parseHex(event.hex()),
                        StandardCharsets.US_ASCII))
        .anyMatch(text -> text.endsWith(READ_POWER))
        .noneMatch(
            text -> text.contains(DIGEST) || text.contains("498e4a67") || text.contains(PASSWORD));
  }

  @Test
  void wrongPasswordSaysSoAndBacksOffUntilItIsChanged() {
    Display display = projector("guess");
    wire.greet(CHALLENGE);
    wire.unscripted = frame -> reply(WRONG).and(hangUp(11));

    assertEnded(run(display, POWER_OFF), UNREACHABLE, "wrong PJLink password");
    for (int polls = 0; polls < 360; polls++) {
      pass(10_000);
      assertThat(poll(display).detail()).contains("wrong PJLink password");
    }
    assertThat(wire.frames()).filteredOn(frame -> frame.endsWith(READ_POWER)).hasSizeBetween(4, 13);
    assertThat(finish(display.trace().toFuture()))
        .map(WireEvent::meaning)
        .doesNotContain("no reply in time");

    display.close();
    wire.on(DIGEST + READ_POWER, power(0));
    wire.on("%1ERST ?\r", SILENCE);
    assertThat(poll(projector(PASSWORD)).status()).isEqualTo(Status.STANDBY);
  }

  @Test
  void failureWithTheOldPasswordIsNotHeldAgainstTheNewOne() {
    Display old = projector("");
    wire.greet(CHALLENGE);
    wire.on(DIGEST + READ_POWER, power(1));
    old.poll(List.of()).subscribe();
    old.close();

    assertConfirmed(run(projector(PASSWORD), GET), "on");
  }

  @ParameterizedTest
  @CsvSource({
    "PJLINK 1 498e4a67, asks for a PJLink password",
    "SSH-2.0, no PJLink greeting",
    "'', no PJLink greeting"
  })
  void nothingIsSentWithoutAGreetingThatLetsItIn(String greeting, String reason) {
    wire.greet(greeting.isEmpty() ? "" : greeting + "\r");

    assertEnded(run(projector(""), POWER_ON), UNREACHABLE, reason);
    assertThat(wire.frames()).isEmpty();
    assertThat(wire.sockets).singleElement().matches(socket -> socket.closed);
  }

  @Test
  void idleConnectionIsClosedBeforeTheDeviceWould() {
    lines = options().scheduler(new TerseScheduler(clock)).build();
    Display display = projector("");
    wire.on(READ_POWER, after(2_000, "%1powr=1\r"));
    for (int connections = 1; connections <= 2; connections++) {
      assertConfirmed(run(display, GET), "on");
      pass(2_999);
      assertConfirmed(run(display, GET), "on");
      pass(2_999);
      assertThat(wire.latest().closed).isFalse();

      pass(2);
      assertThat(wire.sockets).hasSize(connections).allMatch(socket -> socket.closed);
    }
  }

  @Test
  void deviceThatHangsUpAfterEachReplyGetsAConnectionForEachRequest() {
    Map<String, String> values = new HashMap<>(Map.of("POWR", "1", "INPT", "31", "ERST", "000010"));
    wire.unscripted =
        frame ->
            socket -> {
              String command = frame.substring(2, 6);
              String value = frame.substring(7).strip();
              boolean reads = value.equals("?");
              if (!reads) {
                values.put(command, value);
              }
              String answer = reads ? values.getOrDefault(command, "ERR1") : "OK";
              socket.mute = true;
              reply("%1" + command + "=" + answer + "\r").and(hangUp(15)).to(socket);
            };
    Display display = projector("");
    poll(display, Setting.INPUT);
    pass(60_000);
    long start = now();

    assertThat(poll(display, Setting.INPUT).report().faults()).containsExactly("filter warning");
    assertConfirmed(run(display, Step.set(Setting.INPUT, Value.of("digital2"))), "digital2");
    assertThat(now() - start).isLessThan(2_000);
  }

  @Test
  void oneReadingRenewsEveryMuteThatIsKnown() {
    Display display = projector("");
    wire.on("%1AVMT ?\r", reply("%1AVMT=31\r"), reply("%1AVMT=11\r"));
    wire.on("%1AVMT 20\r", "%1AVMT=OK\r");
    assertConfirmed(run(display, Step.get(Setting.AV_MUTE)), "on");

    assertConfirmed(run(display, Step.set(Setting.MUTE, Value.OFF)), "off");
    assertThat(display.state().value(Setting.AV_MUTE)).contains(Value.OFF);
  }

  @Test
  void powerOnWaitsOutALongCoolingAndThenTheWarming() {
    Display display = projector("");
    wire.on(READ_POWER, socket -> power(now() < 120_000 ? 2 : 0).to(socket));
    wire.on(
        SWITCH_ON,
        reply(TAKEN).and(socket -> wire.on(READ_POWER, power(0), power(3), power(3), power(1))));
    assertThat(poll(display).detail()).isEqualTo("cooling down");

    assertConfirmed(run(display, POWER_ON), "on");
    assertThat(wire.timesOf(SWITCH_ON)).singleElement().matches(at -> at >= 120_000);
  }

  @Test
  void powerOffWaitsOutAWarmingThatItsRemoteBegan() {
    wire.on(READ_POWER, socket -> power(now() < 70_000 ? 3 : 1).to(socket));
    wire.on(SWITCH_OFF, reply(NOT_NOW), reply(TAKEN).and(socket -> wire.on(READ_POWER, power(2))));

    assertConfirmed(run(projector(""), POWER_OFF), "off");
    assertThat(wire.timesOf(SWITCH_OFF)).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"0, 1, off, false", "0, 1, off, true", "1, 0, on, false", "1, 0, on, true"})
  void stepWaitsOutAChangeInWhichThePowerCannotBeRead(
      int before, int then, String wanted, boolean polledMeanwhile) {
    Display display = projector("");
    wire.unscripted = frame -> reply(frame.substring(0, 6) + "=ERR3\r");
    wire.on(READ_POWER, power(before));
    poll(display);
    wire.on(READ_POWER, socket -> (now() < 60_000 ? reply(NOT_NOW) : power(then)).to(socket));
    ScriptedWire.Reaction obey = reply(TAKEN).and(socket -> wire.on(READ_POWER, power(before)));
    String order = "%1POWR " + before + "\r";
    wire.on(order, socket -> (now() < 60_000 ? reply(NOT_NOW) : obey).to(socket));
    if (polledMeanwhile) {
      assertThat(poll(display).status()).isEqualTo(Status.UNKNOWN);
    }

    assertConfirmed(run(display, Step.set(Setting.POWER, Value.of(wanted))), wanted);
    assertThat(wire.timesOf(order)).anyMatch(at -> at >= 60_000);
  }

  @Test
  void powerThatCanNeverBeReadDelaysNoStepForLong() {
    Display display = projector("");
    wire.unscripted = frame -> reply(frame.substring(0, 6) + "=ERR3\r");
    wire.on(SWITCH_ON, reply(TAKEN).and(socket -> wire.on(READ_POWER, power(1))));
    assertThat(run(display, POWER_OFF).fault()).isTrue();
    pass(600_000);
    long start = now();

    assertConfirmed(run(display, POWER_ON), "on");
    assertThat(now() - start).isLessThan(1_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void changeThatNeverEndsIsNotWaitedForForEver(int code) {
    wire.on(READ_POWER, power(code));
    wire.on(SWITCH_ON, NOT_NOW);
    var pending = start(projector(""), POWER_ON);

    pass(420_000);
    assertThat(pending).isCompletedWithValueMatching(StepResult::fault);
  }

  @Test
  void notNowInStandbyIsNoFault() {
    wire.on(READ_POWER, power(0));
    wire.on(SWITCH_OFF, NOT_NOW);
    wire.on("%1AVMT 21\r", "%1AVMT=ERR3\r");
    Display display = projector("");
    assertEnded(run(display, MUTE), SKIPPED, "in standby");
    display.close();

    assertConfirmed(run(projector(""), POWER_OFF), "off");
  }

  @Test
  void silenceIsNeverTakenForStandby() {
    Display display = projector("");
    wire.on(READ_POWER, power(1), SILENCE);
    wire.on(SWITCH_OFF, reply(TAKEN), SILENCE);
    run(display, GET);

    assertThat(run(display, POWER_OFF).fault()).isTrue();
    pass(600_000);
    assertThat(run(display, POWER_OFF).fault()).isTrue();
    assertThat(poll(display).status()).isEqualTo(Status.SILENT);
    assertThat(display.state().detail()).doesNotContain("probably");
  }

  @Test
  void pollReadsFaultsLampsAndInputsOnceAMinute() {
    Display display = projector("");
    wire.on(READ_POWER, power(1), power(1), reply("%1POWR=ERR4\r"));
    wire.on("%1ERST ?\r", reply("%1ERST=000010\r"), reply("%1ERST=020010\r"));
    wire.on("%1LAMP ?\r", reply("%1LAMP=8262 1 13451 0\r"), reply("%1LAMP=ERR4\r"));
    wire.on("%1INST ?\r", "%1INST=11 31 56\r");

    assertThat(poll(display).report())
        .isEqualTo(
            new DeviceReport(
                13451, List.of("filter warning"), List.of("rgb1", "digital1", "0x56")));
    poll(display);
    assertThat(wire.timesOf("%1ERST ?\r")).hasSize(1);

    DisplayState broken = poll(display);
    assertThat(broken.status()).isEqualTo(Status.UNKNOWN);
    assertThat(broken.report().faults()).containsExactly("lamp error", "filter warning");
    assertThat(broken.report().lampHours()).isEqualTo(13451);
  }

  @Test
  void specRefusesWhatPjlinkLacksAndNeverShowsThePassword() {
    assertThatThrownBy(() -> DisplaySpec.of(model("pjlink"), GATEWAY, 1))
        .hasMessageContaining("own network port");
    assertThatThrownBy(() -> DisplaySpec.of(model("pjlink"), OWN_PORT, 2))
        .hasMessageContaining("no set IDs");
    assertThatThrownBy(() -> riva().spec().withPassword(PASSWORD))
        .hasMessage("riva-r2 takes no password");
    DisplaySpec spec = DisplaySpec.of(model("pjlink"), OWN_PORT, 1);
    assertThatThrownBy(() -> spec.withPassword(PASSWORD + "\r")).hasMessageNotContaining(PASSWORD);
    assertThat(spec.withPassword(PASSWORD).toString()).doesNotContain(PASSWORD);
  }

  private Display projector(String password) {
    return lines.attach(DisplaySpec.of(model("pjlink"), OWN_PORT, 1).withPassword(password));
  }

  private static ScriptedWire.Reaction power(int code) {
    return reply("%1POWR=" + code + "\r");
  }
}
