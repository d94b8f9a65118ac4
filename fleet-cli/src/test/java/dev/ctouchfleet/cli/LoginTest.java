package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.testing.Needs;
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

  @Test
  void whoeverTakesAStoppedServersPortGetsNothing() throws IOException {
    Path data = folder.resolve("data");
    server.close();
    Files.writeString(data.resolve(FleetServer.TOKEN_FILE), TestServer.TOKEN);
    shell.environment.put("CTOUCH_FLEET_DATA", data.toString());
    try (Stranger successor = Stranger.answering(200, "{}")) {
      Files.writeString(data.resolve(FleetServer.URL_FILE), successor.url());

      assertThat(shell.fails(3, "status")).contains("the token was not sent");
      shell.fails(3, "recover-admin");
      assertThat(successor.authorizations).isEmpty();
    }
  }

  @Test
  void ownCertificateIsTrustedOnlyWhenNamed() throws Exception {
    String request =
        " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=fleet -addext subjectAltName=IP:127.0.0.1";
    ProcessBuilder openssl = new ProcessBuilder(Shell.words(Needs.program("openssl") + request));
    assertThat(openssl.directory(folder.toFile()).start().waitFor()).isZero();
    String cert = folder.resolve("cert.pem").toString();
    try (TestServer secure =
        new TestServer(
            folder.resolve("secure"),
            "tls-cert",
            cert,
            "tls-key",
            folder.resolve("key.pem").toString())) {
      assertThat(shell.against(secure).fails(3, "status"))
          .contains("its certificate is not trusted", "CTOUCH_FLEET_CA_CERT");
      shell.environment.put("CTOUCH_FLEET_CA_CERT", cert);
      assertThat(shell.ok("status").err()).contains("No displays yet");
    }
  }

  private void assertNoTokenReachesAnotherServer() throws IOException {
    try (Stranger other = Stranger.answering(200, "{}")) {
      shell.ok("status --server " + other.url());
      assertThat(other.authorizations).containsExactly("none");
    }
  }
}
