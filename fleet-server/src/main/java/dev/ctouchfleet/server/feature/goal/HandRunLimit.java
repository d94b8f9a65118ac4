package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.server.platform.json.Problem;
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

  private record Run(long at, long weight) {}

  private final Scheduler timers;
  private final Deque<Run> recent = new ArrayDeque<>();

  HandRunLimit(Scheduler timers) {
    this.timers = timers;
  }

  /** Counts a run, or throws a 429. */
  synchronized void admit(int displays, int steps) {
    Run run = new Run(timers.now(TimeUnit.NANOSECONDS), RunAllowance.weight(displays, steps));
    recent.removeIf(old -> run.at() - old.at() > Hearing.SUCCESSION.toNanos());
    long taken = recent.stream().mapToLong(Run::weight).sum();
    if (recent.size() >= MOST || (taken > 0 && taken + run.weight() > RunAllowance.BY_HAND)) {
      throw new Problem(
          429,
          "schedules have been run by hand too often in the last %s; try again later, or send the steps as a command"
              .formatted(Durations.format(Hearing.SUCCESSION)));
    }
    recent.add(run);
  }
}
