package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.status.DrivenDisplays;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Spares the reconciler a look at every display while a hold only waits for its end. Only passes
 * use it, and those never overlap.
 */
final class Lulls {
  private static final Duration LONGEST = Duration.ofMinutes(1);

  /** A time in which a look would find nothing new, unless what it rested on changes. */
  private record Lull(List<?> basis, Instant from, Instant until) {
    boolean lasts(List<?> present, Instant now) {
      return !now.isBefore(from) && now.isBefore(until) && basis.equals(present);
    }
  }

  private final DrivenDisplays driven;
  private final Map<Long, Lull> ofRuns = new HashMap<>();
  private Optional<Lull> ofHolds = Optional.empty();

  Lulls(DrivenDisplays driven) {
    this.driven = driven;
  }

  /** What {@code search} finds, which can change only with the runs or at a hold's own times. */
  List<HoldStep> untracked(
      Goals goals, List<TrackedRun> open, Instant drivenSince, Supplier<List<HoldStep>> search) {
    Map<Long, Long> versions =
        open.stream().collect(Collectors.toMap(TrackedRun::id, TrackedRun::version));
    ofRuns.keySet().retainAll(versions.keySet());
    List<?> basis = basis(goals, List.of(versions, drivenSince));
    if (ofHolds.filter(lull -> lull.lasts(basis, goals.now())).isPresent()) {
      return List.of();
    }
    List<HoldStep> found = search.get();
    Stream<Instant> times =
        Holds.of(goals.config())
            .periods()
            .flatMap(one -> Stream.concat(Stream.of(one.from(), one.until()), one.wakes().stream()))
            .filter(goals.now()::isBefore);
    ofHolds = found.isEmpty() ? Optional.of(untilFirst(times, basis, goals)) : Optional.empty();
    return found;
  }

  /** For how long a run needs no review, unless a job has news for it. */
  Optional<Duration> restOf(TrackedRun run, Goals goals) {
    return Optional.ofNullable(ofRuns.get(run.id()))
        .filter(lull -> lull.lasts(basis(goals, run.version()), goals.now()))
        .map(lull -> Duration.between(goals.now(), lull.until()));
  }

  /** After a review without news. A run that is held back rests if no display's state matters. */
  void reviewed(TrackedRun run, Goals goals) {
    if (run.all().anyMatch(step -> step.mark() == Progress.Mark.HELD)
        && run.all().allMatch(step -> RunReview.ignoresState(step, goals.now()))) {
      Stream<Instant> releases = run.all().filter(step -> !step.isFinal()).map(Progress::opens);
      ofRuns.put(run.id(), untilFirst(releases, basis(goals, run.version()), goals));
    }
  }

  private List<?> basis(Goals goals, Object more) {
    return List.of(goals.config(), driven.ids().size(), more);
  }

  private static Lull untilFirst(Stream<Instant> times, List<?> basis, Goals goals) {
    Instant latest = goals.now().plus(LONGEST);
    return new Lull(
        basis, goals.now(), times.reduce(latest, BinaryOperator.minBy(Comparator.naturalOrder())));
  }
}
