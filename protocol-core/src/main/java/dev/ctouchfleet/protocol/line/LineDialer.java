package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.codec.Handshake;
import dev.ctouchfleet.protocol.line.LineConnector.Route;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Makes the connections of a line, and signs in where the dialect asks for that. */
final class LineDialer {
  static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** What has been learnt of signing in, which holds until the route changes. */
  private record SignIn(Route route, Handshake handshake) {}

  private final Transport transport;
  private final LineWorker time;
  private @Nullable SignIn signIn;

  LineDialer(Transport transport, LineWorker time) {
    this.transport = transport;
    this.time = time;
  }

  /** Dials on subscription, and gives a connection that is ready for requests. */
  Mono<Connection> dial(Route route) {
    Mono<Connection> wire = Mono.defer(() -> connect(route));
    if (!route.dialect().greets()) {
      signIn = null;
      return wire;
    }
    if (signIn == null || lastSignedInOtherwise(route)) {
      signIn = new SignIn(route, route.dialect().newHandshake(route.spec().password()));
    }
    return GreetedConnection.open(
        wire, signIn.handshake(), route.spec().model().timeout(), time.scheduler());
  }

  /** Whether the latest attempt says nothing of a route, as when its password is new. */
  boolean lastSignedInOtherwise(Route route) {
    return signIn != null && !signIn.route().serves(route);
  }

  /** Whether the latest attempt used this password, or needed none. */
  boolean lastUsed(String password) {
    return signIn == null || signIn.route().spec().password().equals(password);
  }

  /** A time-out drops what arrives in the same moment, and a port left open turns us away later. */
  private Mono<Connection> connect(Route route) {
    Sinks.One<Connection> arrived = Sinks.one();
    return transport
        .connect(route.address(), route.baud())
        .doOnNext(arrived::tryEmitValue)
        .timeout(
            TIMEOUT,
            Mono.error(() -> new LinkException("no connection within 3 s", null)),
            time.scheduler())
        .doOnError(
            error -> arrived.asMono().flatMap(Connection::close).onErrorComplete().subscribe());
  }
}
