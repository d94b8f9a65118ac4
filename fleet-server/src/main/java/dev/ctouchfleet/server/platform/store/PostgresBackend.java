package dev.ctouchfleet.server.platform.store;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.InvalidInputException;
import io.netty.util.NetUtil;
import io.r2dbc.postgresql.PostgresqlConnectionFactory;
import io.r2dbc.postgresql.PostgresqlConnectionFactoryProvider;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryMetadata;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Option;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import javax.net.ssl.SSLEngine;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** A PostgreSQL server, 14 or later, that several nodes share. */
public final class PostgresBackend implements Backend {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);
  private static final Logger LOG = LoggerFactory.getLogger(PostgresBackend.class);

  private final ConnectionFactoryOptions options;
  private final PostgresTls tls;

  public PostgresBackend(String url) {
    try {
      ConnectionFactoryOptions given = ConnectionFactoryOptions.parse(url);
      tls = new PostgresTls(given);
      options = tls.addTo(given);
      if (!"postgresql".equals(options.getValue(ConnectionFactoryOptions.DRIVER))
          || !options.hasOption(ConnectionFactoryOptions.DATABASE)) {
        throw new IllegalArgumentException("not a PostgreSQL database");
      }
      PostgresqlConnectionFactoryProvider.builder(options).build();
    } catch (IllegalArgumentException | IllegalStateException malformed) {
      // The library's message would repeat the URL, with its password.
      throw new InvalidInputException(
          "database: write it as r2dbc:postgresql://USER:PASSWORD@HOST:5432/NAME, and after that perhaps ?sslmode=verify-full&sslrootcert=FILE, with a file that exists");
    }
  }

  /** A node that is cut off in mid-transaction must not keep its row locks from the others. */
  @Override
  public ConnectionFactory connections() {
    PostgresqlConnectionFactory driver = driver(UnaryOperator.identity());
    return new ConnectionFactory() {
      @Override
      public Mono<PostgresqlConnection> create() {
        return open(
            driver, Map.of("idle_in_transaction_session_timeout", "6s", "lock_timeout", "30s"));
      }

      @Override
      public ConnectionFactoryMetadata getMetadata() {
        return driver.getMetadata();
      }
    };
  }

  /** Each subscription opens a connection outside the pool, with these server settings. */
  public Mono<PostgresqlConnection> sessions(Map<String, String> settings) {
    return open(driver(UnaryOperator.identity()), settings);
  }

  /** Opens one session to find out. It blocks, and leaves failures to whoever connects next. */
  public void warnIfPlain() {
    String host = option("host").orElse("");
    InetAddress address =
        NetUtil.createInetAddressFromIpAddressString(host.replaceAll("[\\[\\]]", ""));
    boolean local =
        host.equals("localhost")
            || option("socket").isPresent()
            || (address != null && address.isLoopbackAddress());
    if (!local && !isEncrypted().onErrorReturn(true).blockOptional().orElse(true)) {
      LOG.warn(
          "The sessions with the database at {} are not encrypted: password hashes and the channels' secrets can be read on the network. Switch on TLS there, and add ?sslmode=verify-full",
          server());
    }
  }

  /** The server cannot be asked: behind a pooler, it knows only of the pooler's own session. */
  Mono<Boolean> isEncrypted() {
    AtomicReference<@Nullable SSLEngine> engine = new AtomicReference<>();
    return Mono.usingWhen(
            driver(
                    made -> {
                      engine.set(made);
                      return made;
                    })
                .create(),
            session ->
                Mono.justOrEmpty(engine.get())
                    .filter(used -> !used.getSession().getProtocol().equals("NONE"))
                    .hasElement(),
            PostgresqlConnection::close)
        .timeout(CONNECT_TIMEOUT.multipliedBy(3));
  }

  private PostgresqlConnectionFactory driver(UnaryOperator<SSLEngine> onTls) {
    return new PostgresqlConnectionFactory(
        PostgresqlConnectionFactoryProvider.builder(options)
            .applicationName("ctouch-fleet")
            .connectTimeout(CONNECT_TIMEOUT)
            .tcpKeepAlive(true)
            .preparedStatementCacheQueries(64)
            .sslEngineCustomizer(onTls)
            .build());
  }

  /** A pooler refuses or drops settings that come with the request to connect. */
  private static Mono<PostgresqlConnection> open(
      PostgresqlConnectionFactory driver, Map<String, String> settings) {
    String statements =
        settings.entrySet().stream()
            .map(setting -> "SET %s = '%s'".formatted(setting.getKey(), setting.getValue()))
            .collect(Collectors.joining("; "));
    return Mono.usingWhen(
        driver.create(),
        session -> Sql.on(session).update(statements).thenReturn(session),
        session -> Mono.empty(),
        (session, error) -> session.close(),
        PostgresqlConnection::close);
  }

  @Override
  public DataSource jdbc() {
    PGSimpleDataSource source = new PGSimpleDataSource();
    Map<String, String> values = tls.forJdbc();
    option("schema").ifPresent(schema -> values.put("currentSchema", schema));
    String parameters =
        values.entrySet().stream()
            .map(
                value ->
                    value.getKey()
                        + "="
                        + URLEncoder.encode(value.getValue(), StandardCharsets.UTF_8))
            .collect(Collectors.joining("&"));
    source.setURL("jdbc:postgresql://%s/?%s".formatted(server(), parameters));
    option("database").ifPresent(source::setDatabaseName);
    option("user").ifPresent(source::setUser);
    option("password").ifPresent(source::setPassword);
    source.setConnectTimeout((int) CONNECT_TIMEOUT.toSeconds());
    return source;
  }

  @Override
  public Scheduler threads() {
    return Schedulers.immediate();
  }

  /** A commit has waited for the disk already. */
  @Override
  public Mono<Void> sync(Sql sql) {
    return Mono.empty();
  }

  @Override
  public String explain(Throwable error) {
    return "the database at %s cannot be used: %s"
        .formatted(
            server(), error instanceof TimeoutException ? "it does not answer" : cause(error));
  }

  @Override
  public void close() {
    // The pool has closed the connections.
  }

  /** The driver and Flyway wrap what matters, such as a certificate for another name. */
  private static String cause(Throwable error) {
    String deepest = "";
    for (Throwable next = error; next != null; next = next.getCause()) {
      deepest = requireNonNullElse(next.getMessage(), deepest);
    }
    String words = deepest.lines().findFirst().orElse("");
    return words.contains("permission denied") ? words + "; the user must own the database" : words;
  }

  private String server() {
    return option("host").orElse("") + ":" + option("port").orElse("5432");
  }

  private Optional<String> option(String name) {
    return Optional.ofNullable(options.getValue(Option.valueOf(name))).map(Object::toString);
  }
}
