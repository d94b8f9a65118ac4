package dev.ctouchfleet.protocol.line;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.codec.Decoder;
import dev.ctouchfleet.protocol.codec.Dialect;
import dev.ctouchfleet.protocol.codec.GatewayGreeting;
import dev.ctouchfleet.protocol.codec.Reply;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** The connection of a line: opened on demand, kept, and replaced when lost or mute. */
final class LineConnector {
  private static final Duration LONGEST_CLOSE = Duration.ofSeconds(3);

  /** A gateway that takes one client needs a moment to notice that the last one has left. */
  private static final Duration REST_AFTER_CLOSE = Duration.ofMillis(100);

  /** A gateway that is in use hangs up at once. Any later, it is closing an idle connection. */
  private static final Duration AT_ONCE = Duration.ofMillis(750);

  /** How long a gateway that has hung up at once is given to do so again, before it gets bytes. */
  private static final Duration PROBATION = Duration.ofMillis(250);

  /** How long a device that hung up after one reply gets a new connection for each request. */
  private static final Duration ONE_BY_ONE = Duration.ofHours(1);

  private static final String WORDLESS =
      "the gateway hung up without a word; another program may be using it, or it may not admit this machine";

  /** What the line hears of its connection, on its timeline. */
  interface Listener {
    void opened();

    /** No connection could be made, or the other end turned us away. */
    void unreachable(Answer.Unreachable answer);

    void replied(Dialect dialect, Reply reply);

    void lost();
  }

  private final LineDialer dialer;
  private final LineWorker time;
  private final LineTrace trace;
  private final Listener listener;
  private final DialBackoff backoff;

  private @Nullable OpenConnection session;
  private boolean connecting;
  private Mono<Void> released = Mono.empty();
  private int connections;
  private boolean hungUpAtOnce;
  private long oneByOneUntil;

  LineConnector(Transport transport, LineWorker time, LineTrace trace, Listener listener) {
    this.dialer = new LineDialer(transport, time);
    this.time = time;
    this.trace = trace;
    this.listener = listener;
    this.backoff = new DialBackoff(time);
    this.oneByOneUntil = time.nanos();
  }

  boolean suits(LineRoute route) {
    return session != null && session.route.serves(route);
  }

  /** Ends in one call of {@code opened} or {@code unreachable}, unless one is on its way. */
  void open(LineRoute route, boolean urgent) {
    if (connecting) {
      return;
    }
    if (dialer.lastSignedInOtherwise(route)) {
      backoff.reset();
    }
    Optional<Answer.Unreachable> standing = urgent ? Optional.empty() : backoff.standing();
    if (standing.isPresent()) {
      listener.unreachable(standing.get());
      return;
    }
    connecting = true;
    close("closed, to open it with other settings")
        .then(dialer.dial(route))
        .single()
        .subscribe(
            connection -> time.run(() -> adopt(new OpenConnection(connection, route))),
            error -> time.run(() -> fail(LinkException.of(error))));
  }

  /** No request is waiting. Until one is sent, the dialect's limit on idleness runs. */
  void idle() {
    if (session != null) {
      session.idle();
    }
  }

  /** Tells the latest connection from those before it. */
  int connectionNumber() {
    return connections;
  }

  /**
   * Whether the latest attempt to connect says anything of a display, whose password may be new.
   */
  boolean signedInAs(DisplaySpec spec) {
    return dialer.lastUsed(spec.password());
  }

  boolean isConnecting() {
    return connecting;
  }

  boolean isClosed() {
    return session == null && !connecting;
  }

  /**
   * {@code changes} tells a set or key from a read. {@code left} runs, on any thread, when the
   * operating system has the bytes.
   */
  void send(byte[] bytes, boolean changes, Runnable left) {
    OpenConnection current = requireNonNull(session);
    current.stopIdleTimer();
    current.carriedChanges |= changes;
    Mono.defer(() -> current.connection.send(bytes))
        .subscribe(null, error -> time.run(current::ended), left);
  }

  /**
   * Counts a request that got no reply, and drops a connection that seems mute. One that has never
   * carried a reply is given longer, or every display in standby would be redialled all night.
   */
  void unanswered(boolean urgent) {
    if (session != null && ++session.unanswered >= 2) {
      boolean old = time.isPast(session.openedAt + Duration.ofSeconds(urgent ? 2 : 60).toNanos());
      if (session.repliesCarried > 0 || old) {
        drop("it has gone mute");
      }
    }
  }

  /** Closes at once. The result completes when the port may be opened again. */
  Mono<Void> close(String why) {
    if (session != null) {
      trace.note(why);
      released =
          release(session).then(Mono.delay(REST_AFTER_CLOSE, time.scheduler())).then().cache();
      released.subscribe();
    }
    return released;
  }

  private void drop(String because) {
    released = close("closed, because " + because);
  }

  private Mono<Void> release(OpenConnection ending) {
    ending.stopIdleTimer();
    session = null;
    return Mono.defer(ending.connection::close)
        .timeout(LONGEST_CLOSE, time.scheduler())
        .onErrorComplete();
  }

  private void adopt(OpenConnection opened) {
    session = opened;
    connections++;
    trace.note(
        opened.route.address() instanceof Address.Serial
            ? "opened at " + opened.route.baud() + " baud"
            : "connected");
    opened
        .connection
        .received()
        .subscribe(
            bytes -> time.run(() -> opened.receive(bytes)),
            error -> time.run(() -> opened.failed(error)),
            () -> time.run(opened::ended));
    if (hungUpAtOnce) {
      time.after(PROBATION, opened::admit);
    } else {
      opened.admit();
    }
  }

  private void fail(LinkException failure) {
    connecting = false;
    Answer.Unreachable answer = backoff.failed(failure);
    trace.note(answer.reason());
    listener.unreachable(answer);
  }

  /** One connection. Whatever it reports after it has been replaced is ignored. */
  private final class OpenConnection {
    private final Connection connection;
    private final LineRoute route;
    private final Decoder decoder;
    private final long openedAt = time.nanos();
    private final GatewayGreeting greeting = new GatewayGreeting();
    private int repliesCarried;
    private boolean carriedChanges;
    private int unanswered;
    private @Nullable Disposable idleTimer;

    OpenConnection(Connection connection, LineRoute route) {
      this.connection = connection;
      this.route = route;
      this.decoder = route.dialect().newDecoder();
    }

    void admit() {
      if (session == this) {
        connecting = false;
        listener.opened();
      }
    }

    void receive(byte[] bytes) {
      if (session != this) {
        return;
      }
      List<Reply> replies = decoder.feed(bytes);
      trace.received(bytes, replies);
      if (!replies.isEmpty()) {
        repliesCarried = Math.min(2, repliesCarried + 1);
        unanswered = 0;
        backoff.reset();
        hungUpAtOnce = false;
        replies.forEach(reply -> listener.replied(route.dialect(), reply));
        if (route.dialect().greets() && !time.isPast(oneByOneUntil)) {
          drop("it takes one request on each connection");
        }
      } else if (repliesCarried == 0) {
        greeting.hear(bytes);
      }
    }

    void idle() {
      Optional<Duration> limit = route.dialect().idleLimit();
      if (idleTimer == null && limit.isPresent()) {
        idleTimer = time.after(limit.get(), () -> drop("it is idle"));
      }
    }

    void stopIdleTimer() {
      if (idleTimer != null) {
        idleTimer.dispose();
        idleTimer = null;
      }
    }

    void failed(Throwable error) {
      if (session == this && error instanceof LinkException refusal && refusal.isOverPassword()) {
        released = close("closed");
        fail(refusal);
      } else {
        ended();
      }
    }

    void ended() {
      if (session != this) {
        return;
      }
      released = release(this).cache();
      released.subscribe();
      if (repliesCarried == 1) {
        oneByOneUntil = time.in(ONE_BY_ONE);
      }
      boolean again = hungUpAtOnce;
      hungUpAtOnce = endedAtOnce();
      // Without a word it could be a reset, after a request that did get through.
      Optional<String> rejection =
          greeting
              .rejection()
              .or(() -> Optional.of(WORDLESS).filter(words -> again && !carriedChanges))
              .filter(words -> hungUpAtOnce);
      if (rejection.isPresent() || connecting) {
        fail(new LinkException(rejection.orElse("the connection was lost"), null));
      } else {
        trace.note("the connection was lost");
        listener.lost();
      }
    }

    private boolean endedAtOnce() {
      return route.address() instanceof Address.Gateway
          && unanswered == 0
          && repliesCarried == 0
          && !time.isPast(openedAt + AT_ONCE.toNanos());
    }
  }
}
