package dev.ctouchfleet.server.feature.alert;

import dev.ctouchfleet.server.feature.channel.MessageQueue;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.Page;
import dev.ctouchfleet.server.platform.store.Sql;
import dev.ctouchfleet.server.platform.store.Where;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Keeps one open alert for each thing that is wrong. Channels hear when it is raised and when it
 * clears; in between only if more displays have joined it, and then at most hourly.
 */
public final class AlertTracker {
  private static final Logger LOG = LoggerFactory.getLogger(AlertTracker.class);
  private static final Duration EVERY = Duration.ofSeconds(30);
  private static final Duration AT_REST = Duration.ofMinutes(30);

  /** How long after the last activity a power-off can still turn out to have failed. */
  private static final Duration WATCHFUL = AlertCheck.LONGEST_GRACE.plus(EVERY);

  private static final Duration BETWEEN_UPDATES = Duration.ofHours(1);

  /** Right after a start nothing is known yet, which must not pass for all being well. */
  private static final Duration WARM_UP = Duration.ofSeconds(15);

  private final Database database;
  private final ConfigStore config;
  private final List<AlertCheck> checks = new CopyOnWriteArrayList<>();
  private final Set<AlertCheck> fleetWide = ConcurrentHashMap.newKeySet();
  private final MessageQueue messages;
  private final Coordinator coordinator;
  private final Environment env;
  private final Notifier<Alert> updates = new Notifier<>();
  private final Notifier<Boolean> stirs = new Notifier<>();
  private volatile Instant lastActivity = Instant.EPOCH;
  private volatile Map<Long, AlertTable.Open> open = Map.of();

  AlertTracker(
      Database database,
      ConfigStore config,
      MessageQueue messages,
      Coordinator coordinator,
      Environment env) {
    this.database = database;
    this.config = config;

    this.messages = messages;
    this.coordinator = coordinator;
    this.env = env;
  }

  /** Has a check looked at in every review. */
  public void add(AlertCheck check) {
    checks.add(check);
  }

  /** The same for a check whose findings name no site, which only the leading node looks at. */
  public void addFleetWide(AlertCheck check) {
    fleetWide.add(check);
    add(check);
  }

  /** {@code activity} signals whatever may raise or clear an alert, other than time passing. */
  Disposable start(Flux<?> activity) {
    Mono<Long> warm = Mono.delay(WARM_UP, env.timers()).cache();
    lastActivity = env.now();
    Supplier<Mono<Duration>> pass =
        () ->
            reload()
                .then(warm)
                .then(Mono.defer(this::review))
                .then(reload())
                .then(Mono.delay(EVERY, env.timers()))
                .map(rested -> isWatchful() ? Duration.ZERO : AT_REST);
    return new BackgroundLoop("Looking for alerts", env, pass)
        .start(
            Flux.<Object>merge(Integer.MAX_VALUE, activity, stirs.flux())
                .doOnNext(signal -> lastActivity = env.now()));
  }

  /** Something has happened that a check may care about. */
  public void lookSoon() {
    stirs.emit(true);
  }

  public List<Alert> open() {
    return open.values().stream()
        .map(AlertTable.Open::alert)
        .sorted(Comparator.comparing(Alert::id).reversed())
        .toList();
  }

  /** Each alert as it is raised, changes and clears. */
  public Flux<Alert> updates() {
    return updates.flux();
  }

  /** The open alerts, then those that cleared most recently. */
  Mono<Page<Alert>> latest(int limit) {
    return AlertTable.ROWS.page(database, new Where(), limit);
  }

  /** Other nodes' activity is not heard of here. */
  private boolean isWatchful() {
    return !coordinator.isAlone() || env.now().isBefore(lastActivity.plus(WATCHFUL));
  }

  /** One node speaks for the fleet, so that two with slightly different news do not take turns. */
  private Mono<Void> review() {
    Instant now = env.now();
    boolean leads = coordinator.leads();
    Predicate<String> isMine =
        site ->
            site.isEmpty()
                ? leads && coordinator.leads()
                : coordinator.drives() && site.equals(coordinator.site());
    Map<String, AlertTable.Open> before = new HashMap<>();
    open.values().stream()
        .filter(known -> isMine.test(known.site()))
        .forEach(known -> before.put(known.key(), known));
    return Flux.fromIterable(checks)
        .filter(check -> leads || !fleetWide.contains(check))
        .concatMap(check -> check.findings(config.current(), open(), now))
        .filter(finding -> isMine.test(finding.site()))
        .concatMap(
            finding ->
                Optional.ofNullable(before.remove(finding.key()))
                    .map(known -> update(known, finding, now))
                    .orElseGet(() -> raise(finding, now)))
        .thenMany(Flux.fromIterable(before.values()))
        .filter(known -> isMine.test(known.site()))
        .concatMap(
            known ->
                database.transaction(
                    sql ->
                        AlertTable.clear(sql, known.alert(), now)
                            .flatMap(cleared -> tell(sql, "Cleared: ", cleared))))
        .then();
  }

  private Mono<Void> raise(AlertFinding finding, Instant now) {
    return database
        .transaction(
            sql -> AlertTable.raise(sql, finding, now).flatMap(alert -> tell(sql, "", alert)))
        .onErrorComplete(Database::isDuplicateKey);
  }

  private Mono<Void> update(AlertTable.Open known, AlertFinding finding, Instant now) {
    Alert old = known.alert();
    boolean untold = known.untold() || !old.displays().containsAll(finding.displays());
    boolean tell = untold && !now.isBefore(known.toldAt().plus(BETWEEN_UPDATES));
    if (!tell && old.text().equals(finding.text()) && old.displays().equals(finding.displays())) {
      return Mono.empty();
    }
    Alert changed =
        new Alert(
            old.id(),
            old.cause(),
            old.subject(),
            finding.text(),
            finding.displays(),
            old.raisedAt(),
            null);
    return database.transaction(
        sql ->
            AlertTable.update(sql, changed, tell ? now : known.toldAt(), untold && !tell)
                .then(tell ? tell(sql, "Now ", changed) : Mono.empty()));
  }

  private Mono<Void> tell(Sql sql, String prefix, Alert alert) {
    String text = prefix + alert.text();
    sql.afterCommit(() -> LOG.info("Alert: {}", text));
    return messages.send(
        sql,
        channel -> ChannelCheck.concerns(alert, channel),
        text,
        Json.object().set("alert", alert.toJson()));
  }

  /** Reads the open alerts, whichever node wrote them, and tells listeners what differs. */
  private Mono<Void> reload() {
    return database.query(
        sql ->
            AlertTable.open(sql)
                .flatMap(
                    rows -> {
                      Map<Long, AlertTable.Open> before = open;
                      open =
                          rows.stream()
                              .collect(Collectors.toMap(row -> row.alert().id(), row -> row));
                      rows.stream()
                          .filter(row -> !row.equals(before.get(row.alert().id())))
                          .forEach(row -> updates.emit(row.alert()));
                      return Flux.fromIterable(before.keySet())
                          .filter(id -> !open.containsKey(id))
                          .concatMap(id -> AlertTable.find(sql, id))
                          .doOnNext(updates::emit)
                          .then();
                    }));
  }
}
