package dev.ctouchfleet.server.feature.site;

import static dev.ctouchfleet.server.feature.site.TwoSites.eventually;
import static dev.ctouchfleet.server.feature.site.TwoSites.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.feature.event.EventReader;
import dev.ctouchfleet.testing.LongProof;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What nodes show and do when a site, or the database, is in trouble. */
@LongProof
class LostSiteTest {
  private volatile Duration ahead = Duration.ZERO;
  private TwoSites sites;
  private TestServer north;
  private TestServer south;

  @BeforeEach
  void start(@TempDir Path data) {
    sites = new TwoSites(data, () -> Instant.now().plus(ahead));
    north = sites.north;
    south = sites.south;
    north.addHere("lab", "riva-r2");
    south.addHere("gym", "riva-r2");
    eventually(() -> status(north, "gym").equals("on") && status(north, "lab").equals("on"));
  }

  @AfterEach
  void stop() {
    sites.close();
  }

  @Test
  void theLeaderAloneReadsTheFleetForAnAlertAboutAnotherSite() {
    String reads = sites.foreignReads();
    south.line("gym").unplug();
    eventually(() -> status(south, "gym").equals("unreachable"));

    ahead = Duration.ofDays(4);

    eventually(() -> south.get("/alerts").findValuesAsString("cause").contains("not-seen"));
    assertThat(south.get("/alerts").at("/items/0/displays").toString()).isEqualTo("[\"gym\"]");
    assertThat(sites.foreignReads()).isEqualTo(reads);
  }

  @Test
  void theLeaderEndsARunThatItHadLeftToASiteWhichHasSinceLostItsNode() throws Exception {
    south.line("gym").unplug();
    north
        .call(
            "PUT /schedules/quiet",
            "{'target':['all'],'steps':[{'set':'volume','value':5}],'when':{'once':'%s'}}"
                .formatted(Instant.now().plusSeconds(2)))
        .ok();
    eventually(() -> north.get("/schedules/quiet/runs").at("/items/0/result/met").asInt(0) == 1);

    try (EventReader events = EventReader.of(north, TestServer.TOKEN)) {
      south.close();
      JsonNode gym =
          events.until("display", display -> display.path("status").asString().equals("unknown"));
      assertThat(gym.path("statusDetail").asString())
          .isEqualTo("no node is known to drive site south");
      assertThat(gym.hasNonNull("lastSeen")).isTrue();
    }
    ahead = Duration.ofMinutes(20);

    eventually(
        () ->
            sites
                .sql("SELECT progress FROM tracked_run WHERE progress LIKE '%gym%'")
                .matches(".*\"(failed|outdated)\".*"));
  }

  @Test
  void whatALostNodeStoredDoesNotComeBackWithItsSuccessor() {
    south.close();
    eventually(() -> status(north, "gym").equals("unknown"));
    south
        .network
        .line(Address.parse(north.get("/displays/gym").path("address").asString()))
        .unplug();
    Set<String> shown = ConcurrentHashMap.newKeySet();

    south.start();

    eventually(() -> shown.add(status(north, "gym")) && shown.contains("unreachable"));
    assertThat(shown).doesNotContain("on");
  }

  @Test
  void norWhileItsSuccessorCannotStoreWhatItKnows() {
    south.close();
    eventually(() -> status(north, "gym").equals("unknown"));
    sites.sql("ALTER POLICY counted ON display_state WITH CHECK (FALSE)");

    south.start();

    eventually(() -> status(south, "gym").equals("on"));
    await().during(Duration.ofSeconds(4)).until(() -> status(north, "gym").equals("unknown"));
    sites.sql("ALTER POLICY counted ON display_state WITH CHECK (TRUE)");
    eventually(() -> status(north, "gym").equals("on"));
  }

  @Test
  void aNodeFindsAJobWhoseStartItDidNotHear() throws Exception {
    south.close();
    JsonNode job =
        north
            .call("POST /jobs", "{'target':['lab'],'steps':[{'wait':'5m'},{'get':'volume'}]}")
            .ok();

    south.start();

    eventually(() -> snapshot(south).at("/jobs/0/id").equals(job.path("id")));
  }

  @Test
  void aDatabaseThatComesBackWithLowerVersionsIsReadAgain() throws Exception {
    sites.sql("UPDATE site SET state_version = 1000 WHERE name = 'north'");
    north.run("lab", "{'set':'volume','value':8}");
    eventually(() -> sites.sql("SELECT MAX(version) > 1000 FROM display_state").equals("t"));
    eventually(() -> snapshot(south).at("/displays/1/settings/volume").asInt(0) == 8);

    sites.sql("UPDATE site SET state_version = 1; UPDATE display_state SET version = 1");
    sites.cutOffSouth();
    eventually(() -> status(north, "gym").equals("unknown"));
    sites.letSouthIn();
    eventually(() -> status(north, "gym").equals("on"));
    north.run("lab", "{'set':'volume','value':9}");

    eventually(() -> snapshot(south).at("/displays/1/settings/volume").asInt(0) == 9);
  }

  @Test
  void aWatcherHearsThatItsNodeHasLetGoOfItsOwnDisplays() throws Exception {
    try (EventReader events = EventReader.of(south, TestServer.TOKEN)) {
      sites.sql(
          "ALTER POLICY counted ON display_state USING (site = 'south' OR pg_terminate_backend(pg_backend_pid()))");
      north.run("lab", "{'set':'volume','value':9}");
      events.until("display", display -> isUnknown(display, "lab"));

      sites.cutOffSouth();

      events.until("display", display -> isUnknown(display, "gym"));
    }
  }

  @Test
  void whatCannotBeReadIsUnknownUntilItCanAgain() throws Exception {
    try (EventReader events = EventReader.of(south, TestServer.TOKEN)) {
      sites.sql(
          "ALTER POLICY counted ON display_state USING (site = 'south' OR pg_terminate_backend(pg_backend_pid()))");
      north.run("lab", "{'set':'volume','value':9}");

      events.until("display", display -> display.path("status").asString().equals("unknown"));
      assertThat(south.get("/displays/lab").path("statusDetail").asString())
          .isEqualTo("this node has no news of site north");

      sites.sql("ALTER POLICY counted ON display_state USING (TRUE)");
      events.until("display", display -> display.at("/settings/volume").asInt(0) == 9);
    }
  }

  private static boolean isUnknown(JsonNode display, String id) {
    return display.path("id").asString().equals(id)
        && display.path("status").asString().equals("unknown");
  }

  private static JsonNode snapshot(TestServer node) throws Exception {
    try (EventReader events = EventReader.of(node, TestServer.TOKEN)) {
      return events.until("snapshot", first -> true);
    }
  }
}
