package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import java.time.Duration;

/**
 * Watches all lines, for traces and metrics. It is called on their workers and must be quick. What
 * it throws is logged and disturbs no line.
 */
public interface LineObserver {
  default void saw(Address line, WireEvent event) {}

  default void answered(Duration replyTime) {}

  default void timedOut() {}
}
