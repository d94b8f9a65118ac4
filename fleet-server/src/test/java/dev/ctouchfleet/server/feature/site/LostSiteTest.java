package dev.ctouchfleet.server.feature.site;

import static dev.ctouchfleet.server.feature.site.TwoSites.eventually;
import static dev.ctouchfleet.server.feature.site.TwoSites.status;
import static org.assertj.core.api.Assertions.assertThat;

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

/** What the leading node does about trouble at another site. */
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
}
