package dev.ctouchfleet.server.platform.store;

import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.R2dbcBadGrammarException;
import io.r2dbc.spi.R2dbcDataIntegrityViolationException;
import io.r2dbc.spi.R2dbcException;
import io.r2dbc.spi.ValidationDepth;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * A pool of connections to H2 or PostgreSQL. Work that has begun runs to its end even if its caller
 * leaves, so a closed browser tab never leaves memory and disk at odds. A database that cannot be
 * reached or written fails with a 503 {@link Problem}.
 */
public final class Database {
  static final int CONNECTIONS = 4;
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);
  private static final Duration DEADLINE = Duration.ofSeconds(60);
  private static final Duration QUIET = Duration.ofMinutes(10);

  private static final Duration DISK_LOOK = Duration.ofSeconds(10);
  private static final Duration LAST_WORK = Duration.ofMillis(1_500);

  private final Backend backend;
  private final ConnectionPool pool;
  private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
  private final AtomicBoolean written = new AtomicBoolean();

  /** The work under way, and one more until the database is closed. */
  private final AtomicInteger users = new AtomicInteger(1);

  private final AtomicBoolean closed = new AtomicBoolean();
  private final Sinks.Empty<Void> drained = Sinks.empty();

  /** {@code backend} must have been migrated. */
  public Database(Backend backend) {
    this.backend = backend;
    this.pool =
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(backend.connections())
                .initialSize(0)
                .allocatorSubscribeOn(backend.threads())
                .maxSize(CONNECTIONS)
                .maxIdleTime(Duration.ofMillis(-1))
                .maxAcquireTime(Duration.ofSeconds(15))
                .acquireRetry(CONNECTIONS)
                .validationDepth(ValidationDepth.LOCAL)
                .customizer(pool -> pool.maxPendingAcquire(10_000))
                .build());
  }

  /** Runs statements that each stand alone. */
  public <T> Mono<T> query(Function<Sql, Mono<T>> work) {
    return withConnection((connection, sql) -> work.apply(sql));
  }

  /** Runs one statement that changes rows. */
  public Mono<Void> update(String statement, Object... values) {
    return query(sql -> sql.update(statement, values)).then();
  }

  /**
   * Runs statements that take effect together or not at all, and survive the end of the process.
   */
  public <T> Mono<T> transaction(Function<Sql, Mono<T>> work) {
    return withConnection(
        (connection, sql) ->
            sql.call(connection::beginTransaction)
                .then(Mono.defer(() -> work.apply(sql)))
                .singleOptional()
                .delayUntil(result -> sql.call(connection::commitTransaction))
                .onErrorResume(
                    error ->
                        sql.call(connection::rollbackTransaction)
                            .onErrorComplete()
                            .then(Mono.error(error)))
                .doOnNext(result -> committed(sql))
                .flatMap(Mono::justOrEmpty));
  }

  /**
   * Runs statements as {@link #transaction} does, and takes them back. That takes room too, so it
   * does nothing while the disk is full.
   */
  public Mono<Void> rehearse(Function<Sql, Mono<?>> work) {
    if (reserve().isInUse()) {
      return Mono.empty();
    }
    return transaction(sql -> work.apply(sql).then(Mono.<Void>error(CancellationException::new)))
        .onErrorComplete(CancellationException.class);
  }

  /** Makes what has been committed survive a power cut too. */
  public Mono<Void> sync() {
    return query(backend::sync);
  }

  /** Completes if the database can be read. */
  public Mono<Void> ping() {
    return query(sql -> sql.first("SELECT n FROM revision", row -> row.number("n"))).then();
  }

  /** Completes if the database can be used. After a failure, only a write proves that. */
  public Mono<Void> probe() {
    return Mono.defer(
        () ->
            failure().isEmpty()
                ? ping()
                : transaction(sql -> sql.update("UPDATE revision SET n = n")).then());
  }

  /** Why the database last failed, unless something has been written since. */
  public Optional<String> failure() {
    return Optional.ofNullable(failure.get());
  }

  public DiskReserve reserve() {
    return backend.reserve();
  }

  /**
   * Keeps the database's file from growing and its reserve filled, until disposed. It waits for a
   * quiet spell if it can.
   */
  public Disposable startUpkeep(Environment env) {
    Mono<Void> pass =
        Mono.delay(QUIET, env.timers())
            .publishOn(env.blocking())
            .filter(tick -> backend.bloat() > (written.getAndSet(false) ? 2 : 1))
            .flatMap(tick -> compact());
    Mono<Duration> look =
        Mono.fromRunnable(reserve()::review).subscribeOn(env.blocking()).thenReturn(DISK_LOOK);
    return Disposables.composite(
        new BackgroundLoop("Compacting the database", env, () -> pass.thenReturn(Duration.ZERO))
            .start(Flux.never()),
        new BackgroundLoop("Watching the disk", env, () -> look).start(Flux.never()));
  }

  /**
   * Takes no more work, and lets what has begun end first: the pool miscounts a connection that
   * comes back while it is being disposed of.
   */
  public Mono<Void> close() {
    return Mono.fromRunnable(
            () -> {
              if (closed.compareAndSet(false, true)) {
                leave();
              }
            })
        .then(drained.asMono().timeout(LAST_WORK, Mono.empty()))
        .then(Mono.defer(pool::disposeLater).subscribeOn(backend.threads()))
        .doOnTerminate(backend::close);
  }

  /** Whether an error says that a row with that key exists already. */
  public static boolean isDuplicateKey(Throwable error) {
    return error instanceof R2dbcDataIntegrityViolationException;
  }

  private <T> Mono<T> withConnection(BiFunction<Connection, Sql, Mono<T>> work) {
    Mono<T> whole =
        borrow(
                connection ->
                    Mono.defer(
                            () ->
                                work.apply(
                                    connection, new Sql(connection, backend.threads(), reserve())))
                        .timeout(DEADLINE))
            .onErrorMap(Database::isOutage, this::failed);
    return Mono.defer(
        counted(whole)::cache); // A cache does not pass its subscriber's cancellation on.
  }

  /** Holds every connection of the pool, so that other work waits its turn. */
  Mono<Void> compact() {
    Mono<Void> work = backend.compact();
    for (int i = 0; i < CONNECTIONS; i++) {
      Mono<Void> inner = work;
      work = borrow(connection -> inner);
    }
    return counted(
        work.onErrorMap(Database::isOutage, error -> new Problem(503, backend.explain(error))));
  }

  private <T> Mono<T> counted(Mono<T> work) {
    return Mono.using(
        users::incrementAndGet,
        count -> closed.get() ? Mono.<T>error(new Problem(503, "the server is stopping")) : work,
        count -> leave());
  }

  private void leave() {
    if (users.decrementAndGet() == 0) {
      drained.tryEmitEmpty();
    }
  }

  /** Calls {@code work} on one of the backend's threads, and stays there if it can. */
  private <T> Mono<T> borrow(Function<Connection, Mono<T>> work) {
    return Mono.defer(
            () -> {
              Thread home = Thread.currentThread();
              return Mono.usingWhen(acquire(), work, connection -> release(connection, home));
            })
        .subscribeOn(backend.threads());
  }

  /**
   * Checking an idle connection can block while its file is closing. The pool serves nobody else
   * while it hands a connection over, so the work must not run inside that call.
   */
  private Mono<Connection> acquire() {
    CompletableFuture<Connection> handed = pool.create().toFuture();
    return handed.isDone()
        ? Mono.fromFuture(handed)
        : Mono.fromFuture(handed).publishOn(backend.threads());
  }

  private Mono<Void> release(Connection connection, Thread home) {
    Mono<Void> close = Mono.defer(() -> Mono.from(connection.close())).onErrorComplete();
    return Thread.currentThread().equals(home) ? close : close.subscribeOn(backend.threads());
  }

  private Problem failed(Throwable error) {
    String why = backend.explain(error);
    if (failure.getAndSet(why) == null) {
      LOG.warn("Changes cannot be stored: {}", why);
    }
    return new Problem(503, why);
  }

  private void committed(Sql sql) {
    if (sql.hasWritten() && failure.getAndSet(null) != null) {
      LOG.info("Changes are being stored again");
    }
    written.compareAndSet(false, sql.hasWritten());
    sql.committed();
  }

  private static boolean isOutage(Throwable error) {
    return (error instanceof R2dbcException
            && !isDuplicateKey(error)
            && !(error instanceof R2dbcBadGrammarException))
        || error instanceof TimeoutException
        || error instanceof IOException;
  }
}
