package dev.ctouchfleet.server.feature.fleetfile;

import static dev.ctouchfleet.server.SampleFiles.errors;
import static dev.ctouchfleet.server.SampleFiles.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.platform.json.Json;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class FileApiTest {
  private static final String CSV = SampleFiles.example("displays.csv");
  private static final String SCHOOL = SampleFiles.example("fleet.yaml");

  private TestServer server;

  @BeforeEach
  void start(@TempDir Path data) {
    server = new TestServer(data, "models", SampleFiles.EXAMPLES.resolve("models").toString());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void importingTwiceChangesNothingAndTheExportImportsBack() {
    assertThat(send("POST /displays/import?dryRun=true", CSV).ok().path("added")).hasSize(7);
    assertThat(server.get("/displays").path("items")).isEmpty();
    assertThat(send("POST /displays/import", CSV).ok().path("added")).hasSize(7);
    assertThat(send("POST /displays/import", CSV).ok().path("unchanged").asInt()).isEqualTo(7);

    send("POST /displays/import", "id,name,model,ip\nx,=cmd(),Room Panel 75,192.0.2.99").ok();
    TestServer.Answer export = server.call("GET /export", "");
    assertThat(export.header("Content-Disposition")).contains("displays.csv");
    assertThat(export.text()).startsWith("\ufeffid,name,").contains("\r\nx,'=cmd(),room-panel,");
    assertThat(send("POST /displays/import", export.text()).ok().path("unchanged").asInt())
        .isEqualTo(8);
  }

  @Test
  void aMissingColumnLeavesItsFieldAndAnEmptyCellClearsIt() {
    send("POST /apply", SCHOOL.replace("  lab-1:", "  chemistry:")).ok();
    assertThat(
            send(
                    "POST /displays/import",
                    "Room;Watts;Asset tag;\nLab 1;;A7;x\nLab 2;190\n;;checked in May")
                .ok()
                .asObject()
                .without("columns")
                .toString())
        .isEqualTo(
            Json.parse(
                    """
                {"added":[],"changed":[{"id":"chemistry","fields":[{"field":"watts","from":150,"to":null}]}],
                 "unchanged":1,"removed":[],"ignoredColumns":["Asset tag","D"],"skipped":[],
                 "rows":{"imported":2,"skipped":0,"headers":[1],"titles":[],"leftOut":[4]},
                 "warnings":["rows with text in ignored columns only were left out: 4"],"dryRun":false}""")
                .toString());
  }

  @Test
  void oneWrongRowKeepsAllOut() {
    send("POST /displays/import", CSV).ok();
    TestServer.Answer answer =
        send(
            "POST /displays/import",
            """
            id,model,address,groups
            good,riva-r2,192.0.2.50
            twin,riva-r2,192.0.2.50:5000
            intruder,riva-r2,192.0.2.11
            shifted,riva-r2,192.0.2.51,a,b
            """);
    assertThat(answer.problem(422))
        .startsWith("the file has 3 errors; the first is at row 3, column address");
    assertThat(errors(answer.json()))
        .satisfiesExactly(
            error ->
                assertThat(error).startsWith("3 address").contains("set ID 1", "good is in row 2"),
            error ->
                assertThat(error).startsWith("4 address").contains("lab-1 is not in this file"),
            error -> assertThat(error).startsWith("5 E: the row has more cells"));
    assertThat(server.get("/displays").path("items")).hasSize(7);
  }

  @Test
  void removalNeedsPruneAndForceWhereAScheduleWouldStopMatching() {
    send("POST /apply", SCHOOL).ok();
    String fewer = CSV.replaceAll("Library.*\n", "");
    assertThat(send("POST /displays/import", fewer).ok().path("removed")).isEmpty();
    assertThat(send("POST /displays/import?prune=true", fewer).problem(409))
        .contains("library-picture");
    assertThat(send("POST /displays/import?prune=true&force=true", "id,name").problem(422))
        .contains("remove every display");

    JsonNode forced = send("POST /displays/import?prune=true&force=true", fewer).ok();
    assertThat(forced.path("removed")).map(JsonNode::asString).containsExactly("library");
    assertThat(forced.path("warnings").toString()).contains("library-picture");
  }

  @Test
  void applyShowsTheDifferenceAndPrunesOnlyTheFilesSections() {
    JsonNode applied = send("POST /apply", SCHOOL).ok();
    assertThat(applied.path("changes")).hasSize(14);
    assertThat(applied.path("warnings"))
        .as("the example has the dates of one year")
        .allMatch(warning -> warning.asString().contains("runs out"));
    String policies =
        "policies:\n  classroom-volume: {target: group:classrooms, setting: volume, max: 40}";
    assertThat(send("POST /apply?dryRun=true", policies).ok())
        .isEqualTo(
            Json.parse(
                """
                {"changes":[{"kind":"policy","id":"classroom-volume","action":"changed",
                  "fields":[{"field":"max","from":60,"to":40}]}],"unchanged":0,"warnings":[],"dryRun":true}"""));
    assertThat(send("POST /apply?prune=true", policies).ok().path("changes"))
        .map(change -> change.path("action").asString() + " " + change.path("id").asString())
        .containsExactly(
            "removed hall-locked-at-night",
            "removed hall-unlocked-by-day",
            "changed classroom-volume");
  }

  @Test
  void applyNamesTheLinesOfBrokenReferencesAndChangesNothing() {
    TestServer.Answer answer =
        send(
            "POST /apply",
            """
            displays:
              a: {model: riva-r2, address: 192.0.2.1, groups: hall}
              b: {model: riva-r2, address: 192.0.2.1}
            schedules:
              s:
                target: hall
                skip: summer
                when: {at: 18:00}
                steps: {set: power, value: off}
            """);
    assertThat(errors(answer.json()))
        .satisfiesExactly(
            error ->
                assertThat(error).startsWith("3: display \"b\"").contains("both have set ID 1"),
            error -> assertThat(error).startsWith("6: schedule \"s\"").contains("write group:hall"),
            error ->
                assertThat(error)
                    .startsWith("7: schedule \"s\"")
                    .contains("no calendar \"summer\""));
    assertThat(server.get("/displays").path("items")).isEmpty();
  }

  @Test
  void comingHolidaysAreJudgedInTheServersZone(@TempDir Path other) {
    // These zones are 26 hours apart, so the western one's today is over in the eastern one.
    LocalDate today = LocalDate.now(ZoneId.of("Etc/GMT+12"));
    String ranges = "{'ranges':[{'from':'%s'}]}".formatted(today);
    try (TestServer east = new TestServer(other, "time-zone", "Etc/GMT-14")) {
      assertThat(east.call("PUT /calendars/c", ranges).ok().path("upcoming")).isEmpty();
    }
    try (TestServer west = new TestServer(other, "time-zone", "Etc/GMT+12")) {
      JsonNode upcoming = west.get("/calendars/c").path("upcoming");
      assumeTrue(today.equals(LocalDate.now(ZoneId.of("Etc/GMT+12"))), "midnight has just passed");
      assertThat(upcoming).hasSize(1);
    }
  }

  @Test
  void anIcsCalendarSurvivesExportApplyAndARestartAndNoSecretIsExported() {
    send("POST /apply", SCHOOL).ok();
    JsonNode calendar = send("PUT /calendars/holidays", SampleFiles.example("holidays.ics")).ok();
    assertThat(calendar.path("source").asString()).isEqualTo("ics");
    assertThat(calendar.path("upcoming").toString()).contains("Christmas");
    server.call("PUT /calendars/typed", "{'ranges':[{'from':'2001-01-01'}]}").ok();
    server.call("PUT /tokens/script", "{'role':'viewer'}").ok();

    String export = server.call("GET /export?format=yaml", "").text();
    assertThat(export.lines().filter(line -> line.matches("\\S.*")))
        .containsExactly("displays:", "calendars:", "schedules:", "policies:", "bookings: {}");
    assertThat(send("POST /apply?prune=true", export).ok().path("changes")).isEmpty();
    send("POST /apply?prune=true", "{schedules: , calendars: }").ok();
    send("POST /apply", export).ok();
    server.close();
    server.start();

    assertThat(server.get("/calendars/holidays").path("checksum"))
        .isEqualTo(calendar.path("checksum"));
    assertThat(
            server
                .get("/schedules/morning-on/next?from=2126-12-23T12:00:00Z&count=1")
                .at("/items/0")
                .asString())
        .isEqualTo("2127-01-02T06:45:00Z");
  }

  private TestServer.Answer send(String route, String body) {
    String[] parts = route.split(" ", 2);
    return server.send(
        parts[0], "/api/v1" + parts[1], utf8(body), "Authorization", "Bearer " + TestServer.TOKEN);
  }
}
