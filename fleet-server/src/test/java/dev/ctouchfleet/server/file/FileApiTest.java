package dev.ctouchfleet.server.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileApiTest {
  static final Path EXAMPLES = Path.of("..", "examples");

  private TestServer server;

  @BeforeEach
  void start(@TempDir Path data) {
    server = new TestServer(data);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void importingTwiceChangesNothingAndTheExportImportsBack() throws IOException {
    byte[] file = Files.readAllBytes(EXAMPLES.resolve("displays.csv"));
    assertThat(send("POST /displays/import?dryRun=true", file).ok().path("added")).hasSize(7);
    assertThat(server.get("/displays").path("items")).isEmpty();

    assertThat(send("POST /displays/import", file).ok().path("added")).hasSize(7);
    assertThat(send("POST /displays/import", file).ok().path("unchanged").asInt()).isEqualTo(7);
    byte[] export = server.call("GET /export", "").response().body();
    assertThat(send("POST /displays/import", export).ok().path("unchanged").asInt()).isEqualTo(7);
  }

  private TestServer.Answer send(String route, byte[] body) {
    String[] parts = route.split(" ", 2);
    return server.send(
        parts[0], "/api/v1" + parts[1], body, "Authorization", "Bearer " + TestServer.TOKEN);
  }
}
