package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.Heap;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import reactor.core.scheduler.Scheduler;

/**
 * Bounds how often schedules are run by hand. A run stays in memory long after its job has ended,
 * until a later one takes over from it.
 */
final class HandRunLimit {
  private static final int MOST = 1_000;

  /** In steps. A display takes about as much memory as the progress of three. */
  private static final long ALLOWANCE = Heap.scaled(1_000_000);

  private static final int STEPS_PER_DISPLAY = 3;

  private record Run(long at, long weight) {}

  private final Scheduler timers;
  private final Deque<Run> recent = new ArrayDeque<>();

  HandRunLimit(Scheduler timers) {
    this.timers = timers;
  }

  /** Counts a run, or throws a 429. */
  synchronized void admit(int displays, int steps) {
    Run run =
        new Run(timers.now(TimeUnit.NANOSECONDS), (long) displays * (STEPS_PER_DISPLAY + steps));
    recent.removeIf(old -> run.at() - old.at() > Hearing.SUCCESSION.toNanos());
    long taken = recent.stream().mapToLong(Run::weight).sum();
    if (recent.size() >= MOST || (taken > 0 && taken + run.weight() > ALLOWANCE)) {
      throw new Problem(
          429,
          "schedules have been run by hand too often in the last %s; try again later, or send the steps as a command"
              .formatted(Durations.format(Hearing.SUCCESSION)));
    }
    recent.add(run);
  }
}
