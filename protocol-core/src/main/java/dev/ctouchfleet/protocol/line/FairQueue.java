package dev.ctouchfleet.protocol.line;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * Serves the lowest rank first and equal ranks in order of arrival. So that nothing starves, the
 * oldest entry is served after it has been passed over {@value #PATIENCE} times in a row. Ranks may
 * change while entries wait.
 */
final class FairQueue<T> {
  private static final int PATIENCE = 32;

  private final List<T> entries = new ArrayList<>(2);
  private final ToIntFunction<T> rank;
  private int passedOver;
  private int bestRankOfStreak = Integer.MAX_VALUE;

  FairQueue(ToIntFunction<T> rank) {
    this.rank = rank;
  }

  void add(T entry) {
    entries.add(entry);
  }

  boolean remove(T entry) {
    return entries.remove(entry);
  }

  /** A live view, oldest first. */
  List<T> entries() {
    return entries;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  T take() {
    int best = 0;
    int bestRank = rank.applyAsInt(entries.get(0));
    for (int i = 1; i < entries.size(); i++) {
      int candidate = rank.applyAsInt(entries.get(i));
      if (candidate < bestRank) {
        best = i;
        bestRank = candidate;
      }
    }
    // A person who has just arrived does not pay for a streak that polls ran up.
    if (bestRank < bestRankOfStreak) {
      bestRankOfStreak = bestRank;
      passedOver = 0;
    }
    if (best == 0 || ++passedOver > PATIENCE) {
      bestRankOfStreak = Integer.MAX_VALUE;
      best = 0;
    }
    return entries.remove(best);
  }
}
