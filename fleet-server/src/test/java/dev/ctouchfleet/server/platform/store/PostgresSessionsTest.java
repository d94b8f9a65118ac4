package dev.ctouchfleet.server.platform.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.sim.SimulatedNetwork;
import dev.ctouchfleet.server.TestPostgres;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.cluster.PostgresCoordinator;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.testing.LongProof;
import dev.ctouchfleet.testing.Needs;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Sessions with a server that takes nothing but TLS, and through a pooler. */
class PostgresSessionsTest {
  @TempDir Path folder;

  @Test
  void bothDriversPreferTlsAndVerifyItAsTheUrlSays() throws Exception {
    Path certificate = certificate("server");
    Path stranger = certificate("stranger");
    Path rules =
        Files.writeString(
            folder.resolve("hba.conf"),
            "hostssl all all 127.0.0.1/32 trust\nhostssl all all ::1/128 trust\n");
    try (EmbeddedPostgres server =
        EmbeddedPostgres.builder()
            .setServerConfig("fsync", "off")
            .setServerConfig("ssl", "on")
            .setServerConfig("ssl_cert_file", certificate.toString())
            .setServerConfig("ssl_key_file", certificate + ".key")
            .setServerConfig("hba_file", rules.toString())
            .start()) {
      String url = "r2dbc:postgresql://postgres@127.0.0.1:%d/postgres".formatted(server.getPort());

      assertThat(
              Stream.of(
                  "",
                  "?sslmode=require",
                  "?sslmode=verify-full&sslrootcert=" + certificate,
                  "?sslMode=VERIFY_CA&sslRootCert=" + certificate,
                  "?ssl=true&sslrootcert=" + certificate))
          .allSatisfy(query -> assertThat(drivers(url + query)).containsExactly("R2DBC", "JDBC"));
      assertThat(
              Stream.of(
                  "?sslmode=disable",
                  "?sslmode=verify-full",
                  "?ssl=true",
                  "?sslmode=verify-ca&sslrootcert=" + stranger))
          .allSatisfy(query -> assertThat(drivers(url + query)).isEmpty());
      assertThat(new PostgresBackend(url).isEncrypted().block()).isTrue();
      assertThatThrownBy(
              () ->
                  migrate(
                      url.replace("127.0.0.1", "localhost")
                          + "?sslmode=verify-full&sslrootcert="
                          + certificate))
          .hasMessageContaining("No name matching localhost");
    }
  }

  @Test
  void aUserWhoMayNotCreateTablesIsToldSoInOneLine() throws SQLException {
    String url = TestPostgres.newDatabase();
    try (var connection = new PostgresBackend(url).jdbc().getConnection();
        var statement = connection.createStatement()) {
      statement.execute("CREATE ROLE guest LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC");
    }

    assertThatThrownBy(() -> migrate(url.replace("postgres@", "guest@")))
        .hasMessageEndingWith("permission denied for schema public; the user must own the database")
        .hasMessageNotContaining("\n");
  }

  @Test
  void aServerWithoutTlsIsKnownAsSuchAndRefusedOnDemand() {
    String url = TestPostgres.newDatabase();

    assertThat(new PostgresBackend(url).isEncrypted().block()).isFalse();
    assertThat(drivers(url + "?sslmode=require")).isEmpty();
  }

  @Test
  @LongProof
  void behindPgBouncerAStandbyReplacesADriverThatHasFallenSilent() throws Exception {
    URI direct = URI.create(TestPostgres.newDatabase().substring("r2dbc:".length()));
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Process pooler = pgBouncer(port, direct.getPort());
    String url = "r2dbc:postgresql://postgres@127.0.0.1:" + port + direct.getPath();
    try {
      await().until(() -> drivers(url).size() == 2);
      try (TestServer standby = new TestServer(folder.resolve("first"), "database", url)) {
        standby.add("a", "riva-r2");
      }

      // A driver whose timers stand still keeps its connection, and says nothing more.
      VirtualTimeScheduler time = VirtualTimeScheduler.create();
      SimulatedNetwork network = new SimulatedNetwork(time);
      PostgresBackend backend = new PostgresBackend(url);
      Database database = new Database(backend);
      Coordinator frozen =
          new PostgresCoordinator(
              backend,
              database,
              "default",
              new Environment(time, time, time, InstantSource.system(), network, network));
      Disposable session = frozen.start();
      await()
          .until(
              () -> {
                time.advanceTimeBy(Duration.ofMillis(200));
                return frozen.vacancy("default").isEmpty();
              });
      try (TestServer standby = new TestServer(folder.resolve("second"), "database", url)) {
        await()
            .atMost(Duration.ofSeconds(40))
            .until(() -> standby.get("/sites").at("/items/0/thisNode").asBoolean());
        assertThat(standby.run("a", "{'get':'power'}").path("state").asString()).isEqualTo("done");
        assertThat(standby.call("GET /backup", "").status()).isEqualTo(200);
      } finally {
        session.dispose();
        database.close().block();
      }
    } finally {
      pooler.destroy();
    }
  }

  private Process pgBouncer(int port, int postgres) throws IOException {
    Path users = Files.writeString(folder.resolve("users"), "\"postgres\" \"\"\n");
    Path settings =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
"""
[databases]
* = host=127.0.0.1 port=%d
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = trust
auth_file = %s
pool_mode = session
ignore_startup_parameters = extra_float_digits
"""
                .formatted(postgres, port, users));
    List<String> command =
        new ArrayList<>(List.of(Needs.program("pgbouncer").toString(), settings.toString()));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--user=nobody");
    }
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("pgbouncer.log").toFile())
        .start();
  }

  private static void migrate(String url) {
    PostgresBackend backend = new PostgresBackend(url);
    Database database = new Database(backend);
    try {
      Migrations.apply(backend, database, found -> {});
    } finally {
      database.close().block();
    }
  }

  private static List<String> drivers(String url) {
    PostgresBackend backend = new PostgresBackend(url);
    List<String> connected = new ArrayList<>();
    Mono.from(backend.connections().create())
        .flatMap(session -> Mono.from(session.close()).thenReturn("R2DBC"))
        .onErrorComplete()
        .blockOptional()
        .ifPresent(connected::add);
    try {
      backend.jdbc().getConnection().close();
      connected.add("JDBC");
    } catch (SQLException refused) {
      // It is left out of the list.
    }
    return connected;
  }

  private Path certificate(String name) throws Exception {
    Path file = folder.resolve(name);
    Process openssl =
        new ProcessBuilder(
                Needs.program("openssl").toString(),
                "req",
                "-x509",
                "-nodes",
                "-newkey",
                "rsa:2048",
                "-subj",
                "/CN=" + name,
                "-addext",
                "subjectAltName=IP:127.0.0.1",
                "-out",
                file.toString(),
                "-keyout",
                file + ".key")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(openssl.waitFor()).isZero();
    return file;
  }
}
