package dev.ctouchfleet.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Times in milliseconds. */
final class Samples {
  private final List<Double> millis = new ArrayList<>();

  synchronized void add(long fromNanos, long toNanos) {
    millis.add((toNanos - fromNanos) / 1e6);
  }

  double median() {
    return percentile(50);
  }

  synchronized double percentile(int rank) {
    Collections.sort(millis);
    return millis.get((int) Math.ceil(millis.size() * rank / 100.0) - 1);
  }

  /** The median, and its ratio to another. */
  String against(Samples base) {
    return "%.0f ms (%.2f×)".formatted(median(), median() / base.median());
  }
}
