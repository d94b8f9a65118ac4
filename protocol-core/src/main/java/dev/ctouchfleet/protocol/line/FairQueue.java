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

  /** The entry that {@link #take} would return. */
  T peek() {
    return entries.get(next());
  }

  T take() {
    int best = next();
    if (best == 0) {
      bestRankOfStreak = Integer.MAX_VALUE;
      return entries.remove(0);
    }
    int bestRank = rank.applyAsInt(entries.get(best));
    passedOver = bestRank < bestRankOfStreak ? 1 : passedOver + 1;
    bestRankOfStreak = Math.min(bestRank, bestRankOfStreak);
    return entries.remove(best);
  }

  private int next() {
    int best = mostUrgent();
    return best == 0 || isOverdue(rank.applyAsInt(entries.get(best))) ? 0 : best;
  }

  /** A person who has just arrived does not pay for a streak that lower ranks ran up. */
  private boolean isOverdue(int bestRank) {
    return bestRank >= bestRankOfStreak && passedOver >= PATIENCE;
  }

  private int mostUrgent() {
    int best = 0;
    for (int i = 1; i < entries.size(); i++) {
      if (rank.applyAsInt(entries.get(i)) < rank.applyAsInt(entries.get(best))) {
        best = i;
      }
    }
    return best;
  }
}
