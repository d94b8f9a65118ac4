package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Mac;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Sends Wake-on-LAN. */
@FunctionalInterface
public interface Waker {
  /**
   * Sends one magic packet on subscription, or fails with a {@link LinkException}.
   *
   * @param host the display's host, which decides the interface and broadcast address
   * @param via where to send it instead
   */
  Mono<Void> wake(Mac mac, String host, @Nullable HostPort via);
}
