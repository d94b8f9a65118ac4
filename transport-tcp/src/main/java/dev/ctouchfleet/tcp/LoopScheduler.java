package dev.ctouchfleet.tcp;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import reactor.core.Disposable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * An event loop as a scheduler. Reactor's adapter for executors keeps a future and a list entry for
 * every task, which shows when thousands of lines each run several tasks for one request.
 */
final class LoopScheduler implements Scheduler {
  private final EventLoop loop;
  private final Worker direct = new LoopWorker();

  LoopScheduler(EventLoop loop) {
    this.loop = loop;
  }

  @Override
  public Disposable schedule(Runnable task) {
    return direct.schedule(task);
  }

  @Override
  public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
    return direct.schedule(task, delay, unit);
  }

  @Override
  public Worker createWorker() {
    return new LoopWorker();
  }

  private final class LoopWorker implements Worker {
    private volatile boolean disposed;

    @Override
    public Disposable schedule(Runnable work) {
      Task task = new Task(work);
      loop.execute(task);
      return task;
    }

    @Override
    public Disposable schedule(Runnable work, long delay, TimeUnit unit) {
      Future<?> timer = loop.schedule(new Task(work), delay, unit);
      return () -> timer.cancel(false);
    }

    @Override
    public void dispose() {
      disposed = true;
    }

    private final class Task implements Runnable, Disposable {
      private final Runnable work;
      private volatile boolean cancelled;

      Task(Runnable work) {
        this.work = Schedulers.onSchedule(work);
      }

      /** Netty would keep the failure of a delayed task in its future, where nobody looks. */
      @Override
      public void run() {
        try {
          if (!cancelled && !disposed) {
            work.run();
          }
        } catch (RuntimeException e) {
          Thread thread = Thread.currentThread();
          thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
        }
      }

      @Override
      public void dispose() {
        cancelled = true;
      }
    }
  }
}
