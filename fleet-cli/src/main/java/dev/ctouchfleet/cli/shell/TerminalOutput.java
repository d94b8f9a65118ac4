package dev.ctouchfleet.cli.shell;

import java.io.PrintStream;
import java.util.HexFormat;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;

/**
 * Standard output or error. Whatever is written is text: characters that a terminal would obey are
 * spelt out, in the way that JSON also reads.
 */
public final class TerminalOutput {
  private static final Pattern OBEYED =
      Pattern.compile("[\\x00-\\x1f\\x7f-\\x9f\\x{2028}-\\x{202e}\\x{2066}-\\x{2069}]");

  private final PrintStream stream;
  private final boolean terminal;
  private final boolean coloured;
  private final IntSupplier columns;

  /** {@code columns} gives the width of a terminal, or 0 if that is not known. */
  public TerminalOutput(
      PrintStream stream, boolean terminal, boolean coloured, IntSupplier columns) {
    this.columns = columns;
    this.stream = stream;
    this.terminal = terminal;
    this.coloured = coloured;
  }

  public boolean isTerminal() {
    return terminal;
  }

  public boolean isColoured() {
    return coloured;
  }

  public void line(String text) {
    line(Colour.PLAIN, text);
  }

  public void line(Colour colour, String text) {
    stream.println(paint(colour, clean(text)));
  }

  /** For bytes that are not to be read as lines, and for text of our own. */
  public PrintStream stream() {
    return stream;
  }

  /** Whether nobody reads any more, as after {@code | head}. */
  public boolean isGone() {
    return stream.checkError();
  }

  /** How long a line may be. A pipe or a file takes any length. */
  int width() {
    int width = terminal ? columns.getAsInt() : 0;
    return width > 0 ? width : Integer.MAX_VALUE;
  }

  String paint(Colour colour, String cleanText) {
    return coloured ? colour.paint(cleanText) : cleanText;
  }

  static String clean(String text) {
    return isPlain(text)
        ? text
        : OBEYED
            .matcher(text)
            .replaceAll(found -> "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
  }

  /** Whether it is printable ASCII, as nearly every cell of a large table is. */
  static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }
}
