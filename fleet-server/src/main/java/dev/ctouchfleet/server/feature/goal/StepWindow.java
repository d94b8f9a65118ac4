package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.schedule.MorningLimit;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;

/**
 * How long a step is pursued. Only a set has any time, and that of a power-off begins anew when
 * what has kept it back ends.
 *
 * @param last the time that it must not pass, however it is held back
 */
record StepWindow(Instant planned, Duration length, Instant last) {
  static StepWindow of(Step step, Instant planned, Duration length, ZoneId zone) {
    Duration own = step instanceof Step.Set ? length : Duration.ZERO;
    return new StepWindow(
        planned,
        own,
        step.equals(Step.POWER_OFF) ? MorningLimit.deadline(planned, zone) : planned.plus(own));
  }

  /** How a goal with this window stands, among the holds and policies that {@code goals} knows. */
  Goal place(Goal goal, Progress progress, Goals goals) {
    Instant now = goals.now();
    boolean wasHeld = progress.mark() == Progress.Mark.HELD;
    Instant opens = wasHeld ? within(planned, now, progress.opens()) : progress.opens();
    Instant probe = within(opens, now, closing(opens).minusMillis(1));
    Optional<String> obstacle = goals.obstacle(goal, probe);
    if (obstacle.isEmpty()) {
      Instant until = progress.isUnderWay() ? Instant.MAX : closing(opens);
      Goal.State over = wasHeld && !opens.isBefore(last) ? Goal.State.HELD : Goal.State.FAILED;
      return goal.as(now.isBefore(until) ? Goal.State.PENDING : over, progress.reason())
          .between(opens, until);
    }
    Instant soonest = goal.switchesOff() ? goals.heldThrough(goal.display(), probe) : probe;
    Instant free =
        goals
            .edges(goal.display(), soonest, last)
            .filter(edge -> goals.obstacle(goal, edge).isEmpty())
            .findFirst()
            .orElse(last);
    return free.isBefore(last) && !now.isBefore(free)
        ? place(goal, progress.released(free), goals)
        : goal.as(Goal.State.HELD, obstacle.get()).between(free, closing(free));
  }

  static Instant earlier(Instant one, Instant other) {
    return one.isBefore(other) ? one : other;
  }

  private Instant closing(Instant opening) {
    return earlier(opening.plus(length), last);
  }

  /** The lower bound wins if they cross. */
  private static Instant within(Instant least, Instant time, Instant most) {
    Instant capped = earlier(time, most);
    return capped.isBefore(least) ? least : capped;
  }
}
