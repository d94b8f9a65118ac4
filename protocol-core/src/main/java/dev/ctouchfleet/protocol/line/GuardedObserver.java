package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import java.time.Duration;
import reactor.util.Loggers;

/** Keeps an observer that throws from leaving a line halfway through an exchange. */
record GuardedObserver(LineObserver observer) implements LineObserver {
  @Override
  public void saw(Address line, WireEvent event) {
    guard(() -> observer.saw(line, event));
  }

  @Override
  public void answered(Duration replyTime) {
    guard(() -> observer.answered(replyTime));
  }

  @Override
  public void timedOut() {
    guard(observer::timedOut);
  }

  private static void guard(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException e) {
      Loggers.getLogger(LineObserver.class).warn("A line observer failed", e);
    }
  }
}
