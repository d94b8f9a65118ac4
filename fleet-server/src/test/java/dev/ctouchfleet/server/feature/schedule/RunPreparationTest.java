package dev.ctouchfleet.server.feature.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.Request;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.Origin;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunPreparationTest {
  @TempDir Path data;
  private VirtualFleet fleet;

  @AfterEach
  void stop() {
    fleet.close();
  }

  private List<SimulatedDisplay> school(int size, String pollInterval) {
    fleet = new VirtualFleet(data, "2027-01-04T17:59", pollInterval);
    List<SimulatedDisplay> displays =
        IntStream.range(0, size).mapToObj(i -> fleet.add("d" + i, "riva-r2")).toList();
    fleet.put(
        Schedule.class,
        "off",
        "{'target':['all'],'steps':[{'set':'power','value':'off'}],'when':{'at':'18:00'}}");
    return displays;
  }

  @Test
  void aRehearsalSendsAndKeepsNothingButAJobsNumber() {
    List<SimulatedDisplay> displays = school(100, "1m");
    fleet.runUntil("2027-01-04T17:59:59");

    assertThat(fleet.line("d0").requests())
        .extracting(Request::kind)
        .containsOnly(Request.Kind.READ);
    assertThat(displays).allMatch(SimulatedDisplay::isOn);
    assertThat(fleet.status("d0")).isEqualTo(Status.ON);
    assertThat(fleet.jobs(Origin.SCHEDULE)).isEmpty();
    assertThat(fleet.runs("off")).isEmpty();

    fleet.put(
        Hold.class,
        "late",
        "{'target':['d7'],'until':'%s'}".formatted(VirtualFleet.at("2027-01-04T20:00")));
    fleet.runUntil("2027-01-04T18:00:05");

    assertThat(displays).filteredOn(SimulatedDisplay::isOn).containsExactly(displays.get(7));
    assertThat(fleet.jobs(Origin.SCHEDULE)).extracting(Job::id).containsExactly(2L);
    assertThat(fleet.result("off").path("met").intValue()).isEqualTo(99);
  }

  @Test
  void aServerThatDiesAfterTheRehearsalStillOwesTheRun() {
    List<SimulatedDisplay> displays = school(100, "1m");
    fleet.runUntil("2027-01-04T17:59:57");
    fleet.downUntil("2027-01-04T18:01");
    fleet.runFor("5s");

    assertThat(displays).noneMatch(SimulatedDisplay::isOn);
  }

  @Test
  void pollsWaitUntilARunHasLeftAndThenGoOn() {
    SimulatedDisplay display = school(1, "200ms").get(0);
    fleet.runUntil("2027-01-04T17:59:59.750");
    long before = fleet.line("d0").requestCount();

    fleet.runUntil("2027-01-04T17:59:59.999");
    assertThat(fleet.line("d0").requestCount()).isEqualTo(before);
    fleet.runUntil("2027-01-04T18:00:00.010");
    assertThat(fleet.line("d0").requests())
        .last()
        .extracting(Request::kind)
        .isEqualTo(Request.Kind.SET);
    display.bootTime(Duration.ZERO).byRemote(Setting.POWER, Value.ON);
    fleet.runUntil("2027-01-04T18:05");
    display.byRemote(Setting.POWER, Value.OFF);
    fleet.runFor("5s");
    assertThat(fleet.status("d0")).isEqualTo(Status.SILENT);
  }
}
