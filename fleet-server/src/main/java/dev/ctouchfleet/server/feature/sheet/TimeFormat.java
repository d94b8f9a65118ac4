package dev.ctouchfleet.server.feature.sheet;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A section of a {@link CellFormat} that shows a date, a time of day or an elapsed time. */
final class TimeFormat {
  private static final Pattern PART = Pattern.compile("(?i)\\[?([ymdhs])\\1*]?");
  private static final int MOST_DECIMALS = 3;

  private final List<String> tokens;

  /** For each token the letter of its part, a zero for a decimal of the seconds, or a space. */
  private final String kinds;

  TimeFormat(List<String> tokens) {
    this.tokens = tokens;
    StringBuilder letters = new StringBuilder();
    for (String token : tokens) {
      Matcher part = PART.matcher(token);
      boolean isDecimal = token.equals("0") && letters.toString().matches(".*s 0{0,2}");
      letters.append(
          part.matches() ? part.group(1).toLowerCase(Locale.ROOT) : isDecimal ? "0" : " ");
    }
    kinds = letters.toString();
  }

  static boolean isOne(List<String> tokens) {
    return tokens.stream().anyMatch(PART.asMatchPredicate());
  }

  String show(double days, LocalDate dayZero) {
    int decimals = (int) kinds.chars().filter(kind -> kind == '0').limit(MOST_DECIMALS).count();
    long step = (long) Math.pow(10, MOST_DECIMALS - decimals);
    Duration elapsed = Duration.ofMillis(Math.round(days * 86_400_000 / step) * step);
    LocalDateTime time = dayZero.atStartOfDay().plus(elapsed);
    return IntStream.range(0, tokens.size())
        .mapToObj(i -> show(i, elapsed, time))
        .collect(Collectors.joining());
  }

  private String show(int index, Duration elapsed, LocalDateTime time) {
    String token = tokens.get(index);
    char kind = kinds.charAt(index);
    if (kind == '0') {
      int place = index - kinds.lastIndexOf(' ', index);
      return Long.toString(elapsed.toMillis() / (long) Math.pow(10, MOST_DECIMALS - place) % 10);
    } else if (kind != ' ' && token.startsWith("[")) {
      long total =
          kind == 'h' ? elapsed.toHours() : kind == 'm' ? elapsed.toMinutes() : elapsed.toSeconds();
      return String.format(Locale.ROOT, token.length() > "[h]".length() ? "%02d" : "%d", total);
    }
    String pattern = pattern(index);
    return pattern.isEmpty()
        ? CellFormat.literal(token)
        : DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
  }

  private String pattern(int index) {
    String token = tokens.get(index);
    int width = Math.min(token.length(), 4);
    boolean twelveHours = tokens.stream().anyMatch("am/pm"::equalsIgnoreCase);
    boolean minutes =
        kinds.substring(0, index).matches(".*h *") || kinds.substring(index + 1).matches(" *s.*");
    return switch (kinds.charAt(index)) {
      case 'y' -> width > 2 ? "yyyy" : "yy";
      case 'm' -> (minutes && width <= 2 ? "m" : "M").repeat(width);
      case 'd' -> (width > 2 ? "E" : "d").repeat(width);
      case 'h' -> (twelveHours ? "h" : "H").repeat(Math.min(width, 2));
      case 's' -> "s".repeat(Math.min(width, 2));
      default -> token.equalsIgnoreCase("am/pm") ? "a" : "";
    };
  }
}
