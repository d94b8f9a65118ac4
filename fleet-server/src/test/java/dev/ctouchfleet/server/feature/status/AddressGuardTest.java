package dev.ctouchfleet.server.feature.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.job.DisplayResult;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AddressGuardTest {
  private static final String OFF = "{'set':'power','value':'off'}";

  private VirtualFleet fleet;
  private SimulatedDisplay empty;
  private SimulatedDisplay exam;

  @BeforeEach
  void start(@TempDir Path data) {
    fleet = new VirtualFleet(data, "2027-01-04T17:00", "10s");
    empty = fleet.add("empty", "riva-r2");
    exam = fleet.add("exam", "riva-r2");
    fleet.runFor("1m");
  }

  @AfterEach
  void stop() {
    fleet.close();
  }

  @Test
  void nothingGoesToAnAddressThatIsNowAnotherDisplays() {
    swapLeases();

    for (String step : List.of(OFF, "{'press':'menu'}", "{'set':'power','value':'on'}")) {
      DisplayResult result = fleet.run("empty", step);
      assertThat(result.fault()).isTrue();
      assertThat(result.reason()).contains("its address now belongs to exam");
    }
    assertThat(exam.isOn()).isTrue();
    assertThat(exam.keyCount()).isZero();
    assertThat(fleet.status("empty")).isEqualTo(Status.UNREACHABLE);

    swapLeases();
    assertThat(fleet.run("empty", OFF).outcome()).isEqualTo(Outcome.CONFIRMED);
    assertThat(List.of(empty.isOn(), exam.isOn())).containsExactly(false, true);
  }

  @Test
  void displayThatIsDrivenByItsCableIsOnTheNetworkToo() {
    swapLeases();
    DisplaySpec onCable = spec("exam").withAddress(Address.parse("gateway://127.0.0.1:9"));
    fleet.edit(edit -> edit.put(new DisplayEntry("exam", "exam", onCable, List.of(), null, null)));

    assertThat(fleet.run("empty", OFF).reason()).contains("its address now belongs to exam");
    assertThat(exam.isOn()).isTrue();
  }

  @Test
  void standbyDoesNotHideIt() {
    fleet.run("empty", OFF);

    swapLeases();
    fleet.runFor("1m");

    assertThat(fleet.status("empty")).isEqualTo(Status.UNREACHABLE);
    assertThat(fleet.run("empty", OFF).fault()).isTrue();
  }

  @Test
  void macThatIsNobodysIsOnlyANote() {
    assertThat(notes("empty")).isEqualTo("[]");

    giveMac("empty", Mac.parse("02:00:5e:10:00:01"));
    fleet.runFor("1m");

    assertThat(notes("empty")).contains("answers from MAC 02:00:00:00:00:00");
    assertThat(fleet.run("empty", OFF).outcome()).isEqualTo(Outcome.CONFIRMED);
  }

  @Test
  void macThatIsEnteredLaterAppliesToAnOpenConnection() {
    Mac ofEmpty = spec("empty").mac();
    Mac ofExam = spec("exam").mac();
    giveMac("empty", null);
    giveMac("exam", null);
    swapLeases();
    fleet.runFor("1m");
    giveMac("empty", ofEmpty);
    fleet.runFor("1m");

    giveMac("exam", ofExam);

    assertThat(fleet.run("empty", OFF).fault()).isTrue();
    assertThat(exam.isOn()).isTrue();
  }

  @Test
  void macsThatAreRemovedAndEnteredAgainApplyToAnOpenConnection() {
    Mac ofEmpty = spec("empty").mac();
    Mac ofExam = spec("exam").mac();
    giveMac("exam", null);
    swapLeases();
    fleet.runFor("1m");
    giveMac("empty", null);
    giveMac("empty", ofEmpty);

    giveMac("exam", ofExam);

    assertThat(fleet.run("empty", OFF).fault()).isTrue();
    assertThat(exam.isOn()).isTrue();
  }

  private void swapLeases() {
    SimulatedLine one = fleet.line("empty");
    SimulatedLine other = fleet.line("exam");
    fleet.network.put(spec("empty").address(), other);
    fleet.network.put(spec("exam").address(), one);
    one.hangUp();
    other.hangUp();
    fleet.runFor("1s");
  }

  private void giveMac(String id, Mac mac) {
    DisplaySpec spec = spec(id).withMac(mac);
    fleet.edit(edit -> edit.put(new DisplayEntry(id, id, spec, List.of(), null, null)));
  }

  private DisplaySpec spec(String id) {
    return fleet.config.get(DisplayEntry.class, id).spec();
  }

  private String notes(String id) {
    DisplayViews views = fleet.controller.feature(StatusFeature.class).views();
    return views.watched(fleet.config.get(DisplayEntry.class, id)).get("notes").toString();
  }
}
