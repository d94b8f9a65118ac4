package dev.ctouchfleet.protocol.probe;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.protocol.line.Transport;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Sends bytes as they are, for commands that no model declares. */
public final class Raw {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);

  private Raw() {}

  /**
   * Connects on subscription, sends once, and emits whatever arrives until {@code listen} has
   * passed or the other end hangs up. Then it closes. It fails with a {@link LinkException} if
   * there is no connection.
   */
  public static Flux<byte[]> exchange(
      Transport transport,
      Address address,
      int baud,
      byte[] bytes,
      Duration listen,
      Scheduler scheduler) {
    return Flux.usingWhen(
        connect(transport, address, baud, scheduler),
        connection ->
            connection
                .received()
                .onErrorComplete()
                // A failed send ends the connection, but what it said before that is still wanted.
                .takeUntilOther(
                    connection
                        .send(bytes)
                        .timeout(CONNECT_TIMEOUT, scheduler)
                        .onErrorComplete()
                        .then(Mono.delay(listen, scheduler))),
        Connection::close);
  }

  static Mono<Connection> connect(
      Transport transport, Address address, int baud, Scheduler scheduler) {
    return transport
        .connect(address, baud)
        .timeout(
            CONNECT_TIMEOUT,
            Mono.error(() -> new LinkException("no connection within 3 s", null)),
            scheduler);
  }
}
