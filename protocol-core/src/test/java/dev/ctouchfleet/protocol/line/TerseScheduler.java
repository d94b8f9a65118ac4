package dev.ctouchfleet.protocol.line;

import java.util.concurrent.TimeUnit;
import reactor.core.Disposable;
import reactor.core.scheduler.Scheduler;

/** Its timers never say that they are disposed, as Reactor allows and the sockets' thread does. */
record TerseScheduler(Scheduler clock) implements Scheduler {
  @Override
  public long now(TimeUnit unit) {
    return clock.now(unit);
  }

  @Override
  public Disposable schedule(Runnable task) {
    return clock.schedule(task);
  }

  @Override
  public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
    return terse(clock.schedule(task, delay, unit));
  }

  @Override
  public Worker createWorker() {
    Worker worker = clock.createWorker();
    return new Worker() {
      @Override
      public Disposable schedule(Runnable task) {
        return worker.schedule(task);
      }

      @Override
      public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
        return terse(worker.schedule(task, delay, unit));
      }

      @Override
      public void dispose() {
        worker.dispose();
      }
    };
  }

  private static Disposable terse(Disposable timer) {
    return () -> timer.dispose();
  }
}
