package dev.ctouchfleet.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.protocol.sim.SimulatedNetwork;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.goal.GoalFeature;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.job.DisplayResult;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.job.JobHistory;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.Steps;
import dev.ctouchfleet.server.feature.schedule.ScheduleFeature;
import dev.ctouchfleet.server.feature.schedule.ScheduleRun;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.cluster.SingleNodeCoordinator;
import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.EditResult;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.runtime.ClockSync;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import dev.ctouchfleet.server.platform.store.Backend;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.H2Backend;
import dev.ctouchfleet.server.platform.store.Migrations;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;
import tools.jackson.databind.JsonNode;

/**
 * A controller on a database file, with simulated displays and a virtual clock. It can be killed
 * between any two tasks and started again, and its wall clock can be set apart from its timers.
 */
public final class VirtualFleet implements AutoCloseable {
  public static final ZoneId ZONE = ZoneId.of("Europe/Amsterdam");

  public final VirtualTimeScheduler time = VirtualTimeScheduler.create();
  public final SimulatedNetwork network = new SimulatedNetwork(time);
  public final Map<String, InetAddress> hosts = new HashMap<>();
  public Controller controller;
  public Platform platform;
  public ConfigStore config;
  public Database database;

  /** Takes effect at the next start. */
  public UnaryOperator<Coordinator> coordination = UnaryOperator.identity();

  public ClockSync clockSync = ClockSync.UNKNOWN;

  private final Path data;
  private final Supplier<Backend> backends;
  private final ServerSettings settings;
  private final List<Connection> connections = new ArrayList<>();
  private final Map<String, Address> addresses = new HashMap<>();
  private Life life;
  private Duration clockError = Duration.ZERO;

  public VirtualFleet(Path data, String localStart, String pollInterval) {
    this(data, () -> new H2Backend(data, Schedulers.immediate()), localStart, pollInterval);
  }

  public VirtualFleet(Path data, String localStart, Map<String, String> settings) {
    this(data, () -> new H2Backend(data, Schedulers.immediate()), localStart, settings);
  }

  VirtualFleet(Path data, Supplier<Backend> backends, String localStart, String pollInterval) {
    this(data, backends, localStart, Map.of("poll-interval", pollInterval));
  }

  private VirtualFleet(
      Path data, Supplier<Backend> backends, String localStart, Map<String, String> given) {
    this.data = data;
    this.backends = backends;
    Map<String, String> all = new HashMap<>(given);
    all.put("time-zone", ZONE.getId());
    this.settings = new ServerSettings(all, Optional.empty());
    time.advanceTimeTo(at(localStart));
    start();
  }

  public static VirtualFleet onPostgres(Path data, String localStart, String pollInterval) {
    String url = TestPostgres.newDatabase();
    return new VirtualFleet(data, () -> TestPostgres.synchronous(url), localStart, pollInterval);
  }

  public static Instant at(String local) {
    return LocalDateTime.parse(local).atZone(ZONE).toInstant();
  }

  public Instant now() {
    return Instant.ofEpochMilli(time.now(TimeUnit.MILLISECONDS)).plus(clockError);
  }

  public void start() {
    life = new Life(time);
    Transport tracked =
        new Transport() {
          @Override
          public Mono<Connection> connect(Address address, int baud) {
            return network.connect(address, baud).doOnNext(connections::add);
          }

          @Override
          public Flux<InetAddress> lookUp(String host) {
            return Mono.justOrEmpty(hosts.get(host)).flux();
          }
        };
    Environment env =
        new Environment(
            life, life, Schedulers.immediate(), this::now, tracked, network, () -> clockSync);
    Backend backend = backends.get();
    database = new Database(backend);
    Migrations.apply(backend, database, version -> {});
    platform =
        new Platform(
            settings,
            Models.builtIn(),
            backend,
            database,
            coordination.apply(new SingleNodeCoordinator(data, env)),
            env);
    config = platform.config();
    controller = new Controller(platform, TestServer.TOKEN);
    controller.load().then(Mono.defer(controller::start)).block(Duration.ofSeconds(30));
  }

  public void kill() {
    life.alive = false;
    connections.forEach(connection -> connection.close().subscribe());
    connections.clear();
    database.close().block();
  }

  /** Down from now until a local time. */
  public void downUntil(String local) {
    kill();
    runUntil(local);
    start();
  }

  public void runUntil(String local) {
    time.advanceTimeTo(at(local).minus(clockError));
  }

  public void runFor(String duration) {
    time.advanceTimeBy(Durations.parse(duration));
  }

  public void setClock(String local) {
    clockError = clockError.plus(Duration.between(now(), at(local)));
  }

  public SimulatedDisplay add(String id, String model, String... groups) {
    Model kind = Models.builtIn().get(model);
    Address address =
        Address.parse(
            (kind.ownPort() ? "tcp" : "gateway") + "://127.0.0.1:" + (10_000 + addresses.size()));
    DisplaySpec spec =
        DisplaySpec.of(kind, address, 1).withMac(new Mac(0x020000000000L + addresses.size()));
    addresses.put(id, address);
    SimulatedDisplay display = network.add(spec);
    network.line(address).latency(Duration.ofMillis(20));
    edit(edit -> edit.put(new DisplayEntry(id, id, spec, List.of(groups), null, null)));
    return display;
  }

  public void moveTo(String id, String site) {
    DisplayEntry old = config.get(DisplayEntry.class, id);
    edit(
        edit ->
            edit.put(
                new DisplayEntry(id, old.name(), old.spec(), old.groups(), site, old.watts())));
  }

  public SimulatedLine line(String id) {
    return network.line(addresses.get(id));
  }

  /** Single quotes in {@code fields} stand for double ones. */
  public EditResult put(Class<? extends Document> type, String id, String fields) {
    return edit(edit -> edit.put(config.kind(type).read(id, JsonInput.of(json(fields)))));
  }

  public void remove(Class<? extends Document> type, String id) {
    edit(edit -> edit.remove(config.get(type, id)));
  }

  public EditResult edit(Consumer<ConfigEdit> change) {
    return config.edit(ConfigStore.Editor.named("test"), change).block();
  }

  /** Starts a person's job for one display. */
  public Job submit(String display, String steps) {
    return submit(
        new JobRequest(
            Origin.PERSON,
            "test",
            Target.ofDisplays(List.of(display)),
            Steps.read(JsonInput.of(json("[" + steps + "]")), Models.builtIn())));
  }

  public Job submit(JobRequest request) {
    return controller
        .feature(JobFeature.class)
        .jobs()
        .submit(request, Inventory.of(config.current()).require(request.target()))
        .block();
  }

  /** Runs a person's job for one display to its end. */
  public DisplayResult run(String display, String steps) {
    return resultOf(submit(display, steps));
  }

  /** Runs a job to its end, and gives its first display's result. */
  public DisplayResult resultOf(Job job) {
    long id = job.id();
    for (int i = 0;
        i < 2_000 && !controller.feature(JobFeature.class).history().find(id).block().isFinished();
        i++) {
      runFor("100ms");
    }
    return controller.feature(JobFeature.class).history().results(id).block().get(0);
  }

  /** Oldest first. */
  public List<Job> jobs(Origin origin) {
    JobHistory.Filter filter =
        new JobHistory.Filter(
            Optional.empty(),
            Optional.of(origin),
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    return controller
        .feature(JobFeature.class)
        .history()
        .page(filter, Optional.empty(), 10_000)
        .flatMap(page -> page.items().collectList())
        .block()
        .stream()
        .sorted(Comparator.comparing(Job::id))
        .toList();
  }

  /** Oldest first, as {@code 2027-01-04T18:00 ran}. */
  public List<String> runs(String schedule) {
    return controller
        .feature(ScheduleFeature.class)
        .runs()
        .latest(schedule, 10_000)
        .block()
        .stream()
        .sorted(Comparator.comparing(ScheduleRun::due))
        .map(run -> LocalDateTime.ofInstant(run.due(), ZONE) + " " + Names.of(run.state()))
        .toList();
  }

  public Status status(String id) {
    return controller
        .feature(StatusFeature.class)
        .statuses()
        .firstHand()
        .of(config.get(DisplayEntry.class, id))
        .status();
  }

  public JsonNode plan(String display) {
    return Json.parse(
        Json.text(
            controller
                .feature(GoalFeature.class)
                .plan(config.get(DisplayEntry.class, display))
                .block()));
  }

  /** Such as {@code 04T18:00 evening}, or {@code never}. */
  public String nextOff(String display) {
    JsonNode next = plan(display).path("nextOff");
    return next.isNull()
        ? "never"
        : LocalDateTime.ofInstant(Instant.parse(next.path("at").asString()), ZONE)
                .toString()
                .substring(8, 16)
            + " "
            + next.path("by").asString();
  }

  /** That of a schedule's latest run; a missing node if there is none. */
  public JsonNode result(String schedule) {
    return Json.parse(
            Json.text(
                controller
                    .feature(GoalFeature.class)
                    .runs(schedule, 1)
                    .defaultIfEmpty(Json.object())
                    .blockLast()))
        .path("result");
  }

  public List<Alert> alerts() {
    return controller.feature(AlertFeature.class).tracker().open();
  }

  @Override
  public void close() {
    kill();
    assertThat(network.earlyRequests()).as("requests sent too soon").isZero();
  }

  private static JsonNode json(String text) {
    return Json.parse(text.replace('\'', '"'));
  }

  /** The timers of one run of the server. Once it is dead, none of its tasks runs. */
  private static final class Life implements Scheduler {
    private final Scheduler time;
    private boolean alive = true;

    Life(Scheduler time) {
      this.time = time;
    }

    @Override
    public Disposable schedule(Runnable task) {
      return createWorker().schedule(task);
    }

    @Override
    public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
      return createWorker().schedule(task, delay, unit);
    }

    @Override
    public long now(TimeUnit unit) {
      return time.now(unit);
    }

    @Override
    public Worker createWorker() {
      Worker worker = time.createWorker();
      Function<Runnable, Runnable> mortal =
          task ->
              () -> {
                if (alive) {
                  task.run();
                } else {
                  worker.dispose();
                }
              };
      return new Worker() {
        @Override
        public Disposable schedule(Runnable task) {
          return alive ? worker.schedule(mortal.apply(task)) : Disposables.disposed();
        }

        @Override
        public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
          return alive ? worker.schedule(mortal.apply(task), delay, unit) : Disposables.disposed();
        }

        @Override
        public Disposable schedulePeriodically(
            Runnable task, long delay, long period, TimeUnit unit) {
          return worker.schedulePeriodically(mortal.apply(task), delay, period, unit);
        }

        @Override
        public void dispose() {
          worker.dispose();
        }
      };
    }
  }
}
