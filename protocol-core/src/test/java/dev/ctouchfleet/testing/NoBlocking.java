package dev.ctouchfleet.testing;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.blockhound.BlockHound;
import reactor.blockhound.BlockingOperationError;

/**
 * Fails a test during which an event loop or a parallel scheduler blocked, even where the code
 * under test swallowed the error. JUnit finds it by itself in every module that has this jar.
 */
public final class NoBlocking implements AfterEachCallback {
  private static final AtomicReference<BlockingOperationError> FIRST = new AtomicReference<>();

  static {
    BlockHound.install(
        builder ->
            builder
                // A log line is a short write to the console, and is wanted wherever it arises.
                .allowBlockingCallsInside("ch.qos.logback.classic.Logger", "callAppenders")
                // Handing a task to a pool may wait an instant for the pool's own lock.
                .allowBlockingCallsInside("java.util.concurrent.ThreadPoolExecutor", "execute")
                .blockingMethodCallback(
                    method -> {
                      BlockingOperationError error = new BlockingOperationError(method);
                      FIRST.compareAndSet(null, error);
                      throw error;
                    }));
  }

  /** Returns and forgives the first blocking call since the last test, if there was one. */
  public static Optional<BlockingOperationError> takeViolation() {
    return Optional.ofNullable(FIRST.getAndSet(null));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    takeViolation()
        .ifPresent(
            error -> {
              throw new AssertionError("a thread that must not block did", error);
            });
  }
}
