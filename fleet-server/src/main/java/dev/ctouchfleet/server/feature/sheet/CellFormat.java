package dev.ctouchfleet.server.feature.sheet;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shows a value as a spreadsheet's number format does, in English. */
final class CellFormat {
  /** Those that a workbook names by number alone. The short date depends on who opens it. */
  static final Map<String, String> BUILT_IN =
      Stream.of(
              "1=0|2=0.00|3=#,##0|4=#,##0.00|9=0%|10=0.00%|11=0.00E+00|12=# ?/?|13=# ??/??|14=yyyy-mm-dd|15=d-mmm-yy|16=d-mmm|17=mmm-yy|18=h:mm AM/PM|19=h:mm:ss AM/PM|20=h:mm|21=h:mm:ss|22=yyyy-mm-dd h:mm|37=#,##0|38=#,##0|39=#,##0.00|40=#,##0.00|45=mm:ss|46=[h]:mm:ss|47=mm:ss.0|48=0.0E+0"
                  .split("\\|"))
          .map(entry -> entry.split("=", 2))
          .collect(Collectors.toUnmodifiableMap(entry -> entry[0], entry -> entry[1]));

  private static final int LONGEST = 255;
  private static final int MOST_DIVISOR_DIGITS = 3;
  private static final int LAST_DAY = 2_958_465;
  private static final MathContext SHOWN_DIGITS = new MathContext(15);
  private static final Pattern TOKEN =
      Pattern.compile("(?is)\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|general|am/pm|e[+-]0+|y+|m+|d+|h+|s+|.");
  private static final Pattern CONDITION =
      Pattern.compile("\\[([<>=]{1,2})(-?[0-9]+(?:\\.[0-9]+)?)]");

  static final CellFormat GENERAL = new CellFormat("General");

  private final List<List<String>> sections = new ArrayList<>();

  CellFormat(String code) {
    sections.add(new ArrayList<>());
    for (MatchResult token :
        TOKEN
            .matcher(code.isEmpty() || code.length() > LONGEST ? "General" : code)
            .results()
            .toList()) {
      if (token.group().equals(";")) {
        sections.add(new ArrayList<>());
      } else {
        sections.get(sections.size() - 1).add(token.group());
      }
    }
  }

  /** Without a format: the 15 digits that Excel keeps. */
  static String plain(double value) {
    BigDecimal number = BigDecimal.valueOf(value).round(SHOWN_DIGITS).stripTrailingZeros();
    return Math.abs(number.scale()) < 30 ? number.toPlainString() : number.toString();
  }

  boolean isDate() {
    return TimeFormat.isOne(sections.get(0));
  }

  String show(String text) {
    List<String> last = sections.get(sections.size() - 1);
    return last.contains("@") && !text.isEmpty()
        ? join(last, token -> token.equals("@") ? text : literal(token))
        : text;
  }

  /** {@code dayZero} is the day from which the workbook counts its dates. */
  String show(double value, LocalDate dayZero) {
    List<String> tokens = section(value);
    if (TimeFormat.isOne(tokens)) {
      return value < 0 || value > LAST_DAY
          ? plain(value)
          : new TimeFormat(tokens).show(value, dayZero);
    }
    String sign = value < 0 && sections.size() == 1 ? "-" : "";
    double size = Math.abs(value);
    if (tokens.stream().noneMatch(CellFormat::isDigit)) {
      return sign
          + join(tokens, token -> token.matches("(?i)general|@") ? plain(size) : literal(token));
    }
    int bar = tokens.indexOf("/");
    boolean isFraction =
        bar > 0
            && bar < tokens.size() - 1
            && isDigit(tokens.get(bar - 1))
            && isFigure(tokens.get(bar + 1));
    return sign + (isFraction ? fraction(tokens, bar, size) : number(tokens, size));
  }

  /** By its condition, or else for positive, negative and zero in turn. */
  private List<String> section(double value) {
    if (sections.get(0).stream().anyMatch(CONDITION.asMatchPredicate())) {
      return sections.stream()
          .filter(tokens -> tokens.stream().allMatch(token -> holds(token, value)))
          .findFirst()
          .orElse(List.of("General"));
    }
    int wanted = value < 0 ? 1 : value == 0 ? 2 : 0;
    return sections.get(wanted < sections.size() ? wanted : 0);
  }

  private static boolean holds(String token, double value) {
    Matcher condition = CONDITION.matcher(token);
    if (!condition.matches()) {
      return true;
    }
    double bound = Double.parseDouble(condition.group(2));
    return condition.group(1).contains(value < bound ? "<" : value > bound ? ">" : "=");
  }

  private static String number(List<String> tokens, double value) {
    int point = tokens.contains(".") ? tokens.indexOf(".") : tokens.size();
    List<String> whole = tokens.subList(0, point);
    List<String> fraction = tokens.subList(point, tokens.size());
    int decimals = (int) fraction.stream().filter(CellFormat::isDigit).count();
    if (tokens.stream().anyMatch(token -> token.matches("(?i)e[+-]0+"))) {
      return String.format(Locale.ROOT, "%." + decimals + "E", value);
    }
    String[] digits =
        (BigDecimal.valueOf(value)
                    .round(SHOWN_DIGITS)
                    .movePointRight(tokens.contains("%") ? 2 : 0)
                    .movePointLeft(3 * thousands(tokens))
                    .setScale(decimals, RoundingMode.HALF_UP)
                    .toPlainString()
                + ".")
            .split("\\.", -1);
    String integer = digits[0].replaceFirst("^0", "");
    if (String.join("", whole).matches(".*[0#?],[0#?].*")) {
      integer = integer.replaceAll("(?<=.)(?=(...)+$)", ",");
    }
    return fillFromTheRight(whole, integer)
        + fillFromTheLeft(fraction, digits[1].replaceFirst("0+$", ""));
  }

  /** Each comma after the last place for a digit divides by a thousand. */
  private static int thousands(List<String> tokens) {
    int last =
        IntStream.range(0, tokens.size()).filter(i -> isDigit(tokens.get(i))).max().orElse(-1);
    return (int) tokens.stream().skip(last + 1L).takeWhile(","::equals).count();
  }

  /** The first place for a digit takes all that are left over. */
  private static String fillFromTheRight(List<String> tokens, String digits) {
    int first =
        IntStream.range(0, tokens.size())
            .filter(i -> isDigit(tokens.get(i)))
            .findFirst()
            .orElse(-1);
    StringBuilder shown = new StringBuilder(first < 0 ? digits : "");
    int left = digits.length();
    for (int i = tokens.size() - 1; i >= 0; i--) {
      String token = tokens.get(i);
      if (!isDigit(token)) {
        shown.insert(0, token.equals(",") ? "" : literal(token));
      } else if (left > 0) {
        shown.insert(0, digits.substring(i == first ? 0 : left - 1, left));
        left--;
      } else if (token.equals("0")) {
        shown.insert(0, '0');
      }
    }
    return shown.toString();
  }

  private static String fillFromTheLeft(List<String> tokens, String digits) {
    StringBuilder shown = new StringBuilder();
    int next = 0;
    for (String token : tokens) {
      if (!isDigit(token)) {
        shown.append(token.equals(",") ? "" : literal(token));
      } else if (next < digits.length()) {
        shown.append(digits.charAt(next++));
      } else if (token.equals("0")) {
        shown.append('0');
      }
    }
    return shown.toString();
  }

  /** Such as "1 1/2". Where the format has no place for whole numbers, that is "3/2". */
  private static String fraction(List<String> tokens, int bar, double value) {
    int from = bar;
    while (from > 0 && isDigit(tokens.get(from - 1))) {
      from--;
    }
    int to = bar + 1;
    while (to < tokens.size() && isFigure(tokens.get(to))) {
      to++;
    }
    List<String> before = tokens.subList(0, from);
    boolean isMixed = before.stream().anyMatch(CellFormat::isDigit);
    long divisor = divisor(String.join("", tokens.subList(bar + 1, to)), value);
    long parts = Math.round(value * divisor);
    long whole = isMixed ? parts / divisor : 0;
    long rest = parts - whole * divisor;
    String lead =
        fillFromTheRight(before, whole > 0 || (isMixed && rest == 0) ? Long.toString(whole) : "");
    return (lead
            + (isMixed && rest == 0 ? "" : rest + "/" + divisor)
            + join(tokens.subList(to, tokens.size()), CellFormat::literal))
        .strip();
  }

  /** The one that is given, or else the best that has no more digits than there are places. */
  private static long divisor(String places, double value) {
    if (places.matches("[1-9][0-9]{0,8}")) {
      return Long.parseLong(places);
    }
    long best = 1;
    for (long next = 2;
        next < Math.pow(10, Math.min(places.length(), MOST_DIVISOR_DIGITS));
        next++) {
      if (error(value, next) < error(value, best) - 1e-12) {
        best = next;
      }
    }
    return best;
  }

  private static double error(double value, long divisor) {
    return Math.abs(value - Math.rint(value * divisor) / divisor);
  }

  static String literal(String token) {
    if (token.length() == 1) {
      return token;
    }
    return switch (token.charAt(0)) {
      case '"' -> token.substring(1, token.length() - 1);
      case '\\' -> token.substring(1);
      case '_', '*' -> "";
      case '[' -> token.startsWith("[$") ? token.replaceAll("^\\[\\$|(-.*)?]$", "") : "";
      default -> token;
    };
  }

  private static boolean isFigure(String token) {
    return token.matches("[0-9#?]");
  }

  private static boolean isDigit(String token) {
    return token.equals("0") || token.equals("#") || token.equals("?");
  }

  private static String join(List<String> tokens, UnaryOperator<String> show) {
    return tokens.stream().map(show).collect(Collectors.joining());
  }
}
