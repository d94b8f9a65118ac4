package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import dev.ctouchfleet.server.platform.textfile.TextFile;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line of an .ics file, unfolded. Its name and its parameters' names are in upper case. A line
 * that is not {@code NAME:VALUE} has an empty name, and its whole text as its value.
 */
record IcsProperty(int line, String name, Map<String, String> parameters, String value) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_.-]++");
  private static final Pattern PARAMETER =
      Pattern.compile("; *+([A-Za-z0-9-]++)=((?:\"[^\"]*+\"|[^\";:]++){0,100}+)");

  /** Outlook leaves out the quotation marks around such a zone, although it holds a colon. */
  private static final Pattern BARE_ZONE =
      Pattern.compile("(?i);TZID=(\\((?:UTC|GMT)[+-][0-9]{2}:[0-9]{2}\\)[^;:]*)");

  private static final Pattern FOLD_IN_LETTER = Pattern.compile("(\r?\n[ \t])([\\x80-\\xbf]{1,3})");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([nN,;\\\\])");

  /** Lines are folded after 75 bytes, which may be inside a letter. This moves such a fold on. */
  static byte[] keepLettersWhole(byte[] file) {
    return FOLD_IN_LETTER
        .matcher(new String(file, StandardCharsets.ISO_8859_1))
        .replaceAll("$2$1")
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  static void read(String content, Consumer<IcsProperty> next) {
    StringBuilder unfolded = new StringBuilder();
    int first = 1;
    int number = 0;
    for (Iterator<String> lines = content.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      number++;
      if (!unfolded.isEmpty() && (line.startsWith(" ") || line.startsWith("\t"))) {
        unfolded.append(line, 1, line.length());
      } else if (!line.isBlank()) {
        next.accept(parse(first, unfolded.toString()));
        unfolded.setLength(0);
        unfolded.append(line.stripLeading());
        first = number;
      }
    }
    next.accept(parse(first, unfolded.toString()));
  }

  Optional<String> parameter(String parameter) {
    return Optional.ofNullable(parameters.get(parameter));
  }

  boolean is(String word) {
    return value.equalsIgnoreCase(word);
  }

  /** The value as one line of text. */
  String text() {
    String unescaped =
        ESCAPE
            .matcher(value)
            .replaceAll(escape -> escape.group(1).equalsIgnoreCase("n") ? " " : "$1");
    return TextFile.plain(unescaped).replaceAll("\\p{Cc}", " ");
  }

  FileFlaw flaw(String detail) {
    return new FileFlaw(line, name + ": " + detail);
  }

  private static IcsProperty parse(int line, String text) {
    Matcher part = NAME.matcher(text);
    if (!part.lookingAt()) {
      return new IcsProperty(line, "", Map.of(), text);
    }
    String name = part.group().toUpperCase(Locale.ROOT);
    Map<String, String> parameters = new HashMap<>();
    int at = part.end();
    while (part.usePattern(BARE_ZONE).region(at, text.length()).lookingAt()
        || part.usePattern(PARAMETER).lookingAt()) {
      boolean bare = part.groupCount() == 1;
      parameters.put(
          bare ? "TZID" : part.group(1).toUpperCase(Locale.ROOT),
          part.group(bare ? 1 : 2).replace("\"", "").strip());
      at = part.end();
    }
    String rest = text.substring(at).stripLeading();
    return rest.startsWith(":")
        ? new IcsProperty(line, name, parameters, TextFile.plain(rest.substring(1)))
        : new IcsProperty(line, "", Map.of(), text);
  }
}
