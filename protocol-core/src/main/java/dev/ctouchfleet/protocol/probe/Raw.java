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
  private static final Duration DEADLINE = Duration.ofSeconds(3);

  private Raw() {}

  /**
   * Connects on subscription, sends once, and emits whatever arrives until {@code listen} has
   * passed or the other end hangs up. Then it closes. It fails with a {@link LinkException} if
   * there is no connection, or the bytes could not be sent.
   */
  public static Flux<byte[]> exchange(
      Transport transport,
      Address address,
      int baud,
      byte[] bytes,
      Duration listen,
      Scheduler scheduler) {
    return Flux.usingWhen(
        transport.connectInTime(address, baud, scheduler),
        connection -> {
          Mono<Void> sent =
              connection
                  .send(bytes)
                  .timeout(
                      DEADLINE,
                      Mono.error(() -> new LinkException("the line takes no bytes", null)),
                      scheduler)
                  .cache();
          Flux<byte[]> heard =
              connection
                  .received()
                  .onErrorComplete()
                  .takeUntilOther(sent.onErrorComplete().then(Mono.delay(listen, scheduler)));
          // What the gateway said comes first, since it may explain why sending failed.
          return heard.concatWith(sent.then(Mono.empty()));
        },
        Connection::close);
  }
}
