package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoginTest extends WithServer {
  @BeforeEach
  void forgetTheServer() {
    shell.environment.clear();
  }

  @Test
  void loginRemembersAGoodTokenPrivatelyAndGivesItToNoOtherServer() throws IOException {
    Path file = shell.home.resolve(".config/ctouch-fleet/login.json");
    shell.typing("wrong\n").fails(3, "login " + server.url());
    assertThat(file).doesNotExist();

    shell.typing(TestServer.TOKEN + "\n").ok("login " + server.url() + "/");

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    shell.ok("status");
    shell.ok("--server localhost:" + server.url().getPort() + " status");
    assertNoTokenReachesAnotherServer();
    shell.ok("login --forget");
    assertThat(shell.fails(3, "status --server " + server.url())).contains("needs a token");
  }

  @ParameterizedTest
  @ValueSource(strings = {".local/share/ctouch-fleet", "var-lib", "elsewhere"})
  void dataDirectoryLeadsToItsOwnServerOnly(String place) throws IOException {
    Path data = Files.createDirectories(shell.home.resolve(place));
    Files.copy(folder.resolve("data/" + FleetServer.URL_FILE), data.resolve(FleetServer.URL_FILE));
    Files.writeString(data.resolve(FleetServer.TOKEN_FILE), TestServer.TOKEN + "\n");
    if (place.equals("elsewhere")) {
      assertThat(shell.fails(3, "recover-admin")).contains("--data");
      shell.environment.put("CTOUCH_FLEET_DATA", data.toString());
    }

    shell.ok("status");
    assertNoTokenReachesAnotherServer();

    String code = shell.ok("recover-admin").out().strip().replaceFirst(".*code=", "");
    assertThat(server.call("POST /session", "{'code':'" + code + "'}").ok().path("role").asString())
        .isEqualTo("admin");
  }

  @Test
  void namedDataDirectoryIsNeverSwappedForAnotherServer() {
    shell.typing(TestServer.TOKEN).ok("login " + server.url());
    shell.environment.put("CTOUCH_FLEET_DATA", folder.resolve("absent").toString());

    assertThat(shell.fails(3, "status")).contains("absent");
  }

  @Test
  void demoThatWasKilledIsPassedOver() throws IOException {
    shell.typing(TestServer.TOKEN).ok("login " + server.url());
    try (Stranger successor = Stranger.answering(200, "{}")) {
      Files.writeString(
          shell.home.resolve(".config/ctouch-fleet/demo.json"),
          "{\"url\":\"%s\",\"token\":\"t\",\"pid\":%d,\"started\":1000}"
              .formatted(successor.url(), ProcessHandle.current().pid()));
      shell.ok("status");
      assertThat(successor.authorizations).isEmpty();
    }
  }

  private void assertNoTokenReachesAnotherServer() throws IOException {
    try (Stranger other = Stranger.answering(200, "{}")) {
      shell.ok("status --server " + other.url());
      assertThat(other.authorizations).containsExactly("none");
    }
  }
}
