package dev.ctouchfleet.server.feature.hold;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.platform.config.EditResult;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** 4 January 2027 is a Monday. */
class HoldsTest {
  private VirtualFleet fleet;
  private SimulatedDisplay room;

  @BeforeEach
  void start(@TempDir Path data) {
    fleet = new VirtualFleet(data, "2027-01-04T08:20", "30s");
    room = fleet.add("room", "riva-r2");
    fleet.put(
        Schedule.class,
        "evening",
        "{'target':['all'],'steps':[{'set':'power','value':'off'}],'when':{'at':'18:00'}}");
  }

  @AfterEach
  void stop() {
    fleet.close();
  }

  private void until(String time) {
    fleet.runUntil("2027-01-" + time);
  }

  private void goesOffAt(String time) {
    fleet.time.advanceTimeTo(VirtualFleet.at("2027-01-" + time).minusSeconds(1));
    assertThat(room.isOn()).as("on just before " + time).isTrue();
    fleet.runFor("8s");
    assertThat(room.isOn()).as("on just after " + time).isFalse();
  }

  private EditResult hold(String id, String until, String more) {
    return fleet.put(
        Hold.class,
        id,
        "{'target':['room'],'until':'%s'%s}".formatted(VirtualFleet.at("2027-01-" + until), more));
  }

  private static String from(String time) {
    return ",'from':'%s'".formatted(VirtualFleet.at("2027-01-" + time));
  }

  @Test
  void aHoldThatChangesNothingSaysWhenTheDisplayGoesOff() {
    assertThat(hold("h", "04T11:20", "").warnings())
        .singleElement()
        .asString()
        .contains("changes nothing", "the next power-off is at 2027-01-04 18:00");
    assertThat(hold("h", "04T11:20", ",'then':'off'").warnings())
        .singleElement()
        .asString()
        .contains("at 2027-01-04 11:20, before their usual power-off at 2027-01-04 18:00");
    assertThat(hold("h", "04T21:00", "").warnings())
        .singleElement()
        .asString()
        .contains("runs when the hold ends");
  }

  @Test
  void oneThatIsPlacedAfterClosingTimeSwitchesOffAcrossARestart() {
    until("04T19:00");
    room.byRemote(Setting.POWER, Value.ON);
    assertThat(hold("h", "04T21:00", ",'then':'off'").warnings()).isEmpty();
    assertThat(fleet.nextOff("room")).isEqualTo("04T21:00 h");
    until("04T20:00");
    fleet.downUntil("2027-01-04T20:30");
    fleet.run("room", "{'set':'power','value':'on'}");

    goesOffAt("04T21:00");
    assertThat(fleet.jobs(Origin.HOLD)).extracting(job -> job.request().by()).containsExactly("h");
  }

  @Test
  void liftingItSwitchesOffAndTakingBackItsThenDoesNot() {
    hold("h", "04T12:00", ",'then':'off'");
    until("04T09:00");
    hold("h", "04T10:00", "");
    until("04T13:00");
    assertThat(room.isOn()).isTrue();

    hold("h", "04T16:00", ",'then':'off'");
    until("04T14:00");
    fleet.remove(Hold.class, "h");
    fleet.runFor("2s");
    assertThat(room.isOn()).isFalse();
  }

  @Test
  void ofManyOnOneDisplayOnlySomeAreFollowedAtATimeAndTheLastStillSwitchesOff() {
    IntStream.range(0, 30).forEach(n -> hold("early" + n, "04T08:25", ",'then':'off'"));
    until("04T08:21");
    hold("last", "04T08:50", ",'then':'off'");
    until("04T08:22");

    assertThat(
            fleet
                .database
                .query(sql -> sql.list("SELECT id FROM tracked_run", row -> row.number("id")))
                .block())
        .hasSize(16);
    goesOffAt("04T08:50");
  }

  @Test
  void oneThatLastsForDaysStillEndsWithAPowerOff() {
    fleet.put(
        Schedule.class,
        "morning",
        "{'target':['all'],'steps':[{'set':'power','value':'on'}],'when':{'at':'07:30'}}");
    hold("h", "06T12:00", ",'then':'off'");
    until("05T12:00");
    assertThat(fleet.nextOff("room")).isEqualTo("06T12:00 h");
    goesOffAt("06T12:00");
  }

  @Test
  void oneThatEndsInTheLastMinuteOfTheNightStillSwitchesOff() {
    fleet.downUntil("2027-01-05T05:50");
    hold("h", "05T05:59:30", ",'then':'off'");
    goesOffAt("05T05:59:30");
  }

  @Test
  void itsPowerOffIsGivenUpIfAnotherHoldLastsIntoTheLessons() {
    fleet.downUntil("2027-01-05T05:50");
    hold("h", "05T05:55", ",'then':'off'");
    hold("other", "05T06:10", "");
    until("05T06:05");
    assertThat(fleet.nextOff("room")).isEqualTo("05T18:00 evening");
    until("05T06:12");
    assertThat(room.isOn()).isTrue();
  }

  @Test
  void itsPowerOffDoesNotComeLateAfterDowntime() {
    hold("h", "04T09:00", ",'then':'off'");
    until("04T08:50");
    fleet.downUntil("2027-01-04T09:20");
    until("04T10:00");
    assertThat(room.isOn()).isTrue();
    assertThat(fleet.alerts())
        .extracting(Alert::text)
        .containsExactly("1 display still on after hold \"h\": room");
  }

  @Test
  void oneThatLiesWithinDowntimeSwitchesOffOnceIfItsWindowIsStillOpen() {
    hold("early", "04T08:35", from("04T08:30") + ",'then':'off'");
    hold("h", "04T09:00", from("04T08:40") + ",'then':'off'");
    fleet.downUntil("2027-01-04T09:02");
    until("04T09:03");
    assertThat(room.isOn()).isFalse();

    room.byRemote(Setting.POWER, Value.ON);
    until("04T09:12");
    fleet.downUntil("2027-01-04T09:13");
    until("04T10:00");
    assertThat(room.isOn()).isTrue();
    assertThat(fleet.jobs(Origin.HOLD)).extracting(job -> job.request().by()).containsExactly("h");
  }

  @Test
  void oneThatIsLiftedUnderAnotherKeepsToTheMorningAfterThat() {
    fleet.downUntil("2027-01-05T05:50");
    hold("h", "05T09:00", ",'then':'off'");
    hold("other", "05T06:10", "");
    until("05T05:55");
    fleet.remove(Hold.class, "h");
    until("05T05:56");
    fleet.downUntil("2027-01-05T06:02");
    until("05T09:20");
    assertThat(room.isOn()).isTrue();
  }

  @Test
  void oneThatIsBookedAheadDoesNothingUntilThenOrIfItIsRemoved() {
    hold("never", "04T12:00", from("04T11:00") + ",'then':'off'");
    hold("play", "05T22:00", from("05T17:00"));
    until("04T10:00");
    fleet.remove(Hold.class, "never");
    goesOffAt("04T18:00");

    room.byRemote(Setting.POWER, Value.ON);
    assertThat(fleet.nextOff("room")).isEqualTo("05T22:00 evening");
    goesOffAt("05T22:00");
  }

  @Test
  void oneForThePowerOffAloneLetsOtherStepsRun() {
    fleet.put(
        Schedule.class,
        "quiet",
        "{'target':['all'],'steps':[{'set':'volume','value':2},{'press':'power'}],'when':{'at':'12:00'}}");
    hold("h", "04T19:00", ",'only':'power-off'");
    goesOffAt("04T19:00");
    assertThat(room.value(Setting.VOLUME)).isEqualTo(Value.of(2));
  }
}
