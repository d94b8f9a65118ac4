package dev.ctouchfleet.server.feature.goal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.runtime.Heap;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunAllowanceTest {
  private static final long THIRD = Heap.scaled(500_000);

  /** With a hundred steps on one display, a run counts 203, and sixty of them 12,180. */
  private static final long FITTING = Heap.scaled(1_000_000) / 12_180;

  private static final String STEPS =
      String.join(",", Collections.nCopies(100, "{'set':'mute','value':'on'}"));

  @Test
  void whatWouldNotFitIsRefusedHoweverItGrows(@TempDir Path data) {
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T17:00", "1h")) {
      fleet.add("room", "riva-r2");
      for (int n = 0; n < FITTING; n++) {
        fleet.put(Schedule.class, "s" + n, everyMinute(false));
      }
      fleet.put(Schedule.class, "more", everyMinute(true));
      for (int n = 0; n < 60; n++) {
        fleet.put(
            Schedule.class,
            "spent" + n,
            "{'target':['all'],'steps':[%s],'when':{'once':'2027-01-01T00:00:00Z'}}"
                .formatted(STEPS));
      }

      assertThatThrownBy(() -> fleet.put(Schedule.class, "more", everyMinute(false)))
          .hasMessageContainingAll("too many to follow", "has 12180");
      assertThatThrownBy(() -> fleet.add("hall", "laser"))
          .hasMessageContaining("too many to follow");
    }
  }

  @Test
  void aFleetThatWasStoredOverTheLimitTakesEveryEditThatDoesNotAddToIt(@TempDir Path data) {
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T17:00", "1h")) {
      fleet.add("room", "riva-r2");
      fleet.add("hall", "riva-r2");
      JsonInput fields = JsonInput.of(Json.parse(everyMinute(false).replace('\'', '"')));
      Consumer<ConfigEdit> tooMany =
          edit ->
              LongStream.range(0, FITTING)
                  .forEach(n -> edit.put(fleet.config.kind(Schedule.class).read("s" + n, fields)));
      fleet.config.reword(ConfigStore.Editor.named("test"), tooMany).block();

      fleet.put(Hold.class, "h", "{'target':['all'],'until':'2027-01-05T00:00:00Z','then':'off'}");
      fleet.moveTo("room", "north");
      fleet.put(Schedule.class, "s0", everyMinute(false).replace("* 3", "* 4"));
      fleet.put(Schedule.class, "s1", everyMinute(true));
      fleet.remove(Schedule.class, "s2");

      assertThat(fleet.config.get(Schedule.class, "s1").paused()).isTrue();
      assertThatThrownBy(() -> fleet.put(Schedule.class, "s1", everyMinute(false)))
          .hasMessageContaining("too many to follow");
    }
  }

  @Test
  void runsByHandMakeWayFirstAndEachSchedulesLatestLast() {
    List<RunAllowance.Head> open =
        List.of(
            head(1, "evening", false),
            head(2, "often", false),
            head(3, "often", false),
            head(4, "often", false),
            head(5, "evening", true),
            new RunAllowance.Head(6, 0, 0, "hold", false, 0));

    assertThat(RunAllowance.surplus(open)).containsExactlyInAnyOrder(2L, 5L);
  }

  @Test
  void aRunThatMakesWayStillRunsAndClaimsNoResult(@TempDir Path data) {
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T17:59", "1h")) {
      SimulatedDisplay room = fleet.add("room", "riva-r2");
      fleet.put(
          Schedule.class,
          "off",
          "{'target':['all'],'steps':[{'wait':'1m'},{'set':'power','value':'off'}],'when':{'at':'18:00'}}");
      fleet.runFor("70s");
      fleet.database.update("UPDATE tracked_run SET weight = $1", 4 * THIRD).block();
      fleet.runFor("2m");

      assertThat(room.isOn()).isFalse();
      assertThat(fleet.runs("off")).containsExactly("2027-01-04T18:00 ran");
      assertThat(fleet.result("off").isMissingNode()).isTrue();
    }
  }

  private static RunAllowance.Head head(long id, String by, boolean byHand) {
    return new RunAllowance.Head(id, 0, id, by, byHand, THIRD);
  }

  private static String everyMinute(boolean paused) {
    return "{'target':['all'],'steps':[%s],'when':{'cron':'* 3 1 1 *'},'paused':%s}"
        .formatted(STEPS, paused);
  }
}
