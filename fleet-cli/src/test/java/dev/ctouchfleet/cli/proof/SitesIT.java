package dev.ctouchfleet.cli.proof;

import static dev.ctouchfleet.cli.proof.Node.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.testing.LongProof;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Three nodes and two sites on a real PostgreSQL, through each way of losing a driver. */
@LongProof
class SitesIT {
  private final Building building = new Building();
  private final int postgresPort = Node.freePort();
  private final List<String> acknowledged = new ArrayList<>();
  private Path folder;
  private EmbeddedPostgres postgres;
  private CuttableRelay cable;
  private Node first;
  private Node second;
  private Node south;

  @BeforeEach
  void start(@TempDir Path data) throws IOException {
    folder = data;
    startPostgres();
    cable = new CuttableRelay(postgresPort);
    first = node("north-1", "north", postgresPort).start();
    building.add(first, "north", 2);
    eventually("the first node drives", () -> drives(first, "north"));
    second = node("north-2", "north", cable.port()).start();
    south = node("south-1", "south", postgresPort).start();
    building.add(second, "south", 2);
    eventually(
        "every display is on, as every node sees it",
        () -> Stream.of(first, second, south).allMatch(SitesIT::seesAllOn));
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : Arrays.asList(first, second, south, cable, postgres, building)) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  void aDisplayNeverHasTwoMastersAndNoChangeIsLost() throws IOException {
    aJobAndAScheduleReachEverySiteOnce();
    south.kill();
    theStandbyTakesOverFromAKilledDriver();
    aSiteWithoutANodeFailsItsJobsAndRaisesAnAlert();
    aDriverThatIsCutOffGivesWay();
    south.start();
    allRecoverFromARestartOfTheDatabase();

    assertThat(building.earlyRequests()).as("requests sent too soon").isZero();
    for (Node node : List.of(first, second, south)) {
      eventually(
          "every change is known",
          () ->
              node.get("/policies")
                  .path("items")
                  .findValuesAsString("id")
                  .containsAll(acknowledged));
    }
  }

  private void aJobAndAScheduleReachEverySiteOnce() {
    assertThat(setVolume(second, "all", 1).path("counts").toString())
        .isEqualTo("{\"confirmed\":8}");
    eventually(
        "the other site sees the volume",
        () -> south.get("/displays/north-0").path("settings").path("volume").asInt(0) == 1);

    south.call(
        "PUT /schedules/once",
        "{'target':['all'],'steps':[{'press':'home'}],'when':{'once':'%s'}}"
            .formatted(Instant.now().plusSeconds(2)));
    eventually(
        "the schedule has run",
        () ->
            first
                .get("/jobs?origin=schedule")
                .path("items")
                .path(0)
                .path("state")
                .asString("")
                .equals("done"));
    assertThat(first.get("/jobs?origin=schedule").path("items")).hasSize(1);
    assertThat(building.presses("home")).containsOnly(1);
  }

  private void theStandbyTakesOverFromAKilledDriver() throws IOException {
    change(first);
    JsonNode id =
        second
            .call(
                "POST /jobs",
                "{'target':['site:north'],'steps':[{'press':'menu'},{'wait':'1m'},{'press':'menu'}]}")
            .path("id");
    eventually(
        "the first key is pressed", () -> Collections.frequency(building.presses("menu"), 1) == 4);
    first.kill();
    timed("kill -9 of the driver", () -> drives(second, "north"));

    assertThat(second.get("/jobs/" + id + "?wait=true").path("state").asString())
        .isEqualTo("interrupted");
    assertThat(setVolume(second, "site:north", 2).path("counts").toString())
        .isEqualTo("{\"confirmed\":4}");
    assertThat(building.presses("menu")).containsOnly(0, 1);
    first.start();
  }

  private void aSiteWithoutANodeFailsItsJobsAndRaisesAnAlert() {
    JsonNode job = setVolume(second, "all", 3);
    assertThat(job.path("counts").toString()).isEqualTo("{\"confirmed\":4,\"unreachable\":4}");
    assertThat(job.path("results").path(7).path("reason").asString())
        .isEqualTo("no node drives site south");
    assertThat(first.get("/displays/south-4").path("status").asString()).isEqualTo("unknown");
    eventually(
        "the alert is raised",
        () ->
            first
                .get("/alerts")
                .path("items")
                .findValuesAsString("cause")
                .equals(List.of("site-down")));
  }

  private void aDriverThatIsCutOffGivesWay() throws IOException {
    change(second);
    String keys = String.join(",", Collections.nCopies(50, "{'press':'up'},{'wait':'300ms'}"));
    JsonNode id =
        first
            .call("POST /jobs", "{'target':['site:north'],'steps':[%s]}".formatted(keys))
            .path("id");
    eventually("keys are being pressed", () -> building.presses("up").contains(2));
    cable.cut();
    timed("the driver's link cut", () -> drives(first, "north"));

    List<Integer> presses = building.presses("up");
    assertThat(drives(second, "north")).isFalse();
    assertThat(first.get("/jobs/" + id + "?wait=true").path("state").asString())
        .isEqualTo("interrupted");
    assertThat(setVolume(first, "site:north", 4).path("counts").toString())
        .isEqualTo("{\"confirmed\":4}");
    cable.mend();
    eventually(
        "the old driver is back as a standby",
        () -> second.get("/displays/north-0").path("settings").path("volume").asInt(0) == 4);
    assertThat(building.presses("up")).isEqualTo(presses);
    assertThat(first.get("/jobs/" + id).path("results")).hasSize(4);
  }

  private void allRecoverFromARestartOfTheDatabase() throws IOException {
    change(south);
    postgres.close();
    eventually("nobody drives", () -> !drives(first, "north") && !drives(south, "south"));
    assertThatThrownBy(() -> change(first)).hasMessageContaining("\"status\":503");
    startPostgres();
    timed(
        "the database back",
        () -> (drives(first, "north") || drives(second, "north")) && drives(south, "south"));

    assertThat(setVolume(first, "all", 5).path("counts").toString()).isEqualTo("{\"confirmed\":8}");
    assertThat(building.displays.values())
        .allMatch(display -> display.value(Setting.VOLUME).equals(Value.of(5)));
  }

  private void change(Node node) {
    String id = "p" + acknowledged.size();
    node.call("PUT /policies/" + id, "{'target':['all'],'setting':'volume','max':100}");
    acknowledged.add(id);
  }

  private static boolean drives(Node node, String site) {
    return node.get("/sites")
        .path("items")
        .valueStream()
        .anyMatch(
            item -> item.path("name").asString().equals(site) && item.path("thisNode").asBoolean());
  }

  private static boolean seesAllOn(Node node) {
    return node.get("/displays")
        .path("items")
        .findValuesAsString("status")
        .equals(Collections.nCopies(8, "on"));
  }

  private static JsonNode setVolume(Node node, String target, int level) {
    return node.call(
        "POST /jobs?wait=true",
        "{'target':['%s'],'steps':[{'set':'volume','value':%d}]}".formatted(target, level));
  }

  private static void timed(String event, Callable<Boolean> driven) {
    long start = System.nanoTime();
    eventually("a driver after " + event, driven);
    System.out.printf("Driven again %.1f s after %s%n", (System.nanoTime() - start) / 1e9, event);
  }

  private Node node(String name, String site, int port) {
    return new Node(
        folder.resolve(name),
        "--site",
        site,
        "--poll-interval",
        "500ms",
        "--database",
        "r2dbc:postgresql://postgres@127.0.0.1:" + port + "/postgres");
  }

  private void startPostgres() throws IOException {
    postgres =
        EmbeddedPostgres.builder()
            .setPort(postgresPort)
            .setDataDirectory(folder.resolve("postgres"))
            .setCleanDataDirectory(false)
            .start();
  }
}
