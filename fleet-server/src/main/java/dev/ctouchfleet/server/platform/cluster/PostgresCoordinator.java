package dev.ctouchfleet.server.platform.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.server.platform.cluster.SiteLocks.Holder;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.PostgresBackend;
import dev.ctouchfleet.server.platform.store.Sql;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * One of several nodes on PostgreSQL. It keeps one session outside the pool, on which it listens
 * for the others' news and, once a second, asks for its site's advisory lock and sees who holds the
 * other sites'. Each answer renews the {@link SiteLease}.
 */
public final class PostgresCoordinator implements Coordinator {
  private static final Logger LOG = LoggerFactory.getLogger(PostgresCoordinator.class);

  private static final Duration BEAT = Duration.ofSeconds(1);
  private static final Duration LOOK = Duration.ofSeconds(2);
  private static final Duration UNFIT = Duration.ofSeconds(10);
  private static final int BEATS_PER_PULSE = 60;

  private final Mono<PostgresqlConnection> sessions;
  private final Database database;
  private final String site;
  private final Environment env;

  private final SiteLease lease;
  private final Announcements announcements = new Announcements();
  private final Notifier<Boolean> losses = new Notifier<>();
  private final Map<String, Long> vacantSince = new ConcurrentHashMap<>();
  private final Sinks.Many<Boolean> driving = Sinks.many().replay().latestOrDefault(false);
  private volatile SortedSet<String> driven = new TreeSet<>();
  private volatile Set<String> settled = Set.of();
  private volatile boolean drove;
  private volatile boolean tookOver;
  private volatile boolean inTouch;
  private volatile long unfitUntil;
  private volatile int unreadable;
  private int beats;

  public PostgresCoordinator(
      PostgresBackend backend, Database database, String site, Environment env) {
    this.sessions =
        backend.sessions(
            Map.of("idle_session_timeout", SiteLease.SESSION_TIMEOUT.toMillis() + "ms"));
    this.database = database;
    this.site = site;
    this.env = env;
    this.lease = new SiteLease(this::nanos);
    this.unfitUntil = nanos();
  }

  @Override
  public String site() {
    return site;
  }

  @Override
  public String siteFor(@Nullable String named) {
    return requireNonNullElse(named, DEFAULT_SITE);
  }

  @Override
  public Flux<Boolean> driving() {
    return driving.asFlux().distinctUntilChanged();
  }

  @Override
  public boolean drives() {
    return lease.isValid() && nanos() - unfitUntil >= 0;
  }

  @Override
  public void stepBack() {
    unfitUntil = nanos() + UNFIT.toNanos();
  }

  @Override
  public void cannotRead(int documents) {
    unreadable = documents;
  }

  @Override
  public boolean isAlone() {
    return false;
  }

  @Override
  public boolean leads() {
    SortedSet<String> sites = driven;
    return drives() && !sites.isEmpty() && sites.first().equals(site);
  }

  /** A node that is out of touch knows of no site's driver, and cannot say for how long. */
  @Override
  public Optional<Duration> vacancy(String name) {
    if (!inTouch) {
      return Optional.of(Duration.ZERO);
    }
    return driven.contains(name)
        ? Optional.empty()
        : Optional.of(
            Duration.ofNanos(nanos() - vacantSince.computeIfAbsent(name, key -> nanos())));
  }

  @Override
  public Set<String> sitesWithNodes() {
    return inTouch ? Collections.unmodifiableSet(driven) : Set.of();
  }

  @Override
  public Set<String> settledSites() {
    return inTouch ? settled : Set.of();
  }

  @Override
  public void settle() {
    tookOver = true;
  }

  @Override
  public Flux<?> losses() {
    return losses.flux();
  }

  @Override
  public <T> Mono<T> whileInTouch(Mono<T> query) {
    Mono<T> refusal =
        Mono.error(() -> new Problem(503, "this node is out of touch with the database"));
    return Mono.firstWithSignal(
        losses().next().then(refusal), Mono.defer(() -> inTouch ? query : refusal));
  }

  @Override
  public Mono<Instant> lastDriven() {
    return database.query(
        sql ->
            sql.first(
                "SELECT alive_at FROM site WHERE name = $1", row -> row.instant("alive_at"), site));
  }

  @Override
  public Mono<Void> announce(Sql transaction, Topic topic, String key) {
    return announcements.send(transaction, topic, key);
  }

  @Override
  public Flux<String> news(Topic topic) {
    return Flux.merge(
        Integer.MAX_VALUE,
        announcements.of(topic),
        Flux.interval(LOOK, env.timers()).map(tick -> ""));
  }

  @Override
  public Disposable start() {
    Mono<Void> session =
        Mono.usingWhen(
            sessions.timeout(SiteLease.TERM, env.timers()),
            this::attend,
            connection ->
                Mono.fromRunnable(this::lost)
                    .doOnTerminate(
                        () ->
                            connection
                                .close()
                                .timeout(BEAT, env.timers())
                                .onErrorComplete()
                                .subscribe()));
    return session
        .onErrorComplete()
        .doOnSuccess(ended -> lost())
        .repeatWhen(ends -> ends.delayElements(BEAT, env.timers()))
        .doOnCancel(this::leave)
        .subscribe();
  }

  /** A stop is no loss to warn of. */
  private synchronized void leave() {
    inTouch = false;
  }

  private Mono<Void> attend(PostgresqlConnection connection) {
    Sql sql = Sql.on(connection);
    Mono<Long> lockId =
        announcements
            .listen(sql)
            .then(
                sql.update(
                    "INSERT INTO site (name, alive_at, state_version) VALUES ($1, 0, 0) ON CONFLICT DO NOTHING",
                    site))
            .then(
                sql.first(
                    "SELECT lock_id FROM site WHERE name = $1", row -> row.number("lock_id"), site))
            .timeout(SiteLease.SESSION_TIMEOUT, env.timers());
    Mono<Void> beating = lockId.flatMap(id -> keepBeating(sql, id.intValue()));
    return Mono.firstWithSignal(
        beating, connection.getNotifications().doOnNext(announcements::hear).then());
  }

  private Mono<Void> keepBeating(Sql sql, int lockId) {
    NodeFitness fitness = new NodeFitness(sql, lockId);
    return Mono.defer(() -> announcements.adjust(sql).then(fitness.isOutdone(unreadable)))
        .timeout(SiteLease.TERM.minus(BEAT), env.timers())
        .flatMap(outdone -> beat(new SiteLocks(sql, lockId), outdone))
        .repeatWhen(done -> done.delayElements(BEAT, env.timers()))
        .then();
  }

  /** An answer that does not come within the lease ends the session. */
  private Mono<Void> beat(SiteLocks locks, boolean outdone) {
    long askedAt = nanos();
    boolean unfit = outdone || askedAt - unfitUntil < 0;
    if (unfit && lease.isHeld()) {
      return Mono.error(
          new IllegalStateException("stepping back; the end of the session frees the lock"));
    }
    Mono<?> claim = lease.isHeld() || unfit ? Mono.empty() : locks.claim();
    Mono<?> settle = drove && tookOver && !settled.contains(site) ? locks.settle() : Mono.empty();
    return claim
        .then(settle)
        .then(locks.holders())
        .timeout(SiteLease.TERM.minus(BEAT), env.timers())
        .doOnNext(holders -> seen(holders, askedAt))
        .then();
  }

  private synchronized void seen(List<Holder> holders, long askedAt) {
    if (holders.stream().anyMatch(Holder::isThisSession)) {
      lease.renew(askedAt);
    }
    driven = holders.stream().map(Holder::site).collect(Collectors.toCollection(TreeSet::new));
    settled =
        holders.stream()
            .filter(Holder::isSettled)
            .map(Holder::site)
            .collect(Collectors.toUnmodifiableSet());
    vacantSince.keySet().removeAll(driven);
    if (!inTouch) {
      inTouch = true;
      LOG.info(
          "In touch with the database; {} site {}",
          lease.isHeld() ? "about to drive" : "standing by for",
          site);
    }
    if (!drove && lease.isValid()) {
      tookOver = false;
      LOG.info("This node now drives site {}", site);
    }
    drove = lease.isValid();
    driving.tryEmitNext(drove);
    if (drove && beats++ % BEATS_PER_PULSE == 0) {
      database
          .query(
              sql -> sql.update("UPDATE site SET alive_at = $1 WHERE name = $2", env.now(), site))
          .onErrorComplete()
          .subscribe();
    }
  }

  private synchronized void lost() {
    if (inTouch) {
      LOG.warn("Out of touch with the database; nothing is sent to displays until it is back");
    }
    lease.end();
    drove = false;
    inTouch = false;
    vacantSince.clear();
    driving.tryEmitNext(false);
    losses.emit(true);
  }

  private long nanos() {
    return env.timers().now(TimeUnit.NANOSECONDS);
  }
}
