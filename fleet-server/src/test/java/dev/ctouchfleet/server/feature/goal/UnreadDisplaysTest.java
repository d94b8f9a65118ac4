package dev.ctouchfleet.server.feature.goal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.PowerHabit;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Displays whose power no poll can tell: the LCD Interactive, and set ID 0 on a cable. */
class UnreadDisplaysTest {
  private VirtualFleet fleet;

  @BeforeEach
  void start(@TempDir Path data) {
    fleet = new VirtualFleet(data, "2027-01-04T17:00", "30s");
  }

  @AfterEach
  void stop() {
    fleet.close();
  }

  @Test
  void anEarlierPowerOffDoesNotExcuseSilence() {
    SimulatedDisplay busy = fleet.add("busy", "lcd-interactive");
    SimulatedDisplay loose = fleet.add("loose", "lcd-interactive");
    List.of("busy", "loose").forEach(id -> fleet.run(id, "{'set':'power','value':'off'}"));
    switchAtSix("off");
    fleet.runUntil("2027-01-04T17:30");
    List.of(busy, loose).forEach(display -> display.byRemote(Setting.POWER, Value.ON));
    fleet.line("loose").faults().atRate(1, 0, List.of(Fault.LOST_REQUEST));
    fleet.runUntil("2027-01-04T17:59:59.5");
    busy.switchTime(Duration.ofSeconds(4)).byRemote(Setting.INPUT, Value.of("hdmi2"));

    fleet.runUntil("2027-01-04T18:20");

    assertThat(busy.isOn()).isFalse();
    assertThat(fleet.result("six").path("met").asInt()).isEqualTo(1);
    assertThat(fleet.alerts()).flatMap(Alert::displays).containsExactly("loose");
  }

  @Test
  void oneAcknowledgementServesTwoPowerOffsThatFallDueTogether() {
    SimulatedDisplay room =
        fleet.add("room", "lcd-interactive").habits(List.of(PowerHabit.STANDBY_DOZES));
    switchAtSix("off");
    fleet.put(
        Hold.class,
        "club",
        "{'target':['all'],'until':'%s','then':'off'}"
            .formatted(VirtualFleet.at("2027-01-04T18:30")));
    fleet.runUntil("2027-01-04T18:37");
    assertThat(room.isOn()).isFalse();
    assertThat(fleet.alerts()).isEmpty();

    room.byRemote(Setting.POWER, Value.ON);
    fleet.runUntil("2027-01-04T18:50");

    assertThat(room.isOn()).isTrue();
  }

  @Test
  void setIdZeroIsNotSwitchedOnAgainAndAgain() {
    SimulatedDisplay room = addAsIdZero().byRemote(Setting.POWER, Value.OFF);
    switchAtSix("on");
    fleet.runUntil("2027-01-04T18:05");
    assertThat(room.isOn()).isTrue();

    room.byRemote(Setting.POWER, Value.OFF);
    fleet.runUntil("2027-01-04T18:20");

    assertThat(room.isOn()).isFalse();
  }

  @Test
  void aPolicyThatWaitsForAReadingFromSetIdZeroSaysSo() {
    addAsIdZero();

    assertThat(List.of("'require':'off'", "'maxOn':'2h'"))
        .allSatisfy(
            demand ->
                assertThat(powerPolicy(demand))
                    .containsExactly(
                        "policy \"p\" cannot be enforced on room, since set ID 0 on a cable gets no answers"));
    assertThat(powerPolicy("'require':'on'")).isEmpty();
  }

  private List<String> powerPolicy(String demand) {
    return fleet
        .put(Policy.class, "p", "{'target':['all'],'setting':'power',%s}".formatted(demand))
        .warnings();
  }

  private SimulatedDisplay addAsIdZero() {
    SimulatedDisplay display = fleet.add("room", "laser");
    fleet.put(
        DisplayEntry.class,
        "room",
        "{'model':'laser','setId':0,'address':'%s'}"
            .formatted(fleet.config.get(DisplayEntry.class, "room").spec().address()));
    return display;
  }

  private void switchAtSix(String power) {
    fleet.put(
        Schedule.class,
        "six",
        "{'target':['all'],'steps':[{'set':'power','value':'%s'}],'when':{'at':'18:00'}}"
            .formatted(power));
  }
}
