package dev.ctouchfleet.bench;

import java.util.ArrayList;
import java.util.List;

/** Times in milliseconds, or ratios of them, in the order of their rounds. */
final class Samples {
  private final List<Double> values = new ArrayList<>();

  void add(long fromNanos, long toNanos) {
    values.add((toNanos - fromNanos) / 1e6);
  }

  void addMedianOf(Samples round) {
    values.add(round.median());
  }

  double median() {
    return percentile(50);
  }

  double percentile(int rank) {
    return values.stream().sorted().toList().get((int) Math.ceil(values.size() * rank / 100.0) - 1);
  }

  /** The median time, and its {@link #ratioTo} another. */
  String against(Samples base) {
    return "%.0f ms, %s".formatted(median(), ratioTo(base));
  }

  /**
   * The median and the quartiles of the ratios within each round, so that a machine whose speed
   * drifts treats both alike.
   */
  String ratioTo(Samples base) {
    Samples ratios = new Samples();
    for (int round = 0; round < values.size(); round++) {
      ratios.values.add(values.get(round) / base.values.get(round));
    }
    return "%.2f× (%.2f to %.2f)"
        .formatted(ratios.median(), ratios.percentile(25), ratios.percentile(75));
  }
}
