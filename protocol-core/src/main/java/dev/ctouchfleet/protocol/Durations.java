package dev.ctouchfleet.protocol;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as people write them: {@code 500ms}, {@code 10s}, {@code 1h30m}, {@code 90d}. */
@Internal
public final class Durations {
  private static final Pattern PART = Pattern.compile("(\\d{1,9})\\s*(ms|s|m|h|d)\\s*");
  private static final List<Map.Entry<String, Long>> MILLIS =
      List.of(
          Map.entry("d", 86_400_000L),
          Map.entry("h", 3_600_000L),
          Map.entry("m", 60_000L),
          Map.entry("s", 1_000L),
          Map.entry("ms", 1L));

  private Durations() {}

  public static Duration parse(String text) {
    String rest = text.strip().toLowerCase(Locale.ROOT);
    Duration sum = Duration.ZERO;
    Matcher part = PART.matcher(rest);
    int end = 0;
    for (var unit : MILLIS) {
      if (part.region(end, rest.length()).lookingAt() && part.group(2).equals(unit.getKey())) {
        sum = sum.plusMillis(Long.parseLong(part.group(1)) * unit.getValue());
        end = part.end();
      }
    }
    if (end == 0 || end < rest.length()) {
      throw new InvalidInputException(
          "\"%s\" is not a duration; write it like 500ms, 10s, 15m, 1h30m or 7d".formatted(text));
    }
    return sum;
  }

  public static String format(Duration duration) {
    StringBuilder text = new StringBuilder();
    long rest = duration.toMillis();
    for (var unit : MILLIS) {
      if (rest >= unit.getValue()) {
        text.append(rest / unit.getValue()).append(unit.getKey());
        rest %= unit.getValue();
      }
    }
    return text.isEmpty() ? "0s" : text.toString();
  }
}
