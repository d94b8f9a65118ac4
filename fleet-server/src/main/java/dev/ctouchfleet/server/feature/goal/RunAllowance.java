package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.schedule.When;
import dev.ctouchfleet.server.platform.config.ConfigRule;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.ProposedEdit;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.Heap;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Bounds the memory that the open runs of schedules take. An edit is refused unless the timed runs
 * of all schedules fit at once. Where they still do not, as with schedules from an earlier release,
 * every run starts, but the least pressing are no longer followed.
 */
final class RunAllowance implements ConfigRule {
  private static final long TIMED = Heap.scaled(1_000_000);
  static final long BY_HAND = Heap.scaled(500_000);

  /** Weights are in steps. A display takes about as much memory as the progress of this many. */
  private static final int STEPS_PER_DISPLAY = 3;

  private static final int STEPS_PER_RUN = 100;

  /** An open run, as far as it is known without being read. That of a hold weighs nothing here. */
  record Head(long id, long version, long job, String by, boolean byHand, long weight) {}

  static long weight(int displays, int steps) {
    return STEPS_PER_RUN + (long) displays * (STEPS_PER_DISPLAY + steps);
  }

  /** Timed runs have the first claim, and of those each schedule's latest; then the newest. */
  static Set<Long> surplus(List<Head> open) {
    Map<String, Long> latest = new HashMap<>();
    open.stream()
        .filter(run -> !run.byHand())
        .forEach(run -> latest.merge(run.by(), run.job(), Math::max));
    Comparator<Head> byClaim =
        Comparator.comparing(Head::byHand)
            .thenComparing(run -> run.job() < latest.getOrDefault(run.by(), 0L))
            .thenComparing(Head::job, Comparator.reverseOrder());
    Set<Long> surplus = new HashSet<>();
    long room = TIMED + BY_HAND;
    for (Head run : open.stream().sorted(byClaim).toList()) {
      if (run.weight() > room) {
        surplus.add(run.id());
      } else {
        room -= run.weight();
      }
    }
    return surplus;
  }

  @Override
  public List<String> check(ProposedEdit edit) {
    if (edit.saved(Schedule.class).isEmpty() && edit.saved(DisplayEntry.class).isEmpty()) {
      return List.of();
    }
    Configuration after = edit.after();
    Instant now = edit.now();
    long needed = needed(after, now);
    if (needed > TIMED && needed > needed(edit.before(), now)) {
      Schedule largest =
          Collections.max(
              after.all(Schedule.class), Comparator.comparing(one -> needed(one, after, now)));
      throw new Problem(
          422,
          "the schedules' runs would be too many to follow: they count %d, and the limit is %d. The largest, %s, has %d; run it less often or on fewer displays, or pause or remove some"
              .formatted(needed, TIMED, largest.label(), needed(largest, after, now)));
    }
    return List.of();
  }

  private static long needed(Configuration config, Instant now) {
    return config.all(Schedule.class).stream().mapToLong(one -> needed(one, config, now)).sum();
  }

  /** An hour is about the longest that a run stays open once its schedule has run again. */
  private static long needed(Schedule schedule, Configuration config, Instant now) {
    boolean spent =
        schedule.when() instanceof When.Once once
            && once.at().isBefore(now.minus(Duration.ofDays(1)));
    int displays = Inventory.of(config).select(schedule.target()).size();
    return schedule.paused() || spent
        ? 0
        : schedule.when().timesPerHour() * weight(displays, schedule.steps().size());
  }
}
