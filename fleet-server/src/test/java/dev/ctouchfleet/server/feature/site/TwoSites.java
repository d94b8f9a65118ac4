package dev.ctouchfleet.server.feature.site;

import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.server.TestPostgres;
import dev.ctouchfleet.server.TestServer;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Callable;

/**
 * Two live nodes on one PostgreSQL. North leads, and the database counts what south reads of it.
 */
final class TwoSites implements AutoCloseable {
  final TestServer north;
  final TestServer south;
  private final String url = TestPostgres.newDatabase();
  private final String user = "south_" + url.substring(url.lastIndexOf('/') + 1);

  TwoSites(Path data, InstantSource clock) {
    north = node(data, clock, "north", url);
    sql(
        """
        CREATE ROLE %s LOGIN IN ROLE pg_read_all_data, pg_write_all_data;
        CREATE SEQUENCE foreign_reads;
        ALTER TABLE display_state ENABLE ROW LEVEL SECURITY;
        CREATE POLICY counted ON display_state
          USING (CASE WHEN site = 'south' THEN TRUE ELSE nextval('foreign_reads') > 0 END)"""
            .formatted(user));
    south = node(data, clock, "south", url.replace("postgres@", user + "@"));
  }

  static void eventually(Callable<Boolean> holds) {
    await().atMost(Duration.ofSeconds(90)).until(holds);
  }

  static String status(TestServer node, String display) {
    return node.get("/displays/" + display).path("status").asString();
  }

  /** It grows with each state of a display of north's that south reads. */
  String foreignReads() {
    return sql("SELECT last_value + is_called::int FROM foreign_reads");
  }

  void cutOffSouth() {
    sql("ALTER ROLE %s NOLOGIN".formatted(user));
    sql(
        "SELECT COUNT(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE usename = '%s'"
            .formatted(user));
  }

  void letSouthIn() {
    sql("ALTER ROLE %s LOGIN".formatted(user));
  }

  /** The first value of the answer, if there is one. */
  String sql(String text) {
    String jdbc = url.replace("r2dbc:postgresql://postgres@", "jdbc:postgresql://");
    try (var connection = DriverManager.getConnection(jdbc, "postgres", "");
        var statement = connection.createStatement()) {
      return statement.execute(text) && statement.getResultSet().next()
          ? statement.getResultSet().getString(1)
          : "";
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    south.close();
    north.close();
  }

  private static TestServer node(Path data, InstantSource clock, String site, String url) {
    return new TestServer(data.resolve(site), clock, "database", url, "site", site);
  }
}
