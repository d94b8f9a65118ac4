package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.codec.Handshake;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Makes the connections of a line, and signs in where the dialect asks for that. */
final class LineDialer {
  /** What has been learnt of signing in, which holds until the route changes. */
  private record SignIn(LineRoute route, Handshake handshake) {}

  private final Transport transport;
  private final LineWorker time;
  private @Nullable SignIn signIn;

  LineDialer(Transport transport, LineWorker time) {
    this.transport = transport;
    this.time = time;
  }

  /** Dials on subscription, and gives a connection that is ready for requests. */
  Mono<Connection> dial(LineRoute route) {
    Mono<Connection> wire =
        Mono.defer(() -> transport.connectInTime(route.address(), route.baud(), time.scheduler()));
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
  boolean lastSignedInOtherwise(LineRoute route) {
    return signIn != null && !signIn.route().serves(route);
  }

  /** Whether the latest attempt used this password, or needed none. */
  boolean lastUsed(String password) {
    return signIn == null || signIn.route().spec().password().equals(password);
  }
}
