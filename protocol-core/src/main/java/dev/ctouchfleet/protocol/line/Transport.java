package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Internal;
import java.net.InetAddress;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/** Opens connections. A transport moves bytes and knows nothing of frames, retries or displays. */
@FunctionalInterface
public interface Transport {
  /**
   * Connects on subscription, without blocking the subscriber. It fails with a {@link
   * LinkException}. Cancelling gives up the attempt and closes what it had opened.
   *
   * @param baud the speed of a serial port; other transports ignore it
   */
  Mono<Connection> connect(Address address, int baud);

  /** Like {@link #connect}, and gives up after 3 s. */
  @Internal
  default Mono<Connection> connectInTime(Address address, int baud, Scheduler scheduler) {
    // A time-out drops what arrives in the same moment, and a port left open turns us away later.
    Sinks.One<Connection> arrived = Sinks.one();
    return connect(address, baud)
        .doOnNext(arrived::tryEmitValue)
        .timeout(
            Duration.ofSeconds(3),
            Mono.error(() -> new LinkException("no connection within 3 s", null)),
            scheduler)
        .doOnError(
            error -> arrived.asMono().flatMap(Connection::close).onErrorComplete().subscribe());
  }

  /** The IP addresses that a host stands for; empty where that cannot be known. */
  @Internal
  default Flux<InetAddress> lookUp(String host) {
    return Flux.empty();
  }
}
