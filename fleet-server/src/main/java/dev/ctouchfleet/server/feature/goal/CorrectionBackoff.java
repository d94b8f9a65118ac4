package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.server.feature.policy.Policy;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** When each setting of each display may next be corrected. Thread-safe. */
final class CorrectionBackoff {
  private static final Duration FIRST_BACKOFF = Duration.ofSeconds(15);
  private static final Duration LONGEST_BACKOFF = Duration.ofHours(1);

  /** After so many failures, or corrections that were undone within a minute, it is not holding. */
  private static final int FAILURES = 3;

  private static final int RELAPSES = 10;
  private static final Duration RELAPSE_TIME = Duration.ofMinutes(1);

  /** One setting of one display. */
  record Knob(String display, Setting setting) {}

  private record Entry(
      Policy policy, Instant startedAt, Instant notBefore, int failures, int relapses) {
    boolean isFailing() {
      return failures >= FAILURES || relapses >= RELAPSES;
    }
  }

  private final Map<Knob, Entry> entries = new HashMap<>();

  /** Books a correction, unless one is under way or it is backing off. */
  synchronized boolean begin(Knob knob, Policy policy, Instant now) {
    Entry last = entries.get(knob);
    int failures = 0;
    int relapses = 0;
    if (last != null && last.policy().equals(policy) && !now.isBefore(last.startedAt())) {
      if (now.isBefore(last.notBefore())) {
        return false;
      }
      failures = last.failures();
      relapses = now.isBefore(last.notBefore().plus(RELAPSE_TIME)) ? last.relapses() + 1 : 0;
    }
    entries.put(knob, new Entry(policy, now, now.plus(LONGEST_BACKOFF), failures, relapses));
    return true;
  }

  /**
   * A display that is turned up again and again is corrected every time: only refusals back off.
   */
  synchronized void end(Knob knob, boolean worked, Instant now) {
    entries.computeIfPresent(
        knob,
        (same, last) -> {
          int failures = worked ? 0 : last.failures() + 1;
          long doubled = FIRST_BACKOFF.toSeconds() << Math.min(last.failures(), 12);
          long rest = worked ? 0 : Math.min(LONGEST_BACKOFF.toSeconds(), doubled);
          return new Entry(
              last.policy(), last.startedAt(), now.plusSeconds(rest), failures, last.relapses());
        });
  }

  /** The job could not be stored, or its step was kept back: no fault of the display's. */
  synchronized void putOff(Knob knob, Instant now) {
    entries.computeIfPresent(
        knob,
        (same, last) ->
            new Entry(
                last.policy(), last.startedAt(), now.plus(FIRST_BACKOFF), last.failures(), 0));
  }

  /** Whether the last correction was begun within {@code time}. */
  synchronized boolean begunWithin(Knob knob, Duration time, Instant now) {
    Entry last = entries.get(knob);
    return last != null
        && now.isBefore(last.startedAt().plus(time))
        && !now.isBefore(last.startedAt());
  }

  /**
   * Drops what no longer matters: the policy is gone, or the display has kept to it for a while.
   */
  synchronized void settle(List<Policy> policies, Set<Knob> broken, Duration memory, Instant now) {
    entries
        .entrySet()
        .removeIf(
            entry ->
                !policies.contains(entry.getValue().policy())
                    || (!broken.contains(entry.getKey())
                        && now.isAfter(entry.getValue().startedAt().plus(memory))));
  }

  /** For each policy that will not hold, the displays concerned. */
  synchronized Map<String, Set<String>> failing() {
    Map<String, Set<String>> failing = new TreeMap<>();
    entries.forEach(
        (knob, entry) -> {
          if (entry.isFailing()) {
            failing.computeIfAbsent(entry.policy().id(), id -> new TreeSet<>()).add(knob.display());
          }
        });
    return failing;
  }
}
