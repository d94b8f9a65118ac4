package dev.ctouchfleet.bench;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A PostgreSQL of our own on loopback, which counts each user's statements and their rows. */
final class Postgres implements AutoCloseable {
  private final int port;
  private final Process process;

  Postgres(Path folder) throws IOException, InterruptedException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    if (start("initdb", folder, "-U postgres -A trust -E UTF8 --no-sync").waitFor() != 0) {
      throw new IllegalStateException("initdb failed; see bench/target/log");
    }
    process =
        start(
            "postgres",
            folder,
            "-h 127.0.0.1 -p %d -c unix_socket_directories= -c shared_preload_libraries=pg_stat_statements"
                .formatted(port));
    Service.waitUntil("PostgreSQL answers", this::answers, Duration.ofMillis(200));
    number("CREATE EXTENSION pg_stat_statements");
    number("CREATE DATABASE fleet");
  }

  /** The URL for a new user. */
  String addUser(String name) {
    number("CREATE ROLE %s LOGIN SUPERUSER".formatted(name));
    return "r2dbc:postgresql://%s@127.0.0.1:%d/fleet".formatted(name, port);
  }

  /** The sum of a column of {@code pg_stat_statements} for the users that match a pattern. */
  long sum(String column, String users) {
    return number(
        "SELECT SUM(%s)::bigint FROM pg_stat_statements WHERE userid::regrole::text LIKE '%s'"
            .formatted(column, users));
  }

  long connections() {
    return number("SELECT numbackends FROM pg_stat_database WHERE datname = 'fleet'");
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  private boolean answers() {
    try {
      return number("SELECT 1") == 1;
    } catch (IllegalStateException notYet) {
      return false;
    }
  }

  private long number(String sql) {
    String url = "jdbc:postgresql://127.0.0.1:%d/postgres".formatted(port);
    try (var connection = DriverManager.getConnection(url, "postgres", "");
        var statement = connection.createStatement()) {
      return statement.execute(sql) && statement.getResultSet().next()
          ? statement.getResultSet().getLong(1)
          : 0;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** PostgreSQL will not run as root. In a user namespace it is nobody. */
  private static Process start(String program, Path folder, String options) throws IOException {
    String programs = new ProcessBuilder("pg_config", "--bindir").start().inputReader().readLine();
    List<String> words =
        new ArrayList<>(
            List.of("unshare", "--user", programs + "/" + program, "-D", folder.toString()));
    words.addAll(List.of(options.split(" ")));
    return new ProcessBuilder(words)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(new File("bench/target/log")))
        .start();
  }
}
