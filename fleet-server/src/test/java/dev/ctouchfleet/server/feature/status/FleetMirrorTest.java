package dev.ctouchfleet.server.feature.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.server.VirtualFleet;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetMirrorTest {
  @Test
  void itHoldsNothingBeforeItIsAskedNorLongAfter(@TempDir Path data) {
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T09:00", "10s")) {
      FleetMirror mirror = new FleetMirror(fleet.platform);
      mirror.start();
      fleet.add("a", "riva-r2");
      fleet.runFor("1m");
      assertThat(statusIn(mirror)).isEmpty();

      for (int minute = 0; minute < 3; minute++) {
        mirror.catchUp().subscribe();
        fleet.runFor("1m");
        assertThat(statusIn(mirror)).contains(Status.ON);
      }

      fleet.runFor("31s");
      assertThat(statusIn(mirror)).isEmpty();
      assertThat(mirror.areCurrent("")).isFalse();

      mirror.catchUp().subscribe();
      fleet.runFor("1s");
      assertThat(statusIn(mirror)).contains(Status.ON);
    }
  }

  private static Optional<Status> statusIn(FleetMirror mirror) {
    return mirror.of("a").map(row -> row.state().status());
  }
}
