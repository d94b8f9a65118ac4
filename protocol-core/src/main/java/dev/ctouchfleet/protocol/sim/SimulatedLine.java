package dev.ctouchfleet.protocol.sim;

import dev.ctouchfleet.protocol.Internal;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.codec.Request;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.LinkException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/**
 * A display's own port, a cable or a gateway, with the displays on it. It answers at once until
 * given a {@link #latency}, and counts the requests that break the manuals' rule of pace.
 * Thread-safe: what happens on the wire is confined to one worker of the displays' scheduler.
 */
public final class SimulatedLine {
  private static final Duration PATIENCE = Duration.ofMillis(500);
  private static final byte[] IN_USE =
      "Port already in use\r\n".getBytes(StandardCharsets.US_ASCII);

  private enum Kind {
    OWN_PORT,
    CABLE,
    GATEWAY
  }

  private final Kind kind;
  private final List<SimulatedDisplay> displays;
  private final Scheduler scheduler;
  private final Scheduler.Worker worker;
  private final int gatewayBaud;
  private final Faults faults = new Faults();
  private final RecentEntries<Request> requests = new RecentEntries<>();
  private final List<SimulatedConnection> sessions = new ArrayList<>(1);
  private final Sinks.Many<Boolean> plugged = Sinks.unsafe().many().replay().latestOrDefault(true);
  private final AtomicLong early = new AtomicLong();
  private final AtomicLong connections = new AtomicLong();
  private volatile Duration latency = Duration.ZERO;
  private volatile Duration jitter = Duration.ZERO;
  private volatile boolean wireTime;
  private volatile @Nullable Mac mac;
  private volatile long lastSetAnsweredAt = Long.MIN_VALUE;
  private boolean unplugged;
  private long lastRequestAt;
  private long lastAnswered;

  private SimulatedLine(Kind kind, SimulatedDisplay... displays) {
    if (displays.length == 0) {
      throw new InvalidInputException("a simulated line needs a display");
    }
    if (kind != Kind.OWN_PORT && !displays[0].model().dialect().runsOnCables()) {
      throw new InvalidInputException(displays[0].model() + " has only a network port of its own");
    }
    this.kind = kind;
    this.displays = new CopyOnWriteArrayList<>(displays);
    this.scheduler = displays[0].scheduler();
    this.worker = scheduler.createWorker();
    this.gatewayBaud = displays[0].baud();
  }

  /** A display's own network port, which takes any number of clients. */
  public static SimulatedLine ownPort(SimulatedDisplay display) {
    return new SimulatedLine(Kind.OWN_PORT, display);
  }

  /** A serial cable. A display hears only what is sent at its own baud rate. */
  public static SimulatedLine cable(SimulatedDisplay... displays) {
    return new SimulatedLine(Kind.CABLE, displays);
  }

  /** A serial-to-IP box at the first display's baud rate. It turns a second client away. */
  public static SimulatedLine gateway(SimulatedDisplay... displays) {
    return new SimulatedLine(Kind.GATEWAY, displays);
  }

  /** The time from a request to its reply. */
  public SimulatedLine latency(Duration value) {
    latency = value;
    return this;
  }

  /** Adds the time that a cable needs for request and reply: ten bits for each byte. */
  public SimulatedLine withWireTime() {
    wireTime = true;
    return this;
  }

  /**
   * How much too soon a request may seem without counting as early. Real sockets need some: when
   * one request is read late, the next seems to follow it too closely.
   */
  @Internal
  public SimulatedLine jitter(Duration value) {
    jitter = value;
    return this;
  }

  public Faults faults() {
    return faults;
  }

  public List<SimulatedDisplay> displays() {
    return List.copyOf(displays);
  }

  @Internal
  public boolean isOwnPort() {
    return kind == Kind.OWN_PORT;
  }

  /** The last 256 requests, whether or not a display heard them, oldest first. */
  @Internal
  public List<Request> requests() {
    return requests.list();
  }

  public long requestCount() {
    return requests.count();
  }

  /** How many requests came within 500 ms of one that had not been answered. */
  public long earlyRequests() {
    return early.get();
  }

  /** When the latest reply to a set went out, in the nanoseconds of the displays' scheduler. */
  @Internal
  public long lastSetAnsweredAt() {
    return lastSetAnsweredAt;
  }

  /** How many connections it has accepted so far. */
  public long connectionCount() {
    return connections.get();
  }

  /** Closes every connection in good order, as a device does with idle ones. */
  public void hangUp() {
    worker.schedule(() -> List.copyOf(sessions).forEach(SimulatedConnection::end));
  }

  /** Resets every connection and takes no new ones until {@link #plugIn}. */
  public void unplug() {
    worker.schedule(() -> setPlugged(false));
  }

  public void plugIn() {
    worker.schedule(() -> setPlugged(true));
  }

  /** Whether it is plugged in: now, and after each change. */
  @Internal
  public Flux<Boolean> plugged() {
    return plugged.asFlux();
  }

  /**
   * The controller's end of the line. It fails with a {@link LinkException} while the line is
   * unplugged, or is a cable that is in use. A reset shows as an error of {@code received()}.
   *
   * @param baud the speed at which the controller is sending; only a cable asks
   */
  @Internal
  public Mono<Connection> connect(IntSupplier baud) {
    return Mono.<Connection>create(sink -> worker.schedule(() -> accept(baud, sink)))
        .doOnDiscard(SimulatedConnection.class, session -> session.close().subscribe());
  }

  private void accept(IntSupplier baud, MonoSink<Connection> sink) {
    if (unplugged || (kind == Kind.CABLE && !sessions.isEmpty())) {
      sink.error(new LinkException(unplugged ? "it is unplugged" : "the port is busy", null));
      return;
    }
    if (hasClosedPort()) {
      sink.error(new LinkException("connection refused", null));
      return;
    }
    SimulatedConnection session =
        new SimulatedConnection(this, kind == Kind.GATEWAY ? () -> gatewayBaud : baud);
    Fault turnedAway = kind == Kind.GATEWAY ? turnAway() : null;
    if (turnedAway != null) {
      if (turnedAway == Fault.GATEWAY_BUSY) {
        session.deliver(IN_USE);
      }
      session.end();
    } else {
      sessions.add(session);
      connections.incrementAndGet();
      session.greet();
    }
    sink.success(session);
  }

  private @Nullable Fault turnAway() {
    return sessions.isEmpty()
        ? faults.draw(fault -> fault == Fault.GATEWAY_BUSY || fault == Fault.GATEWAY_HANG_UP)
        : Fault.GATEWAY_BUSY;
  }

  /** A live view. */
  List<SimulatedDisplay> members() {
    return displays;
  }

  boolean hasClosedPort() {
    return isOwnPort() && displays.get(0).hasClosedPort();
  }

  /** The hardware address of its network port, if it was given one. */
  @Nullable Mac mac() {
    return mac;
  }

  void mac(@Nullable Mac value) {
    mac = value;
  }

  void setPlugged(boolean value) {
    unplugged = !value;
    if (unplugged) {
      List.copyOf(sessions).forEach(SimulatedConnection::reset);
    }
    plugged.tryEmitNext(value);
  }

  void add(SimulatedDisplay display) {
    displays.add(display);
  }

  void ended(SimulatedConnection session) {
    sessions.remove(session);
  }

  /** Logs a request. The result is to be run when the last byte of its reply has gone out. */
  Runnable arrived(Request request, long at) {
    if (lastAnswered < requests.count() && at - lastRequestAt < PATIENCE.minus(jitter).toNanos()) {
      early.incrementAndGet();
    }
    requests.add(request);
    lastRequestAt = at;
    long number = requests.count();
    return () -> {
      lastAnswered = Math.max(lastAnswered, number);
      if (request.kind() == Request.Kind.SET) {
        lastSetAnsweredAt = nanos();
      }
    };
  }

  /** Hands a request to those it is meant for. Null is silence. */
  SimulatedDisplay.@Nullable Response ask(Request request, int baud, boolean stubborn) {
    SimulatedDisplay.Response first = null;
    for (SimulatedDisplay display : displays) {
      boolean addressed = request.setId() == 0 || request.setId() == display.setId();
      if (addressed && (isOwnPort() || display.baud() == baud)) {
        SimulatedDisplay.Response response = display.hear(request, isOwnPort(), stubborn);
        boolean answers = request.setId() != 0 || isOwnPort() || display.isAscii();
        first = first == null && answers ? response : first;
      }
      if (display.blocksCable() && request.setId() != 0) {
        break;
      }
    }
    return first;
  }

  /** A set ID that nobody on this line has. */
  int strangerId() {
    return IntStream.iterate(99, id -> id - 1)
        .filter(id -> id == 1 || displays.stream().noneMatch(display -> display.setId() == id))
        .findFirst()
        .orElseThrow();
  }

  Duration travelTime(int bytes, int baud) {
    return wireTime && !isOwnPort() ? latency.plusNanos(bytes * 10_000_000_000L / baud) : latency;
  }

  long nanos() {
    return scheduler.now(TimeUnit.NANOSECONDS);
  }

  Disposable after(Duration delay, Runnable task) {
    return delay.isZero()
        ? worker.schedule(task)
        : worker.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
  }
}
