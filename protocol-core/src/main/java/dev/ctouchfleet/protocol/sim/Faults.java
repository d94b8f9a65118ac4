package dev.ctouchfleet.protocol.sim;

import dev.ctouchfleet.protocol.InvalidInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides which fault strikes next on one line, and counts those that did. Thread-safe. */
public final class Faults {
  private final List<Fault> scripted = new ArrayList<>(0);
  private final Map<Fault, Long> struck = new EnumMap<>(Fault.class);
  private List<Fault> random = List.of();
  private Random dice = new Random(0);
  private double rate;

  Faults() {}

  /** Has each fault strike once, in this order, at the next occasions that suit it. */
  public synchronized void once(Fault... faults) {
    scripted.addAll(List.of(faults));
  }

  /**
   * Has one of {@code faults} strike that share of all occasions, from 0 to 1, in place of any
   * earlier rate. The same seed and the same requests give the same faults.
   */
  public synchronized void atRate(double share, long seed, Collection<Fault> faults) {
    if (!(share >= 0 && share <= 1)) {
      throw new InvalidInputException("the fault rate must be from 0 to 1, not " + share);
    }
    rate = share;
    // Lines are often seeded 1, 2, 3, and Random's first draws for such seeds are nearly equal.
    dice = new Random(new SplittableRandom(seed).nextLong());
    random = faults.stream().distinct().sorted().toList();
  }

  /** How often each fault has struck. */
  public synchronized Map<Fault, Long> struck() {
    return new EnumMap<>(struck);
  }

  synchronized @Nullable Fault draw(Predicate<Fault> suits) {
    Fault fault = null;
    if (!scripted.isEmpty() && suits.test(scripted.get(0))) {
      fault = scripted.remove(0);
    } else if (dice.nextDouble() < rate) {
      List<Fault> suitable = random.stream().filter(suits).toList();
      fault = suitable.isEmpty() ? null : suitable.get(dice.nextInt(suitable.size()));
    }
    if (fault != null) {
      struck.merge(fault, 1L, Long::sum);
    }
    return fault;
  }
}
