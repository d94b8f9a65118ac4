package dev.ctouchfleet.cli.client;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Days and hours of the week, between the API's form and the command line's. */
public final class WeekText {
  private static final List<String> DAYS = List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");
  private static final Pattern WINDOW =
      Pattern.compile("([A-Za-z][A-Za-z, -]*?)?\\s*(?:(\\d[\\d:]*)\\s*-\\s*(\\d[\\d:]*))?");

  private WeekText() {}

  /** Reads {@code mon-fri 08:00-16:00}, or either half. The server checks the parts. */
  public static ObjectNode window(String text) {
    Matcher form = WINDOW.matcher(text.strip());
    if (text.isBlank() || !form.matches()) {
      throw CommandFailure.wrongInput(
          "\"%s\" is not a window such as \"mon-fri 08:00-16:00\", 22:00-06:00 or sat,sun"
              .formatted(text));
    }
    List<String> days = Stream.ofNullable(form.group(1)).toList();
    return JsonTree.of("days", days, "from", form.group(2), "to", form.group(3));
  }

  public static String describe(JsonNode window) {
    String hours = text(window, "from") + "-" + text(window, "to");
    return days(window) + (hours.equals("00:00-00:00") ? "" : " " + hours);
  }

  /** The {@code days} of a node, as a range if they are one. */
  public static String days(JsonNode owner) {
    List<String> days = JsonTree.texts(owner, "days");
    if (days.equals(DAYS)) {
      return "daily";
    }
    return days.size() > 2 && Collections.indexOfSubList(DAYS, days) >= 0
        ? days.get(0) + "-" + days.get(days.size() - 1)
        : String.join(",", days);
  }
}
