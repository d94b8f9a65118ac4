package dev.ctouchfleet.server.feature.site;

import static dev.ctouchfleet.server.feature.site.TwoSites.eventually;
import static dev.ctouchfleet.server.feature.site.TwoSites.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.feature.event.EventReader;
import dev.ctouchfleet.testing.LongProof;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What a node knows of another site, and what that costs it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OtherSitesTest {
  private static TwoSites sites;
  private static TestServer north;
  private static TestServer south;
  private static SimulatedDisplay lab;
  private static SimulatedDisplay gym;

  @BeforeAll
  static void start(@TempDir Path data) {
    sites = new TwoSites(data, InstantSource.system());
    north = sites.north;
    south = sites.south;
    lab = north.addHere("lab", "riva-r2", "east");
    gym = south.addHere("gym", "riva-r2", "east");
    north.addHere("hall", "riva-r2");
    eventually(() -> status(north, "gym").equals("on") && status(south, "hall").equals("on"));
  }

  @AfterAll
  static void stop() {
    sites.close();
  }

  /** First, since a node takes a moment to notice that a watcher has left. */
  @Test
  @Order(1)
  void anotherSitesStateIsReadOnlyWhenSomebodyAsksAndIsThenTheLatest() {
    south.get("/displays");
    String reads = sites.foreignReads();

    setVolume("hall", 11);
    south.get("/displays?target=site:south");
    south.get("/displays/gym/plan");
    await().during(Duration.ofMillis(2_500)).until(() -> sites.foreignReads().equals(reads));

    assertThat(south.get("/displays/hall").at("/settings/volume").asInt()).isEqualTo(11);
    assertThat(sites.foreignReads()).isNotEqualTo(reads);
    JsonNode patched = south.call("PATCH /displays/hall", "{'name':'Hall'}").ok();
    assertThat(patched.at("/settings/volume").asInt()).isEqualTo(11);
    assertThat(south.get("/displays/hall/timeline").has("statusSince")).isTrue();
    assertThat(
            south
                .send("GET", "/metrics", new byte[0], "Authorization", "Bearer " + TestServer.TOKEN)
                .text())
        .contains("ctouch_fleet_displays{status=\"on\"} 3");
  }

  @Test
  void aWatcherHearsOfAnotherSiteAndTheNextOneBeginsWithWhatItMissed() throws Exception {
    try (EventReader events = EventReader.of(south, TestServer.TOKEN)) {

      setVolume("hall", 21);
      events.until("display", display -> display.at("/settings/volume").asInt(0) == 21);

      String steps = "[{'set':'volume','value':22},{'wait':'1m'}]";
      JsonNode id =
          north
              .call("POST /jobs", "{'target':['hall'],'steps':%s}".formatted(steps))
              .ok()
              .path("id");
      events.until("job", job -> job.path("id").equals(id));
      south.call("DELETE /jobs/" + id, "").ok();
      events.until("job", job -> job.path("state").asString().equals("cancelled"));
    }

    setVolume("hall", 23);

    try (EventReader events = EventReader.of(south, TestServer.TOKEN)) {
      JsonNode hall = events.until("snapshot", first -> true).at("/displays/1");
      assertThat(hall.at("/settings/volume").asInt()).isEqualTo(23);
    }
  }

  @Test
  void aGroupIsRenamedOnOneNodeWhileBothRunItsSchedule() {
    String caretaker =
        north
            .call("PUT /tokens/caretaker", "{'role':'operator','groups':['east']}")
            .ok()
            .path("token")
            .asString();
    north.call("PUT /policies/cap", "{'target':['group:east'],'setting':'volume','max':40}").ok();
    north
        .call(
            "PUT /schedules/quiet",
            "{'target':['group:east'],'steps':[{'wait':'2s'},{'set':'volume','value':5}],'when':{'once':'%s'}}"
                .formatted(Instant.now().plusSeconds(1)))
        .ok();
    eventually(() -> !south.get("/jobs?origin=schedule").path("items").isEmpty());

    south.call("POST /groups/east/rename", "{'to':'science'}").ok();

    for (TestServer node : new TestServer[] {north, south}) {
      eventually(() -> node.get("/schedules/quiet/runs").at("/items/0/result/met").asInt(0) == 2);
      eventually(
          () -> node.get("/groups").findValuesAsString("name").toString().equals("[science]"));
      String job = "{'target':['%s'],'steps':[{'set':'volume','value':6}]}";
      assertThat(
              node.callAs(caretaker, "POST /jobs?wait=true", job.formatted("group:science"))
                  .ok()
                  .at("/counts/confirmed")
                  .asInt())
          .isEqualTo(2);
      node.callAs(caretaker, "POST /jobs", job.formatted("hall")).problem(403);
    }
    assertThat(north.get("/jobs?origin=schedule").path("items")).hasSize(1);
    lab.byRemote(Setting.VOLUME, Value.of(90));
    gym.byRemote(Setting.VOLUME, Value.of(90));
    eventually(
        () ->
            lab.value(Setting.VOLUME).equals(Value.of(40))
                && gym.value(Setting.VOLUME).equals(Value.of(40)));
  }

  @Test
  @LongProof
  void aDisplayThatMovesIsUnknownUntilItsNewNodeHasLookedAndKeepsItsLastSighting() {
    north.addHere("trolley", "riva-r2");
    eventually(() -> status(south, "trolley").equals("on"));

    // South has no way to it, so only what north stored can tell when it was seen.
    JsonNode moved = south.call("PATCH /displays/trolley", "{'site':'south'}").ok();

    assertThat(moved.path("status").asString()).isEqualTo("unknown");
    eventually(() -> status(north, "trolley").equals("unreachable"));
    assertThat(south.get("/displays/trolley").hasNonNull("lastSeen")).isTrue();
    north.call("DELETE /displays/trolley", "").ok();
    eventually(() -> south.call("GET /displays/trolley", "").status() == 404);
  }

  /** Ends when the new volume is in the database. */
  private static void setVolume(String display, int level) {
    north.run(display, "{'set':'volume','value':%d}".formatted(level));
    eventually(
        () ->
            sites
                .sql("SELECT body FROM display_state WHERE display_id = '%s'".formatted(display))
                .contains("\"volume\":" + level));
  }
}
