package dev.ctouchfleet.server.feature.job;

import static dev.ctouchfleet.protocol.Setting.INPUT;
import static dev.ctouchfleet.protocol.Setting.VOLUME;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.TestServer;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class JobApiTest {
  private static final String VOLUME_12 = "{'set':'volume','value':12}";

  private TestServer server;

  @BeforeEach
  void start(@TempDir Path data) {
    server = new TestServer(data);
  }

  @AfterEach
  void stop() {
    assertThat(server.network.earlyRequests()).isZero();
    server.close();
  }

  private static List<String> outcomes(JsonNode job) {
    return job.path("results")
        .valueStream()
        .map(result -> result.path("display").asString() + " " + result.path("outcome").asString())
        .toList();
  }

  @Test
  void oneJobReachesAMixedFleetAndReportsEachDisplay() {
    SimulatedDisplay riva = server.add("riva", "riva-r2", "wing");
    SimulatedDisplay laser = server.add("laser", "laser", "wing");
    server.add("lcd", "lcd-interactive", "wing");
    server.add("dead", "riva-r2", "wing");
    SimulatedDisplay other = server.add("other", "riva-r2");
    server.line("dead").unplug();
    await()
        .until(() -> server.get("/displays/dead").path("status").asString().equals("unreachable"));

    JsonNode job = server.run("group:Wing", "{'set':'input','value':'DisplayPort'}");

    assertThat(outcomes(job))
        .containsExactly(
            "dead unreachable", "laser confirmed", "lcd unsupported", "riva confirmed");
    assertThat(List.of(riva.value(INPUT), laser.value(INPUT), other.value(INPUT)))
        .containsExactly(Value.of("dp"), Value.of("dp"), Value.of("hdmi1"));
    assertThat(job.path("faults").asInt()).isEqualTo(1);
    server.close();
    server.start();
    assertThat(server.get("/jobs/" + job.path("id"))).isEqualTo(job);
  }

  @Test
  void longResultsAreSentInSmallPieces() throws IOException {
    IntStream.range(0, 20).forEach(i -> server.add("d" + i, "laser"));
    String steps = String.join(",", Collections.nCopies(100, "{'set':'freeze','value':'on'}"));
    JsonNode job = server.run("all", steps);
    assertThat(job.at("/results/19/steps")).hasSize(100);

    try (Socket socket = new Socket(server.url().getHost(), server.url().getPort())) {
      socket.setSoTimeout(30_000);
      socket
          .getOutputStream()
          .write(
              "GET /api/v1/jobs/%s HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\nConnection: close\r\n\r\n"
                  .formatted(job.path("id"), server.url().getAuthority(), TestServer.TOKEN)
                  .getBytes(UTF_8));
      // The answer has no line breaks of its own, so each chunk is a line.
      IntSummaryStatistics chunks =
          new String(socket.getInputStream().readAllBytes(), UTF_8)
              .lines()
              .mapToInt(String::length)
              .summaryStatistics();

      assertThat(chunks.getSum()).isGreaterThan(100_000);
      assertThat(chunks.getMax()).isLessThan(50_000);
    }
  }

  @Test
  void aRefusedVolumeDoesNotCostThePowerOff() {
    SimulatedDisplay display = server.add("a", "riva-r2").maxVolume(30);

    JsonNode result =
        server
            .run("a", "{'set':'volume','value':50},{'set':'power','value':false}")
            .path("results")
            .path(0);

    assertThat(result.path("outcome").asString()).isEqualTo("refused");
    assertThat(result.path("steps").path(0).path("value").asInt()).isEqualTo(30);
    assertThat(display.isOn()).isFalse();
  }

  @Test
  void aWaitDoesNotMakeAnUnsupportedJobConfirmed() {
    server.add("a", "laser");

    assertThat(outcomes(server.run("a", "{'set':'freeze','value':'on'},{'wait':'1ms'}")))
        .containsExactly("a unsupported");
  }

  @Test
  void cancellingKeepsWhatWasDoneAndSendsNothingMore() {
    SimulatedDisplay display = server.add("a", "riva-r2");
    JsonNode started =
        server
            .call(
                "POST /jobs",
                "{'target':['a'],'steps':[%s,{'wait':'1h'},{'set':'power','value':'off'}]}"
                    .formatted(VOLUME_12))
            .ok();
    await().until(() -> server.get("/displays/a").path("settings").path("volume").asInt(0) == 12);

    JsonNode job = server.call("DELETE /jobs/" + started.path("id") + "?wait=true", "").ok();

    assertThat(job.path("state").asString()).isEqualTo("cancelled");
    assertThat(job.path("results").path(0).path("steps").findValuesAsString("outcome"))
        .containsExactly("confirmed", "cancelled", "cancelled");
    assertThat(display.isOn()).isTrue();
  }

  @Test
  void stoppingTheServerLeavesAJobInterruptedWithWhatIsKnown() {
    server.add("a", "riva-r2");
    JsonNode started =
        server
            .call(
                "POST /jobs",
                "{'target':['a'],'steps':[%s,{'wait':'1h'},{'press':'menu'}]}".formatted(VOLUME_12))
            .ok();
    await().until(() -> server.get("/displays/a").path("settings").path("volume").asInt(0) == 12);

    server.close();
    server.start();

    JsonNode job = server.get("/jobs/" + started.path("id"));
    assertThat(job.path("state").asString()).isEqualTo("interrupted");
    assertThat(job.path("results").path(0).path("steps").findValuesAsString("outcome"))
        .containsExactly("confirmed", "cancelled", "cancelled");
  }

  @Test
  void retryRepeatsAJobForTheFailedDisplaysOnly() {
    server.add("good", "riva-r2");
    SimulatedDisplay bad = server.add("bad", "riva-r2");
    server.line("bad").unplug();
    JsonNode first = server.run("all", VOLUME_12);
    server.line("bad").plugIn();

    JsonNode second = server.call("POST /jobs/" + first.path("id") + "/retry?wait=true", "").ok();

    assertThat(outcomes(second)).containsExactly("bad confirmed");
    assertThat(second.path("retryOf")).isEqualTo(first.path("id"));
    assertThat(bad.value(VOLUME)).isEqualTo(Value.of(12));
    assertThat(server.call("POST /jobs/" + second.path("id") + "/retry", "").problem(409))
        .contains("no failed display");
  }

  @Test
  void aDryRunTellsWhatWouldHappenAndSendsNothing() {
    SimulatedDisplay display = server.add("a", "laser");
    server.call("PUT /policies/cap", "{'target':['all'],'setting':'volume','max':40}").ok();
    server.call("PUT /policies/sound", "{'target':['all'],'setting':'mute','require':'off'}").ok();

    JsonNode plan =
        server
            .call(
                "POST /jobs?dryRun=true",
                "{'target':['a'],'steps':[%s,{'set':'volume','value':90},{'set':'mute','value':'on'},{'set':'freeze','value':'on'}]}"
                    .formatted(VOLUME_12))
            .ok();

    assertThat(plan.findValuesAsString("action"))
        .containsExactly("send", "lower", "skip", "unsupported");
    assertThat(plan.path("items").path(0).path("steps").path(1).path("value").asInt())
        .isEqualTo(40);
    assertThat(display.value(VOLUME)).isEqualTo(Value.of(25));
    assertThat(server.get("/jobs").path("items")).isEmpty();
  }

  @Test
  void editingAnAddressMovesTheDisplayWhileRunning() {
    SimulatedDisplay old = server.add("a", "riva-r2");
    SimulatedDisplay moved = server.network.add(DisplaySpec.of(old.model(), "127.0.0.1:9", 1));

    server.call("PUT /displays/a", "{'model':'riva-r2','address':'127.0.0.1:9'}").ok();
    server.run("a", VOLUME_12);

    assertThat(List.of(old.value(VOLUME), moved.value(VOLUME)))
        .containsExactly(Value.of(25), Value.of(12));
  }

  @Test
  void aNewBaudRateIsRememberedAcrossARestart() {
    SimulatedDisplay display =
        server.network.add(
            DisplaySpec.of(Models.builtIn().get("riva-r2"), "serial:/dev/simulated", 1));
    server.call("PUT /displays/a", "{'model':'riva-r2','address':'serial:/dev/simulated'}").ok();

    assertThat(outcomes(server.run("a", "{'set':'baud-rate','value':19200}," + VOLUME_12)))
        .containsExactly("a confirmed");
    await()
        .until(
            () ->
                server
                    .get("/displays/a")
                    .path("address")
                    .asString()
                    .equals("serial:/dev/simulated?baud=19200"));
    server.close();
    server.start();

    assertThat(outcomes(server.run("a", "{'set':'volume','value':7}")))
        .containsExactly("a confirmed");
    assertThat(display.baud()).isEqualTo(19200);
  }

  @Test
  void theTraceShowsBytesAndTheirMeaning() {
    server.add("a", "lcd-interactive");
    server.run("a", "{'set':'volume','value':100}");

    JsonNode trace = server.get("/displays/a/trace");

    assertThat(trace.findValuesAsString("hex")).contains("6b 66 20 30 31 20 36 34");
    assertThat(trace.findValuesAsString("meaning"))
        .contains("ID 1: set volume 100", "ID 1: volume 100");
  }

  @Test
  void historyOfADisplayIsNotThatOfOneWithALongerId() {
    List.of("lab-1", "lab-12", "lab_1").forEach(id -> server.add(id, "riva-r2"));
    server.run("lab-12", VOLUME_12);
    server.run("all", VOLUME_12);

    JsonNode jobs = server.get("/jobs?display=lab-1").path("items");

    assertThat(jobs.findValuesAsString("id")).containsExactly("2");
    assertThat(jobs.findValuesAsString("display")).containsExactly("lab-1");
    assertThat(server.get("/jobs?display=lab").path("items")).isEmpty();
    assertThat(server.get("/jobs?display=%2C").path("items")).isEmpty();
  }

  @Test
  void historyIsPagedFilteredAndExportedAsText() {
    server.add("a", "riva-r2");
    server.add("-b", "laser");
    server.run("a", VOLUME_12);
    server.run("all", "{'set':'freeze','value':'on'}");
    server.run("-b", VOLUME_12);

    JsonNode page = server.get("/jobs?limit=2");
    assertThat(page.path("items").findValuesAsString("id")).containsExactly("3", "2");
    assertThat(
            server
                .get("/jobs?limit=2&before=" + page.path("next"))
                .path("items")
                .findValuesAsString("id"))
        .containsExactly("1");
    assertThat(server.get("/jobs?display=a").path("items").findValuesAsString("id"))
        .containsExactly("2", "1");
    assertThat(server.get("/jobs?outcome=unsupported").path("items").findValuesAsString("id"))
        .containsExactly("2");
    assertThat(server.get("/jobs?display=a&outcome=unsupported").path("items")).isEmpty();
    assertThat(server.get("/jobs?origin=schedule").path("items")).isEmpty();
    String first = server.get("/jobs/1").path("createdAt").asString();
    assertThat(server.get("/jobs?until=" + first).path("items")).isEmpty();
    assertThat(server.get("/jobs?since=" + first).path("items")).hasSize(3);
    assertThat(server.call("GET /jobs?format=csv", "").text())
        .contains("job,createdAt,origin,by,runBy,steps,display,outcome,reason");
    assertThat(server.call("GET /jobs?format=csv&outcome=unsupported", "").text().lines().skip(1))
        .singleElement()
        .asString()
        .endsWith(",person,admin token,,set freeze on,'-b,unsupported,laser has no freeze");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'target':['a'],'steps':[{'set':'volume','value':101}]}       | steps[0].value: volume must be a whole number from 0 to 100, not 101
      {'target':['a'],'steps':[{'set':'input','value':'hdmi9'}]}    | steps[0].value: unknown input "hdmi9"; use one of: av, hdmi1
      {'target':['a'],'steps':[{'set':'volume','get':'mute'}]}      | steps[0]: needs exactly one of set, get, press, wait
      {'target':['a'],'steps':[{'get':'mute','value':1}]}           | steps[0].value: unknown field
      {'target':['a'],'steps':[{'wait':'2h'}]}                      | steps[0].wait: must be at most 1h
      {'target':['a'],'steps':[]}                                   | steps: must not be empty
      {'target':['a'],'step':[]}                                    | step: unknown field; the fields are target, steps
      {'target':['wing'],'steps':[{'get':'mute'}]}                  | target: wing matches no display; for the group, write group:wing
      {'target':['all','not:group:x'],'steps':[{'get':'mute'}]}     | target: not:group:x matches no display; the groups are wing
      {'target':['all','not:a'],'steps':[{'get':'mute'}]}           | target: leaves out every display that it names
      {'target':['not:a'],'steps':[{'get':'mute'}]}                 | target: only leaves displays out
      """)
  void aBadJobNamesItsFieldAndIsNotStored(String body, String message) {
    server.add("a", "riva-r2", "wing");

    assertThat(server.call("POST /jobs", body).problem(422)).startsWith(message);
    assertThat(server.get("/jobs").path("items")).isEmpty();
  }
}
