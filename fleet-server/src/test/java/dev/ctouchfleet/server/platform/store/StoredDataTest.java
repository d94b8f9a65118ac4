package dev.ctouchfleet.server.platform.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.SettableClock;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import dev.ctouchfleet.testing.Releases;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The {@link SampleSchool} that each release stored must open whole in every later one. */
class StoredDataTest {
  private static final String RELEASES = "dev.ctouchfleet.testing.Releases#all";
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final SettableClock clock =
      new SettableClock(SampleSchool.OFF.plus(Duration.ofMinutes(3)));
  private final List<String> alertsReceived = new CopyOnWriteArrayList<>();
  private HttpServer inbox;

  @TempDir Path data;

  @BeforeAll
  static void recordIfAsked(@TempDir Path folder) throws IOException {
    if (Releases.isRecording()) {
      try (ServerSocket deaf = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
        SampleSchool.record(folder, "127.0.0.1:" + deaf.getLocalPort());
      }
    }
  }

  @BeforeEach
  void openInbox() throws IOException {
    inbox = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    inbox.createContext(
        "/hook",
        exchange -> {
          alertsReceived.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    inbox.start();
  }

  @AfterEach
  void closeInbox() {
    inbox.stop(0);
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void backupRestoresWhole(Path release) throws IOException {
    String backup = new String(unzipped(release.resolve("backup.jsonl.gz")), UTF_8);
    FleetServer.restore(
        new ServerSettings(Map.of("data", data.toString()), Optional.empty()),
        Files.writeString(
            data.resolve("backup"), backup.replaceAll(recordedServers(release), ownInbox())));
    JsonNode expected = answersOf(release);
    // A restore closes open alerts, and drops what an unfinished run still owes.
    expected.at("/~1alerts/items").forEach(alert -> ((ObjectNode) alert).remove("state"));
    expected
        .at("/~1schedules~1off~1runs/items")
        .forEach(run -> ((ObjectNode) run).remove("result"));

    try (TestServer server = new TestServer(data, clock)) {
      assertWhole(server, expected);
    }
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void databaseFileOpensWhole(Path release) throws Exception {
    JsonNode expected = answersOf(release);

    try (TestServer server = openDatabaseOf(release)) {
      assertWhole(server, expected);
      JsonNode session =
          server
              .send(
                  "GET",
                  "/api/v1/session",
                  new byte[0],
                  "Cookie",
                  expected.path("cookie").asString())
              .ok();
      assertThat(session.path("role").asString()).isEqualTo("operator");
      await()
          .atMost(PATIENCE)
          .until(() -> SampleSchool.stateOfRun(server, "slow").equals("interrupted"));
      await("the alert that was queued")
          .atMost(PATIENCE)
          .until(() -> alertsReceived.stream().anyMatch(alert -> alert.contains("missed its run")));
    }
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void powerOffsThatWereStillOwedAreCarriedOut(Path release) throws Exception {
    try (TestServer server = openDatabaseOf(release)) {
      SimulatedDisplay stage = plugIn(server, "stage");
      SimulatedDisplay room = plugIn(server, "room");

      await("room, which was out of reach, goes off").atMost(PATIENCE).until(() -> !room.isOn());
      assertThat(stage.isOn()).as("stage, which is on hold").isTrue();

      server.close();
      clock.set(SampleSchool.HOLD_ENDS.minusSeconds(1));
      server.start();
      await("stage goes off when its hold ends").atMost(PATIENCE).until(() -> !stage.isOn());
    }
  }

  private TestServer openDatabaseOf(Path release) throws IOException, SQLException {
    Files.write(data.resolve("fleet.mv.db"), unzipped(release.resolve("fleet.mv.db.gz")));
    // The one change: the recorded ports may be anybody's by now.
    try (Connection database = SampleSchool.connect(data);
        PreparedStatement redirect =
            database.prepareStatement(
                "UPDATE document SET body = REGEXP_REPLACE(body, ?1, ?2) WHERE REGEXP_LIKE(body, ?1)")) {
      redirect.setString(1, recordedServers(release));
      redirect.setString(2, ownInbox());
      assertThat(redirect.executeUpdate()).isGreaterThanOrEqualTo(2);
    }
    return new TestServer(data, clock);
  }

  private static SimulatedDisplay plugIn(TestServer server, String id) {
    JsonNode display = server.get("/displays/" + id);
    return server.network.add(
        DisplaySpec.of(
            Models.builtIn().get(display.path("model").asString()),
            Address.parse(display.path("address").asString()),
            1));
  }

  private void assertWhole(TestServer server, JsonNode expected) {
    expected.forEachEntry(
        (path, answer) -> {
          if (path.startsWith("/")) {
            JsonNode actual = server.get(path);
            assertThat(answer.path("items").isEmpty() && answer.has("items"))
                .as(path + " is empty")
                .isFalse();
            assertThat(includes(withRecordedInbox(actual, expected), answer))
                .as("%s: %s includes %s", path, actual, answer)
                .isTrue();
          }
        });
    JsonNode token = server.callAs(expected.path("token").asString(), "GET /session", "").ok();
    assertThat(token.path("role").asString()).isEqualTo("viewer");
    assertThat(SampleSchool.signIn(server).ok().path("role").asString()).isEqualTo("operator");
  }

  private JsonNode withRecordedInbox(JsonNode actual, JsonNode expected) {
    return Json.parse(actual.toString().replace(ownInbox(), expected.path("inbox").asString()));
  }

  /** A later release may say more, but nothing else. */
  private static boolean includes(JsonNode actual, JsonNode expected) {
    if (expected.isArray()) {
      return expected
          .valueStream()
          .allMatch(item -> actual.valueStream().anyMatch(other -> includes(other, item)));
    }
    return expected.isObject()
        ? expected
            .propertyStream()
            .allMatch(field -> includes(actual.path(field.getKey()), field.getValue()))
        : actual.equals(expected);
  }

  private String ownInbox() {
    return "127.0.0.1:" + inbox.getAddress().getPort();
  }

  /** A pattern for the addresses of the channels' inbox and of the feeds. */
  private static String recordedServers(Path release) throws IOException {
    return Pattern.quote(answersOf(release).path("inbox").asString())
        + "|(?<=http://)127\\.0\\.0\\.1:\\d+";
  }

  private static JsonNode answersOf(Path release) throws IOException {
    return Json.parse(Files.readString(release.resolve("answers.json")));
  }

  private static byte[] unzipped(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return in.readAllBytes();
    }
  }
}
