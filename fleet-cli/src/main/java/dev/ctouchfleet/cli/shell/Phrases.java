package dev.ctouchfleet.cli.shell;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Counts and lists in running text. */
public final class Phrases {
  private Phrases() {}

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  public static String join(Collection<?> items) {
    return items.stream().map(String::valueOf).collect(Collectors.joining(", "));
  }

  /** The first few, and how many more there are. */
  public static String some(List<String> items, int most) {
    return items.size() <= most
        ? join(items)
        : join(items.subList(0, most)) + " and " + (items.size() - most) + " more";
  }

  public static String change(String field, String from, String to) {
    return "%s: %s -> %s"
        .formatted(field, from.isEmpty() ? "(none)" : from, to.isEmpty() ? "(none)" : to);
  }

  /** Breaks text at spaces. */
  public static List<String> wrap(String text, int width) {
    return Pattern.compile("(.{1," + width + "}|\\S+)(?: +|$)")
        .matcher(text)
        .results()
        .map(line -> line.group(1))
        .toList();
  }

  /** The words that lie within a slip or two of one that was typed, nearest first. */
  public static List<String> near(String typed, Collection<String> words) {
    String word = typed.toLowerCase(Locale.ROOT);
    int slips = word.length() < 6 ? 1 : 2;
    return words.stream()
        .filter(
            other ->
                distance(word, other) <= slips || (word.length() > 2 && other.startsWith(word)))
        .sorted(Comparator.comparingInt(other -> distance(word, other)))
        .limit(3)
        .toList();
  }

  /** Edit distance, in which swapping two neighbours is one slip. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
