package dev.ctouchfleet.server.store;

import dev.ctouchfleet.protocol.InvalidInputException;
import io.r2dbc.h2.H2ConnectionConfiguration;
import io.r2dbc.h2.H2ConnectionFactory;
import io.r2dbc.spi.ConnectionFactory;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The embedded database: one file in the data directory. */
public final class H2Backend implements Backend {
  private final String url;
  private final Scheduler threads;

  public H2Backend(Path directory) {
    // A plain executor never interrupts its tasks; an interrupt would close the whole database.
    this(directory, Schedulers.fromExecutor(threadPool()));
  }

  /** {@code threads} is blocked by every statement. */
  public H2Backend(Path directory, Scheduler threads) {
    if (directory.toString().contains(";")) {
      throw new InvalidInputException(
          "the data directory's path must not hold a semicolon: " + directory);
    }
    // Without WRITE_DELAY=0, a commit can be lost when the process is killed.
    this.url =
        "retry:"
            + directory.toAbsolutePath().normalize().resolve("fleet")
            + ";WRITE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE;LOCK_TIMEOUT=30000;CACHE_SIZE=8192;TRACE_LEVEL_FILE=0;QUERY_CACHE_SIZE=32";
    this.threads = threads;
  }

  @Override
  public ConnectionFactory connections() {
    return new H2ConnectionFactory(
        H2ConnectionConfiguration.builder().file(url).username("sa").password("").build());
  }

  @Override
  public DataSource jdbc() {
    JdbcDataSource source = new JdbcDataSource();
    // A backup reads whole tables, which H2 would otherwise first copy.
    source.setURL("jdbc:h2:file:" + url + ";LAZY_QUERY_EXECUTION=TRUE");
    source.setUser("sa");
    return source;
  }

  @Override
  public Scheduler threads() {
    return threads;
  }

  @Override
  public Mono<Void> sync(Sql sql) {
    return sql.update("CHECKPOINT SYNC").then();
  }

  @Override
  public String explain(Throwable error) {
    Throwable root = error;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return "the database file cannot be used (%s); check that its disk has room"
        .formatted(String.valueOf(root.getMessage()).lines().findFirst().orElse(""));
  }

  @Override
  public void close() {
    // The file closes with its last connection, and idle threads end by themselves.
  }

  private static ExecutorService threadPool() {
    var pool =
        new ThreadPoolExecutor(
            Database.CONNECTIONS,
            Database.CONNECTIONS,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(20_000),
            task -> {
              Thread thread = new Thread(task, "database");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
