package dev.ctouchfleet.server.platform.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OthersEditsTest {
  @Test
  void aNodeFollowsAnyMixOfEditsDeletionsAndWhatItCannotRead(@TempDir Path data) {
    try (VirtualFleet fleet = VirtualFleet.onPostgres(data, "2027-01-04T09:00", "1m")) {
      SampleFiles.store(fleet.database, "kind-of-a-later-release", "x", "{}");
      Random random = new Random(1);
      Map<String, String> stored = new TreeMap<>();

      for (int edit = 0; edit < 120; edit++) {
        int port = 1 + random.nextInt(5);
        String id = "d" + port;
        int choice = random.nextInt(4);
        if (choice == 0) {
          fleet.database.update("DELETE FROM document WHERE id = $1", id).block();
          fleet.database.update("UPDATE revision SET n = n + 1").block();
          stored.remove(id);
        } else {
          String body =
              "{'name':'n%d','model':'%s','address':'127.0.0.1:%d'}"
                  .formatted(edit, choice == 1 ? "none" : "riva-r2", port);
          SampleFiles.store(fleet.database, "displays", id, body);
          stored.put(id, choice == 1 ? "unreadable" : "n" + edit);
        }
        if (random.nextBoolean()) {
          fleet.config.refresh().block();
          assertThat(namesIn(fleet.config.current())).isEqualTo(stored);
        }
      }
    }
  }

  private static Map<String, String> namesIn(Configuration config) {
    Map<String, String> names = new TreeMap<>();
    config.all(DisplayEntry.class).forEach(display -> names.put(display.id(), display.name()));
    config
        .unreadable()
        .forEach(document -> names.merge(document.id(), "unreadable", String::concat));
    return names;
  }
}
