package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.server.RoomCalendars;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.testing.Proofs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The whole controller through random nights, judged by the displays' true state. {@code
 * -Dnights=10000 -DfirstNight=1} chooses the seeds.
 */
class NightPropertiesTest {
  /** Nights beyond the usual seeds in which rare things meet. */
  private static final long[] RARE = {624, 1241, 3189, 3555, 4076, 4547, 8083};

  @TempDir static Path template;
  private static RoomCalendars calendars;

  static LongStream seeds() {
    long first = Long.getLong("firstNight", 1);
    long count = Long.getLong("nights", Proofs.areOn() ? 200 : 4);
    return LongStream.concat(LongStream.range(first, first + count), LongStream.of(RARE));
  }

  @AfterAll
  static void stopPublishing() {
    calendars.close();
  }

  @BeforeAll
  static void makeAnEmptyDatabase() {
    calendars = new RoomCalendars();
    new VirtualFleet(template, "2027-01-04T17:30", "30s").close();
  }

  @ParameterizedTest(name = "night {0}")
  @MethodSource("seeds")
  void everyPromiseHolds(long seed, @TempDir Path data) throws IOException {
    Files.copy(template.resolve("fleet.mv.db"), data.resolve("fleet.mv.db"));
    try (VirtualFleet fleet = new VirtualFleet(data, RandomNight.startOf(seed), "30s")) {
      RandomNight night = new RandomNight(fleet, calendars, seed);
      try {
        night.live();
      } catch (AssertionError broken) {
        throw new AssertionError(
            "night %d, promise %s, after:%n%s"
                .formatted(seed, broken.getMessage(), String.join("\n", night.diary)),
            broken);
      }
    }
  }
}
