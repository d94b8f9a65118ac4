package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.hold.HoldPeriod;
import dev.ctouchfleet.server.feature.hold.HoldSource;
import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A power-on or power-off that a hold or booking has begun to ask for, and that no run follows yet.
 */
record HoldStep(JobSource source, Step step, List<String> displays) {
  /** Each run takes memory for every display. Those that have to wait would ask for the same. */
  private static final int MOST_PER_DISPLAY = 16;

  private record Place(Origin origin, List<Step> steps, String display) {}

  private record Wish(HoldPeriod period, Step step, Instant askedAt) {
    /** A power-on is asked for once at its time; a power-off, for as long as it is held back. */
    boolean isFollowedBy(TrackedRun run, String display, Instant now) {
      List<Progress> progress = run.progressOf(display);
      if (progress.isEmpty() || !period.isOf(run.source()) || !run.steps().contains(step)) {
        return false;
      }
      return step.equals(Step.POWER_ON)
          ? run.due().equals(askedAt)
          : !progress.get(0).isFinal() || (!period.contains(now) && period.contains(run.due()));
    }
  }

  /** Whether any hold or booking sends steps of its own. */
  static boolean areUsed(Configuration config) {
    return Holds.of(config)
        .periods()
        .anyMatch(period -> period.thenOff() || !period.wakes().isEmpty());
  }

  /** Of the displays that this node drives, which it has done since {@code drivenSince}. */
  static List<HoldStep> untracked(
      Goals goals, List<TrackedRun> open, Predicate<String> isDriven, Instant drivenSince) {
    Map<String, List<TrackedRun>> byAsker = new HashMap<>();
    Map<Place, Integer> taken = new HashMap<>();
    for (TrackedRun run : open) {
      if (run.origin() != Origin.SCHEDULE) {
        byAsker.computeIfAbsent(run.by(), by -> new ArrayList<>()).add(run);
        for (String id : run.progress().keySet()) {
          taken.merge(new Place(run.origin(), run.steps(), id), 1, Integer::sum);
        }
      }
    }
    List<HoldStep> found = new ArrayList<>();
    for (HoldSource source : goals.config().having(HoldSource.class)) {
      List<TrackedRun> own = byAsker.getOrDefault(source.id(), List.of());
      for (Wish wish : wishes(source, goals, drivenSince)) {
        Origin origin = wish.period().origin();
        List<Step> steps = List.of(wish.step());
        List<String> displays = new ArrayList<>();
        for (DisplayEntry display : Inventory.of(goals.config()).select(source.target())) {
          String id = display.id();
          if (isDriven.test(id)
              && display.model().whyUnsupported(wish.step()).isEmpty()
              && own.stream().noneMatch(run -> wish.isFollowedBy(run, id, goals.now()))
              && taken.merge(new Place(origin, steps, id), 1, Integer::sum) <= MOST_PER_DISPLAY) {
            displays.add(id);
          }
        }
        if (!displays.isEmpty()) {
          found.add(new HoldStep(wish.period().source(wish.askedAt()), wish.step(), displays));
        }
      }
    }
    return found;
  }

  /** A period that ended while nobody drove its displays still has the window for its power-off. */
  private static List<Wish> wishes(HoldSource source, Goals goals, Instant drivenSince) {
    Instant now = goals.now();
    Predicate<Instant> isFresh =
        time -> !now.isBefore(time) && now.isBefore(time.plus(Goals.USUAL_WINDOW));
    List<Wish> wishes = new ArrayList<>();
    for (HoldPeriod period : Holds.of(goals.config()).periods(source)) {
      Instant end = period.until();
      boolean missed =
          isFresh.test(end)
              && !end.isAfter(drivenSince)
              && end.isAfter(goals.config().savedAt(source));
      if (period.thenOff() && (period.contains(now) || missed)) {
        wishes.add(new Wish(period, Step.POWER_OFF, missed ? end.minusMillis(1) : now));
      }
      period.wakes().stream()
          .filter(wake -> period.contains(now) && isFresh.test(wake))
          .forEach(wake -> wishes.add(new Wish(period, Step.POWER_ON, wake)));
    }
    return wishes;
  }
}
