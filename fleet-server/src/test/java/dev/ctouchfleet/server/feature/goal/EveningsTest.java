package dev.ctouchfleet.server.feature.goal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.PowerHabit;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.calendar.Calendar;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.job.DisplayResult;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.platform.config.EditResult;
import dev.ctouchfleet.testing.LongProof;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Ordinary school evenings on which two features meet. 4 January 2027 is a Monday. */
class EveningsTest {
  private static final String OFF = "{'set':'power','value':'off'}";
  private static final String ON = "{'set':'power','value':'on'}";
  private static final String MUTE = "{'set':'mute','value':'on'}";

  private VirtualFleet fleet;
  private SimulatedDisplay room;
  private SimulatedDisplay hall;

  VirtualFleet newFleet(Path data, String start, String pollInterval) {
    return new VirtualFleet(data, start, pollInterval);
  }

  @BeforeEach
  void start(@TempDir Path data) {
    fleet = newFleet(data, "2027-01-04T17:50", "10s");
    room = fleet.add("room", "riva-r2");
    hall = fleet.add("hall", "laser");
    evening(OFF, "");
  }

  @AfterEach
  void stop() {
    fleet.close();
  }

  private EditResult evening(String steps, String more) {
    return fleet.put(
        Schedule.class,
        "off",
        "{'target':['all'],'steps':[%s],'when':{'at':'18:00'}%s}".formatted(steps, more));
  }

  private EditResult require(String power, String more) {
    return fleet.put(
        Policy.class,
        "open",
        "{'target':['hall'],'setting':'power','require':'%s'%s}".formatted(power, more));
  }

  private void holdHall(String until) {
    fleet.put(
        Hold.class,
        "h",
        "{'target':['hall'],'until':'%s'}".formatted(VirtualFleet.at("2027-01-" + until)));
  }

  private void until(String time) {
    fleet.runUntil("2027-01-" + time);
  }

  /** Met, pending, held and failed. */
  private List<Integer> counts() {
    JsonNode result = fleet.result("off");
    return Stream.of("met", "pending", "held", "failed")
        .map(state -> result.path(state).asInt())
        .toList();
  }

  private List<String> alerts() {
    return fleet.alerts().stream().map(Alert::text).toList();
  }

  private DisplayResult retryByHand(Job job, String display) {
    return fleet.resultOf(
        fleet.submit(JobRequest.repeating(job, "caretaker", Target.ofDisplays(List.of(display)))));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 40, 400})
  void aDisplayThatIsBusyAtClosingTimeGoesOffAfterwards(int seconds) {
    until("04T17:59:59.5");
    room.switchTime(Duration.ofSeconds(seconds)).byRemote(Setting.INPUT, Value.of("hdmi2"));
    fleet.runFor(seconds + 25 + "s");

    assertThat(room.isOn()).isFalse();
    assertThat(counts()).containsExactly(2, 0, 0, 0);
  }

  @Test
  void oneThatCannotBeReadIsTriedThroughoutTheWindowWithGrowingPauses() {
    SimulatedDisplay busy = fleet.add("busy", "lcd-interactive");
    fleet.add("deaf", "lcd-interactive");
    fleet.line("deaf").faults().atRate(1, 0, List.of(Fault.LOST_REQUEST));
    until("04T17:59:59.5");
    busy.switchTime(Duration.ofMinutes(3)).byRemote(Setting.INPUT, Value.of("hdmi2"));

    until("04T18:04:10");
    assertThat(busy.isOn()).isFalse();
    until("04T18:20");
    assertThat(counts()).containsExactly(3, 0, 0, 1);
    assertThat(fleet.jobs(Origin.SCHEDULE)).hasSizeLessThan(25);
  }

  @Test
  void anOperatorWhoHasLostTheDisplayDoesNotOverruleItsPowerOff() {
    SimulatedDisplay stage = fleet.add("stage", "laser", "drama");
    fleet.submit(
        new JobRequest(
            Origin.PERSON,
            "caretaker",
            Target.ofDisplays(List.of("stage")).keptWithin(List.of("drama")),
            List.of(new Step.Wait(Duration.ofMinutes(12)), Step.POWER_ON)));
    until("04T17:59");
    fleet.line("stage").unplug();
    DisplayEntry old = fleet.config.get(DisplayEntry.class, "stage");
    fleet.edit(
        edit -> edit.put(new DisplayEntry("stage", "stage", old.spec(), List.of(), null, null)));
    until("04T18:05");
    fleet.line("stage").plugIn();

    until("04T18:10");

    assertThat(stage.isOn()).isFalse();
  }

  @Test
  void neitherATryByHandNorAnEditOfCatchUpEndsWhatIsOwed() {
    holdHall("04T20:00");
    fleet.line("room").unplug();
    until("04T18:02");
    assertThat(fleet.run("room", OFF).outcome()).isEqualTo(Outcome.UNREACHABLE);
    evening(OFF, ",'catchUp':'20m'");
    assertThat(counts()).containsExactly(0, 1, 1, 0);

    until("04T18:18");
    fleet.line("room").plugIn();
    until("04T20:00:05");

    assertThat(List.of(room.isOn(), hall.isOn())).containsOnly(false);
    assertThat(counts()).containsExactly(2, 0, 0, 0);
  }

  @Test
  void aStepIsTriedAgainWhileItsOwnJobStillWaits() {
    evening(MUTE + ",{'wait':'30m'}," + OFF, "");
    fleet.line("room").unplug();
    fleet.line("hall").faults().atRate(1, 0, List.of(Fault.LOST_REQUEST));
    until("04T18:03");
    fleet.line("room").plugIn();
    fleet.line("hall").faults().atRate(0, 0, List.of());

    until("04T18:05");
    assertThat(List.of(room.value(Setting.MUTE), hall.value(Setting.MUTE))).containsOnly(Value.ON);
    until("04T18:29:59");
    assertThat(List.of(room.isOn(), hall.isOn())).containsOnly(true);
    until("04T18:30:03");
    assertThat(List.of(room.isOn(), hall.isOn())).containsOnly(false);
  }

  @Test
  void aPolicyThatEndsAfterClosingTimeOnlyDelaysThePowerOffAndSaysSo() {
    assertThat(require("on", ",'during':{'from':'08:00','to':'18:05'}").warnings())
        .containsExactly(
            "the power-off of schedule \"off\" is held back on 1 display (policy \"open\" requires power on), and runs when the policy's window ends, at 2027-01-04 18:05");
    JsonNode entry =
        new Agenda(new Goals(fleet.config.current(), fleet.now(), VirtualFleet.ZONE))
            .until(fleet.now().plusSeconds(3_600))
            .at("/items/0");
    assertThat(entry.path("displayCount").asInt()).isOne();
    assertThat(entry.at("/heldBy/0/runsAt").asString()).isEqualTo("2027-01-04T17:05:00Z");
    assertThat(fleet.nextOff("hall")).isEqualTo("04T18:05 off");

    until("04T18:04:59");
    assertThat(hall.isOn()).isTrue();
    assertThat(fleet.plan("hall").path("goals").findValuesAsString("state"))
        .containsExactly("held", "met");
    until("04T18:05:02");
    assertThat(hall.isOn()).isFalse();
  }

  @Test
  void aWarningDoesNotGiveAPolicysEndAsThatOfAHold() {
    holdHall("04T18:30");

    assertThat(require("on", ",'during':{'from':'18:20','to':'19:00'}").warnings())
        .containsExactly(
            "the power-off of schedule \"off\" is held back on 1 display (on hold), and runs when nothing keeps it back any more, at 2027-01-04 19:00");
  }

  @Test
  void signageThatMustBeOnIsHeldAndRaisesNothing() {
    assertThat(require("on", "").warnings())
        .singleElement()
        .asString()
        .contains("is left out on 1 display");
    assertThat(fleet.nextOff("hall")).isEqualTo("never");

    until("05T07:00");

    assertThat(counts()).containsExactly(1, 0, 1, 0);
    assertThat(fleet.database.query(sql -> sql.list("SELECT id FROM alert", row -> true)).block())
        .isEmpty();
  }

  @Test
  void aHoldLetsPeopleSwitchOnUnderAPolicyThatRequiresOff() {
    require("off", "");
    fleet.runFor("1m");
    holdHall("04T17:58");

    assertThat(fleet.run("hall", ON).outcome()).isEqualTo(Outcome.CONFIRMED);
    assertThat(fleet.nextOff("hall")).isEqualTo("04T17:58 open");
    until("04T17:57:59");
    assertThat(hall.isOn()).isTrue();
    until("04T17:58:06");
    assertThat(hall.isOn()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pause", "delete", "cancel"})
  void aPowerOffThatStillWaitsCanBeWithdrawn(String how) {
    String steps = MUTE + ",{'wait':'10m'}," + OFF;
    evening(steps, "");
    fleet.line("room").unplug();
    until("04T18:01");

    switch (how) {
      case "pause" -> evening(steps, ",'paused':true");
      case "delete" -> fleet.remove(Schedule.class, "off");
      default -> fleet.controller.feature(JobFeature.class).jobs().cancel(1).block();
    }
    fleet.runFor("1s");
    assertThat(fleet.jobs(Origin.SCHEDULE)).singleElement().matches(Job::isFinished);
    evening(steps, "");
    fleet.line("room").plugIn();
    until("04T19:00");

    assertThat(List.of(room.isOn(), hall.isOn())).containsOnly(true);
    assertThat(counts()).containsExactly(0, 0, 2, 0);
  }

  @Test
  void aRetryByHandOfACorrectionNeverRaises() {
    hall.byRemote(Setting.VOLUME, Value.of(80));
    fleet.line("hall").faults().atRate(1, 0, List.of(Fault.KEPT_VALUE));
    fleet.put(Policy.class, "cap", "{'target':['hall'],'setting':'volume','max':40}");
    fleet.runFor("14s");
    fleet.line("hall").faults().atRate(0, 0, List.of());
    hall.byRemote(Setting.VOLUME, Value.of(5));

    assertThat(retryByHand(fleet.jobs(Origin.POLICY).get(0), "hall").outcome())
        .isEqualTo(Outcome.SKIPPED);
    assertThat(hall.value(Setting.VOLUME)).isEqualTo(Value.of(5));
  }

  @Test
  void aRetryByHandOfAnEveningMindsHoldsAndTheMorning() {
    fleet.line("hall").unplug();
    until("04T18:20");
    fleet.line("hall").plugIn();
    holdHall("04T19:00");
    Job evening = fleet.jobs(Origin.SCHEDULE).get(0);

    assertThat(retryByHand(evening, "hall").reason()).isEqualTo("on hold");
    fleet.downUntil("2027-01-05T08:30");
    assertThat(retryByHand(evening, "hall").reason()).contains("not sent at or after 06:00");
    assertThat(retryByHand(fleet.jobs(Origin.PERSON).get(1), "hall").outcome())
        .as("nor a retry of that")
        .isEqualTo(Outcome.SKIPPED);
    assertThat(hall.isOn()).isTrue();
  }

  @Test
  void aLooseCableIsReportedByNameUntilTheDisplayIsSeenOff() {
    DisplayEntry old = fleet.config.get(DisplayEntry.class, "hall");
    fleet.edit(
        edit ->
            edit.put(new DisplayEntry("hall", "Great hall", old.spec(), List.of(), null, null)));
    fleet.line("hall").unplug();
    until("04T18:06");
    assertThat(alerts())
        .containsExactly(
            "1 display still on, or not seen to go off, after schedule \"off\": Great hall");

    until("04T19:00");
    fleet.line("hall").plugIn();
    fleet.runFor("2m");
    assertThat(alerts()).containsExactly("1 display still on after schedule \"off\": Great hall");
    hall.byRemote(Setting.POWER, Value.OFF);
    fleet.runFor("2m");

    assertThat(alerts()).isEmpty();
    assertThat(counts()).containsExactly(1, 0, 0, 1);
    assertThat(fleet.result("off").at("/unmet/0/name").asString()).isEqualTo("Great hall");
  }

  @Test
  void aHeldBackPowerOffThatFailsIsReported() {
    holdHall("04T20:00");
    until("04T19:00");
    fleet.line("hall").unplug();
    until("04T20:04");
    assertThat(alerts()).isEmpty();

    until("04T20:16");

    assertThat(alerts()).singleElement().asString().endsWith("after schedule \"off\": hall");
    assertThat(fleet.result("off").at("/unmet/0/reason").asString())
        .isEqualTo("unreachable: it is unplugged");
  }

  @Test
  void aDisplayThatWentOffAndIsSwitchedOnAgainIsLeftOnAndNotReported() {
    until("04T18:01");
    Stream.of(room, hall).forEach(display -> display.byRemote(Setting.POWER, Value.ON));
    until("04T18:20");

    assertThat(List.of(room.isOn(), hall.isOn())).containsOnly(true);
    assertThat(alerts()).isEmpty();
  }

  @Test
  void aDisplayThatAcknowledgesAndStaysOnIsReportedAndNotFought() {
    until("04T18:00:00.5");
    hall.bootTime(Duration.ZERO).byRemote(Setting.POWER, Value.ON);

    until("04T18:03");

    assertThat(hall.isOn()).isTrue();
    assertThat(alerts()).containsExactly("1 display still on after schedule \"off\": hall");
    assertThat(fleet.result("off").at("/unmet/0/reason").asString())
        .contains("never seen to go off");
  }

  @Test
  void aPortThatClosesAtOnceInStandbyRaisesNothingOverTheHolidays() {
    room.habits(List.of(PowerHabit.STANDBY_CLOSES_PORT));
    until("04T18:01");
    fleet.downUntil("2027-01-08T17:50");
    until("08T18:30");

    assertThat(counts()).containsExactly(2, 0, 0, 0);
    assertThat(alerts()).isEmpty();
  }

  @Test
  void aPowerKeyThatNeverArrivedEndsNothing() {
    fleet.line("hall").unplug();
    until("04T18:07");
    assertThat(fleet.run("hall", "{'press':'power'}").outcome()).isEqualTo(Outcome.UNREACHABLE);

    fleet.line("hall").plugIn();
    fleet.runFor("1m");
    assertThat(hall.isOn()).isFalse();
  }

  @Test
  void aStepIsLeftAloneInStandbyAndGivenUpAfterThreeRefusals() {
    evening("{'set':'volume','value':80}", "");
    hall.byRemote(Setting.POWER, Value.OFF);
    room.maxVolume(50);

    until("04T18:16");

    assertThat(counts()).containsExactly(0, 0, 1, 1);
    assertThat(fleet.jobs(Origin.SCHEDULE)).hasSize(3);
  }

  @Test
  void aLooseCableIsReportedUnderAPolicyThatRequiresOff() {
    fleet.remove(Schedule.class, "off");
    require("off", ",'during':{'from':'18:00','to':'06:00'}");
    until("04T17:58");
    fleet.line("hall").unplug();

    until("04T18:40");

    assertThat(alerts()).singleElement().asString().endsWith("after policy \"open\": hall");
  }

  @Test
  void aClockThatRunsAheadForAMomentLosesNothingThatIsOwed() {
    fleet.line("hall").unplug();
    until("04T18:02");
    fleet.setClock("2027-01-05T09:00");
    fleet.runFor("2m");
    fleet.setClock("2027-01-04T18:04");

    fleet.line("hall").plugIn();
    fleet.runFor("2m");
    assertThat(hall.isOn()).isFalse();
  }

  @Test
  void aFailedMorningIsReported() {
    fleet.put(
        Schedule.class,
        "on",
        "{'target':['all'],'steps':[%s],'when':{'at':'18:10'}}".formatted(ON));
    until("04T18:05");
    assertThat(fleet.plan("hall").at("/nextOn/by").asString()).isEqualTo("on");
    fleet.line("hall").unplug();

    until("04T18:16");
    assertThat(alerts())
        .containsExactly("1 display not seen to come on after schedule \"on\": hall");
    fleet.line("hall").plugIn();
    until("04T18:18");

    assertThat(hall.isOn()).isTrue();
    assertThat(alerts()).isEmpty();
  }

  @Test
  void nextOffKnowsOfHoldsAndHolidays() {
    fleet.put(Calendar.class, "term", "{'ranges':[{'from':'2027-01-05','to':'2027-01-06'}]}");
    evening(MUTE + ",{'wait':'5m'}," + OFF, ",'skip':['term']");
    assertThat(fleet.nextOff("hall")).isEqualTo("04T18:05 off");
    holdHall("04T21:00");
    assertThat(fleet.nextOff("hall")).isEqualTo("04T21:00 off");

    until("04T19:00");
    assertThat(fleet.nextOff("hall")).isEqualTo("04T21:00 off");
    holdHall("05T06:30");
    assertThat(fleet.nextOff("hall")).isEqualTo("07T18:05 off");
  }

  @Test
  @LongProof
  void aScheduleThatRunsEveryMinuteKeepsFewRunsOpen() {
    fleet.put(
        Schedule.class,
        "off",
        "{'target':['all'],'steps':[%s],'when':{'cron':'* * * * *'},'catchUp':'24h'}"
            .formatted(OFF));
    fleet.line("hall").unplug();

    until("04T19:30");

    assertThat(new TrackedRunTable(fleet.database).open().block()).hasSizeLessThan(40);
    assertThat(fleet.alerts()).extracting(Alert::id).containsExactly(1L);
  }
}
