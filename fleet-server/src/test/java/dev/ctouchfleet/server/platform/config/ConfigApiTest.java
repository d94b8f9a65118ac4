package dev.ctouchfleet.server.platform.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.TestServer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ConfigApiTest {
  private static final String OFF = "'steps':[{'set':'power','value':'off'}]";

  private TestServer server;

  @BeforeEach
  void start(@TempDir Path data) {
    server = new TestServer(data);
    server
        .call(
            "PUT /displays/a",
            "{'model':'laser','address':'gateway://localhost:4001','groups':['hall']}")
        .ok();
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void badDisplaysNameTheCauseAndChangeNothing() {
    Map<String, String> cases =
        Map.of(
            "'model':'rivo','address':'127.0.0.1'",
                "model: unknown model \"rivo\"; use one of: riva-r2",
            "'model':'riva-r2','address':'127.0.0.1','setId':138", "setId: set ID 138 is forbidden",
            "'model':'laser','address':'127.0.0.1'", "address: laser has no network port",
            "'model':'laser','address':'gateway://127.0.0.1:4001'",
                "address: a and b are on one line, but both have set ID 1",
            "'model':'laser','address':'gateway://127.0.0.1:4001','setId':0",
                "must be alone on its line",
            "'model':'lcd-interactive','address':'gateway://LOCALHOST:4001','setId':2",
                "speak different dialects",
            "'model':'laser-air','address':'gateway://localhost:4001','setId':2",
                "different baud rates, 115200 and 9600",
            "'model':'riva-r2','address':'127.0.0.1','colour':'red'", "colour: unknown field",
            "'model':'riva-r2','address':'127.0.0.1','name':'a\\nb'", "name: must be one line",
            "'model':'riva-r2'", "address: is required");

    cases.forEach(
        (fields, message) ->
            assertThat(server.call("PUT /displays/b", "{" + fields + "}").problem(422))
                .contains(message));
    assertThat(
            server
                .call("PUT /displays/all", "{'model':'riva-r2','address':'127.0.0.1'}")
                .problem(422))
        .contains("means every display");
    assertThat(server.call("PUT /displays/b", "{'model':").problem(400))
        .contains("not valid JSON at line 1");
    assertThat(server.get("/displays").path("items")).hasSize(1);
    assertThat(server.get("/changes").path("items")).hasSize(1);
  }

  @Test
  void nothingThatAScheduleNamesGoesAwayInSilence() {
    server.add("b", "riva-r2");
    server.call("PUT /calendars/term", "{'ranges':[{'from':'2030-01-01'}]}").ok();
    server
        .call(
            "PUT /schedules/off",
            "{'target':['all','not:group:hall'],%s,'when':{'at':'18:00'},'skip':['term']}"
                .formatted(OFF))
        .ok();

    assertThat(
            server
                .call("PUT /displays/a", "{'model':'laser','address':'gateway://localhost:4001'}")
                .problem(409))
        .startsWith("schedule \"off\" names not:group:hall, which would match no display");
    assertThat(server.call("DELETE /calendars/term", "").problem(409)).contains("skips calendar");
    assertThat(server.call("DELETE /displays/b", "").ok().path("warnings").toString())
        .contains("no longer applies to b");
    server.call("DELETE /displays/a?force=true", "").ok();
    assertThat(server.get("/agenda").path("warnings").toString())
        .contains("not:group:hall, which matches no display");
    server.call("POST /schedules/off/pause", "").ok();
  }

  @Test
  void forcedEditThatEmptiesAnExcludedGroupSaysWhoIsNowReached() {
    server
        .call(
            "PUT /schedules/off",
            "{'target':['all','not:group:hall'],%s,'when':{'at':'18:00'}}".formatted(OFF))
        .ok();
    String ungrouped =
        "{'model':'laser','address':'%s'}"
            .formatted(
                server.get("/displays/a").path("address").asString().replace("tcp:", "gateway:"));

    assertThat(server.call("PUT /displays/a", ungrouped).json().path("code").asString())
        .isEqualTo("needs-force");
    assertThat(server.call("PUT /displays/a?force=true", ungrouped).ok().path("warnings"))
        .map(JsonNode::asString)
        .containsExactly(
            "schedule \"off\" names not:group:hall, which would match no display",
            "schedule \"off\" now applies to a");
  }

  @Test
  void dryRunOfPauseLeavesTheScheduleRunning() {
    server
        .call("PUT /schedules/off", "{'target':['all'],%s,'when':{'at':'18:00'}}".formatted(OFF))
        .ok();

    assertThat(
            server
                .call("POST /schedules/off/pause?dryRun=true", "")
                .ok()
                .path("paused")
                .asBoolean())
        .isTrue();
    assertThat(server.get("/schedules/off").path("paused").asBoolean()).isFalse();
  }

  @Test
  void everyChangeRecordsWhoWhenAndWhat() {
    assertThat(
            server
                .call("PUT /policies/cap", "{'target':['all'],'setting':'volume','max':40}")
                .status())
        .isEqualTo(201);
    assertThat(
            server
                .call("PUT /policies/cap", "{'target':['all'],'setting':'volume','max':40}")
                .status())
        .isEqualTo(200);
    server.call("PUT /policies/cap", "{'target':['all'],'setting':'volume','max':30}").ok();
    server
        .call("PUT /policies/cap?dryRun=true", "{'target':['all'],'setting':'volume','max':20}")
        .ok();
    assertThat(server.call("DELETE /policies/cap", "").status()).isEqualTo(204);

    JsonNode changes = server.get("/changes?kind=policies").path("items");
    assertThat(changes.findValuesAsString("action")).containsExactly("removed", "changed", "added");
    assertThat(changes.findValuesAsString("by")).containsOnly("admin token");
    assertThat(changes.path(1).findValuesAsString("max")).containsExactly("40", "30");

    assertThat(server.get("/changes?document=cap").path("items")).isEqualTo(changes);
    JsonNode last = changes.path(0);
    assertThat(server.call("GET /changes?document=cap&format=csv", "").text().lines())
        .hasSize(4)
        .satisfies(
            rows -> assertThat(rows.get(0)).endsWith("id,at,by,action,kind,document,before,after"))
        .element(1)
        .asString()
        .startsWith(
            "%s,%s,admin token,removed,policies,cap,"
                .formatted(last.path("id"), last.path("at").asString()));
  }

  @Test
  void theAgendaTellsWhatRunsAndWhatIsSkipped() {
    server
        .call("PUT /calendars/term", "{'ranges':[{'from':'2030-01-08','name':'Study day'}]}")
        .ok();
    JsonNode saved =
        server
            .call(
                "PUT /schedules/off",
                "{'target':['all'],%s,'when':{'days':['mon-fri'],'at':'18:00'},'skip':['term']}"
                    .formatted(OFF))
            .ok();
    assertThat(saved.path("timeZone").asString()).isEqualTo("Europe/Amsterdam");

    assertThat(
            server
                .get("/schedules/off/next?from=2030-01-05T00:00:00Z&count=2")
                .path("items")
                .toString())
        .isEqualTo("[\"2030-01-07T17:00:00Z\",\"2030-01-09T17:00:00Z\"]");
    JsonNode agenda = server.get("/agenda?from=2030-01-07T00:00:00Z&days=2").path("items");
    assertThat(agenda.findValuesAsString("displayCount")).containsExactly("1", "0");
    assertThat(agenda.findValuesAsString("skipped")).containsExactly("Study day (calendar term)");
  }

  @Test
  void runNowRespectsHolds() {
    SimulatedDisplay free = server.add("free", "riva-r2", "wing");
    SimulatedDisplay held = server.add("held", "riva-r2", "wing");
    server
        .call(
            "PUT /schedules/off",
            "{'target':['group:wing'],%s,'when':{'once':'2099-01-01T00:00:00Z'}}".formatted(OFF))
        .ok();
    server
        .call(
            "PUT /holds/h",
            "{'target':['held'],'until':'%s','why':'exam'}"
                .formatted(Instant.now().plusSeconds(3_600)))
        .ok();

    assertThat(
            server
                .call("POST /schedules/off/run?dryRun=true", "")
                .ok()
                .findValuesAsString("action"))
        .containsExactly("send", "skip");
    assertThat(server.get("/jobs").path("items")).isEmpty();
    JsonNode job = server.call("POST /schedules/off/run?wait=true", "").ok();
    assertThat(job.path("by").asString()).isEqualTo("off");
    assertThat(server.get("/jobs/" + job.path("id")).path("runBy").asString())
        .isEqualTo("admin token");

    assertThat(job.path("results").path(1).path("reason").asString()).isEqualTo("on hold: exam");
    assertThat(List.of(free.isOn(), held.isOn())).containsExactly(false, true);
    assertThat(server.get("/schedules/off/runs").path("items")).isEmpty();
    await()
        .untilAsserted(
            () -> {
              JsonNode run = server.get("/schedules/off/runs?byHand=true").at("/items/0");
              assertThat(run.path("runBy").asString()).isEqualTo("admin token");
              assertThat(List.of(run.at("/result/met").asInt(), run.at("/result/held").asInt()))
                  .containsExactly(1, 1);
            });
  }

  @Test
  void aDisplayThatCannotBeReadSaysThatItsCapIsNotVerifiable() {
    server.add("lcd", "lcd-interactive");
    server.call("PUT /policies/cap", "{'target':['lcd'],'setting':'volume','max':40}").ok();

    assertThat(server.get("/displays/lcd").path("notes").toString())
        .isEqualTo("[\"cap not verifiable\"]");
  }

  @Test
  void usageHasNothingFromBeforeADisplayWasAddedAndEstimatesOnlyWithAWattage() {
    server.call("PUT /displays/b", "{'model':'riva-r2','address':'127.0.0.1:9','watts':200}").ok();

    JsonNode usage = server.get("/usage?from=2020-01-06&to=2020-01-07");

    assertThat(usage.path("total").path("unknownHours").asDouble()).isZero();
    assertThat(usage.path("displays").valueStream().map(display -> display.has("kwh")))
        .containsExactly(false, true);
    assertThat(server.call("GET /usage?from=2020-01-06&to=2020-01-07&format=csv", "").text())
        .contains("b,b,0.0,0.0,0.0,0.0,0.0");
  }

  @Test
  void aDateWithASignedYearIsRefused() {
    assertThat(server.call("GET /usage?to=%2B999999999-12-31", "").problem(422))
        .contains("is not a date");
  }

  @Test
  void editsAtTheSameTimeAreAllKept() {
    IntStream.range(0, 40)
        .parallel()
        .forEach(
            n ->
                server
                    .call(
                        "PUT /displays/d" + n,
                        "{'model':'riva-r2','address':'127.0.0.1:%d'}".formatted(100 + n))
                    .ok());
    server.close();
    server.start();

    assertThat(server.get("/displays").path("items")).hasSize(41);
  }
}
