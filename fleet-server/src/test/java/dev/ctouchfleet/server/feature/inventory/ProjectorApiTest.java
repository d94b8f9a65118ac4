package dev.ctouchfleet.server.feature.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Only the projector can tell whether its password is still there: it lets nobody else in. */
class ProjectorApiTest {
  private static final String SECRET = "0123-Beamer";
  private static final String PLACE = "'model':'pjlink','address':'127.0.0.9'";

  @TempDir static Path data;
  private static TestServer server;

  @BeforeAll
  static void start() {
    server = new TestServer(data);
    plugIn(server);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void listIt() {
    call("PUT /displays/hall", "{%s,'password':'%s'}".formatted(PLACE, SECRET)).ok();
  }

  @Test
  void showsLampHoursFaultsInputsAndThatACapDoesNotApply() {
    call("PUT /policies/quiet", "{'target':['all'],'setting':'volume','max':40}").ok();
    await().until(() -> server.get("/displays/hall").has("inputs"));

    JsonNode hall = server.get("/displays/hall");
    assertThat(hall.path("address").asString()).isEqualTo("tcp://127.0.0.9:4352");
    assertThat(hall.path("lampHours").asInt()).isEqualTo(2500);
    assertThat(hall.path("faults")).map(JsonNode::asString).containsExactly("temperature error");
    assertThat(hall.path("inputs"))
        .map(JsonNode::asString)
        .containsExactly("rgb1", "digital1", "digital2", "network2");
    assertThat(hall.path("notes")).map(JsonNode::asString).containsExactly("cap not applicable");
  }

  @Test
  void passwordIsKeptByWhateverDoesNotNameIt() {
    call("PUT /displays/hall", "{%s,'groups':['stage']}".formatted(PLACE)).ok();
    call("PATCH /displays/hall", "{'name':'Hall'}").ok();
    call("POST /displays/edit", "{'target':['hall'],'patch':{'watts':300}}").ok();
    call("POST /groups/stage/rename", "{'to':'aula'}").ok();
    call("POST /displays/import", "id,name,password\nhall,Main hall,").ok();
    assertThat(call("POST /displays/import", call("GET /export", "").text()).ok().path("changed"))
        .isEmpty();
    assertThat(
            call("POST /apply?prune=true", call("GET /export?format=yaml", "").text())
                .ok()
                .path("changes"))
        .isEmpty();
    call("POST /apply", "displays: {hall: {%s, name: Aula}}".formatted(PLACE)).ok();

    assertThat(readPower(server)).isEqualTo("confirmed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'password':null}", "{'password':''}", "{'model':'cactus'}"})
  void passwordCanBeRemovedAndSetAgainFromAFile(String patch) {
    for (List<String> upload :
        List.of(
            List.of(
                "POST /displays/import",
                "id;model;Wachtwoord\nhall;Epson EB-685 (PJLink);" + SECRET),
            List.of(
                "POST /apply", "displays: {hall: {%s, password: %s}}".formatted(PLACE, SECRET)))) {
      assertThat(call("PATCH /displays/hall", patch).ok().has("hasPassword")).isFalse();

      call(upload.get(0), upload.get(1)).ok();

      assertThat(server.get("/displays/hall").path("hasPassword").asBoolean()).isTrue();
      assertThat(readPower(server)).isEqualTo("confirmed");
    }
  }

  @Test
  void previewSaysThatAPasswordWouldBeReplaced() {
    assertThat(
            call("POST /displays/import?dryRun=true", "id,password\nhall,other")
                .ok()
                .at("/changed/0/fields"))
        .hasToString("[{\"field\":\"password\",\"from\":\"(hidden)\",\"to\":\"(new)\"}]");
  }

  @Test
  void passwordIsInNoAnswerErrorOrEvent() throws IOException {
    try (BufferedReader events =
        new BufferedReader(
            new InputStreamReader(
                server
                    .open(
                        "GET",
                        "/api/v1/events",
                        new byte[0],
                        "Authorization",
                        "Bearer " + TestServer.TOKEN)
                    .body(),
                UTF_8))) {
      call("PATCH /displays/hall", "{'password':'%s-old'}".formatted(SECRET)).ok();
      call("PATCH /displays/hall", "{'password':'%s','name':'The last'}".formatted(SECRET)).ok();
      assertThat(
              events
                  .lines()
                  .takeWhile(line -> !line.contains(SECRET))
                  .anyMatch(line -> line.contains("The last")))
          .isTrue();
    }
    readPower(server);
    for (String path :
        List.of("/displays", "/changes", "/changes?format=csv", "/jobs", "/displays/hall/trace")) {
      assertThat(call("GET " + path, "").status()).as(path).isEqualTo(200);
    }
    assertThat(call("PATCH /displays/hall", "{'password':'%sé'}".formatted(SECRET)).problem(422))
        .contains("plain ASCII");
    assertThat(
            call(
                    "PUT /displays/x",
                    "{'model':'cactus','address':'127.0.0.8','password':'%s'}".formatted(SECRET))
                .problem(422))
        .contains("cactus takes no password");
    assertThat(call("PATCH /displays/hall", "{'password':Beamer}").problem(400))
        .contains("line 1")
        .doesNotContain("Beamer");
    call("POST /displays/import", "id,password,Admin PW\nhall,%sé,%1$s".formatted(SECRET))
        .problem(422);
    call(
            "POST /displays/import?dryRun=true&columns=password%3DC",
            "id,name,code\nhall,Hall," + SECRET)
        .ok();
    for (String value : List.of("[%s", "%s: x", "'%s", "*%s", "!%s x", "@%s")) {
      call("POST /apply", "displays:\n  hall:\n    password: " + value.formatted(SECRET))
          .problem(422);
    }
  }

  @Test
  void passwordSurvivesBackupAndRestore(@TempDir Path other) throws IOException {
    Path backup =
        Files.write(other.resolve("backup"), server.call("GET /backup", "").response().body());
    FleetServer.restore(
        new ServerSettings(Map.of("data", other.resolve("data").toString()), Optional.empty()),
        backup);

    try (TestServer restored = new TestServer(other.resolve("data"))) {
      plugIn(restored);
      assertThat(readPower(restored)).isEqualTo("confirmed");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "i3-CONNECT Cactus 75 inch, cactus, 4664",
    "i3 Veneer 2, veneer-2, 4664",
    "CTOUCH Veneer2 86, veneer-2, 4664",
    "Clevertouch IMPACT Plus 65, clevertouch, 4664",
    "PJ Link, pjlink, 4352"
  })
  void importTakesTheNamesThatPeopleWrite(String written, String model, int port) {
    call(
            "POST /displays/import",
            "name,model,ip,password\nnew,%s,127.0.0.7,admin".formatted(written))
        .ok();

    JsonNode added = server.get("/displays/new");
    assertThat(added.path("model").asString()).isEqualTo(model);
    assertThat(added.path("address").asString()).endsWith(":" + port);
    call("DELETE /displays/new", "");
  }

  @Test
  void importDoesNotGuessThatAProjectorSpeaksPjlink() {
    assertThat(call("POST /displays/import", "name,model,ip\nnew,Epson beamer,127.0.0.7").text())
        .contains("write pjlink");
  }

  private static TestServer.Answer call(String route, String body) {
    TestServer.Answer answer = server.call(route, body);
    assertThat(answer.text()).as(route).doesNotContain(SECRET);
    return answer;
  }

  private static String readPower(TestServer through) {
    JsonNode result = through.run("hall", "{'get':'power'}").at("/results/0");
    return result.path("outcome").asString() + result.path("reason").asString("");
  }

  private static void plugIn(TestServer to) {
    to.network
        .add(DisplaySpec.of(Models.builtIn().get("pjlink"), "127.0.0.9", 1).withPassword(SECRET))
        .projector()
        .lampHours(2500)
        .faults("002000");
  }
}
