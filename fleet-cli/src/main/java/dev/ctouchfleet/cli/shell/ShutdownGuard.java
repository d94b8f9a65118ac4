package dev.ctouchfleet.cli.shell;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * While it is open, Ctrl-C or SIGTERM interrupts the thread that opened it, and the process ends
 * only when that thread has closed it or {@value #GRACE_SECONDS} seconds have passed.
 */
public final class ShutdownGuard implements AutoCloseable {
  private static final int GRACE_SECONDS = 10;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook;

  private ShutdownGuard(Thread worker) {
    hook = new Thread(() -> interruptAndWait(worker), "interruption");
  }

  public static ShutdownGuard catching() {
    ShutdownGuard guard = new ShutdownGuard(Thread.currentThread());
    Runtime.getRuntime().addShutdownHook(guard.hook);
    return guard;
  }

  /** Waits, and says whether it was interrupted. That counts as having dealt with it. */
  public static boolean comesWithin(Duration time) {
    try {
      Thread.sleep(time.toMillis());
      return false;
    } catch (InterruptedException e) {
      return true;
    }
  }

  public void await() {
    while (!comesWithin(Duration.ofDays(1))) {
      // Nothing to do until then.
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ending) {
      // The hook is running, and has just been released.
    }
  }

  private void interruptAndWait(Thread worker) {
    worker.interrupt();
    try {
      closed.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
