package dev.ctouchfleet.server.feature.safeguard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.calendar.Calendar;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.runtime.ClockSync;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SafeguardTest {
  private static final String EVENING =
      "{'target':['all'],'steps':[{'set':'power','value':'off'}],'when':{'at':'18:00'}%s}";

  private VirtualFleet fleet;
  private SimulatedDisplay hall;
  private SimulatedDisplay lab;

  @BeforeEach
  void start(@TempDir Path data) {
    fleet = new VirtualFleet(data, "2027-01-04T17:00", "1m");
    hall = fleet.add("hall", "riva-r2");
    lab = fleet.add("lab", "laser");
    fleet.put(Schedule.class, "evening", EVENING.formatted(""));
  }

  @AfterEach
  void stop() {
    fleet.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
"""
holds     | {'target':['hall'],'until':'2027-01-04T21:00:00Z','new':1} | true  | false
holds     | {'target':['hall'],'until':'2027-01-04T16:30:00Z','new':1} | false | false
holds     | {not JSON                                                  | true  | true
policies  | {'target':['hall'],'setting':'power','new':1}              | true  | false
policies  | {'target':['hall'],'setting':'input','require':'usb-x'}    | false | false
calendars | {'new':1}                                                  | false | false
schedules | {'target':['hall']}                                        | false | false
displays  | {'model':'riva-x','address':'127.0.0.1:9'}                 | false | false
""")
  void anUnreadableDocumentIsReportedAndKeepsOnWhatItMightHave(
      String kind, String body, boolean hallOn, boolean labOn) {
    SampleFiles.store(fleet.database, kind, "x", body);
    fleet.downUntil("2027-01-04T17:01");
    fleet.runUntil("2027-01-04T18:30");

    assertThat(List.of(hall.isOn(), lab.isOn())).containsExactly(hallOn, labOn);
    assertThat(unreadable())
        .singleElement()
        .asString()
        .contains("1 stored document cannot be read", "\"x\"");
    fleet.run("hall", "{'set':'power','value':'off'}");
    assertThat(hall.isOn()).isFalse();

    fleet.edit(edit -> edit.before().unreadable().forEach(edit::discard));
    fleet.runFor("2m");
    assertThat(unreadable()).isEmpty();
  }

  @Test
  void aScheduleWhoseCalendarIsUnreadableSwitchesNothingOffAndBlocksNoEdit() {
    fleet.put(Calendar.class, "exams", "{'ranges':[]}");
    fleet.put(Schedule.class, "evening", EVENING.formatted(",'skip':['exams']"));
    SampleFiles.store(fleet.database, "calendars", "exams", "{'new':1}");
    fleet.downUntil("2027-01-04T17:01");
    fleet.add("new", "riva-r2");
    fleet.runUntil("2027-01-04T18:30");

    assertThat(hall.isOn() && lab.isOn()).isTrue();
  }

  @Test
  void aNodeThatCannotReadADisplayGivesOtherNodesAMinuteToStartTheRun() {
    fleet.coordination =
        alone ->
            (Coordinator)
                Proxy.newProxyInstance(
                    Coordinator.class.getClassLoader(),
                    new Class<?>[] {Coordinator.class},
                    (self, method, args) ->
                        method.getName().equals("isAlone") ? false : method.invoke(alone, args));
    SampleFiles.store(
        fleet.database, "displays", "x", "{'model':'riva-x','address':'127.0.0.1:9'}");
    fleet.downUntil("2027-01-04T17:01");
    fleet.runUntil("2027-01-04T18:00:59");
    assertThat(fleet.runs("evening")).isEmpty();

    fleet.runFor("1m");
    assertThat(hall.isOn()).isFalse();
  }

  @Test
  void aBootIntoYesterdayEveningSwitchesNoLessonOff() {
    fleet.runUntil("2027-01-04T17:55");
    fleet.kill();
    fleet.runUntil("2027-01-05T09:00");
    fleet.setClock("2027-01-04T17:55");
    fleet.clockSync = ClockSync.AWAITED;
    fleet.start();
    fleet.runFor("10m");
    fleet.setClock("2027-01-05T09:10");
    fleet.clockSync = ClockSync.SYNCHRONIZED;
    fleet.runUntil("2027-01-05T17:59");
    assertThat(hall.isOn()).isTrue();

    fleet.runFor("2m");
    assertThat(fleet.runs("evening"))
        .containsExactly("2027-01-04T18:00 missed", "2027-01-05T18:00 ran");
  }

  @Test
  void aClockBeforeTheLastRunIsDoubtedOnAnyMachine() {
    fleet.runUntil("2027-01-04T17:55");
    fleet.downUntil("2027-01-05T09:00");
    fleet.put(
        Policy.class,
        "night",
        "{'target':['lab'],'setting':'power','require':'off','during':[{'from':'17:30','to':'06:00'}]}");
    fleet.runFor("2m");
    fleet.kill();
    fleet.setClock("2027-01-04T17:59");
    fleet.start();
    fleet.runFor("20m");

    assertThat(hall.isOn() && lab.isOn()).isTrue();
    assertThat(fleet.jobs(Origin.POLICY)).hasSizeLessThan(100);
    assertThat(fleet.alerts()).extracting(Alert::cause).containsOnly(Alert.Cause.MISSED_RUN);
  }

  @Test
  void aTimeServerThatNeverAnswersHoldsSchedulesUpForHalfAnHour() {
    fleet.clockSync = ClockSync.AWAITED;
    fleet.downUntil("2027-01-04T17:40");
    fleet.runUntil("2027-01-04T18:09");
    assertThat(hall.isOn()).isTrue();

    fleet.runUntil("2027-01-04T18:11");
    assertThat(hall.isOn()).isFalse();
  }

  private List<String> unreadable() {
    return fleet.alerts().stream()
        .filter(alert -> alert.cause() == Alert.Cause.UNREADABLE)
        .map(Alert::text)
        .toList();
  }
}
