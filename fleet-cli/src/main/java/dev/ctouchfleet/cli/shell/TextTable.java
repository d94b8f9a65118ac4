package dev.ctouchfleet.cli.shell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Aligned columns. A column that is empty in every row is left out, and rows that start with a name
 * are sorted by it. On a terminal that is too narrow, cells wrap, and the columns for which there
 * is still no room go beneath their row.
 */
public final class TextTable {
  private static final Set<String> COLOURED = Set.of("STATUS", "OUTCOME", "STATE", "ACTION");
  private static final Set<String> NAMES = Set.of("ID", "NAME", "DISPLAY", "GROUP", "SITE");
  private static final String INDENT = "  ";

  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<List<String>> totals = new ArrayList<>();
  private boolean sorted;

  public TextTable(String... headings) {
    this.headings = List.of(headings);
    this.sorted = NAMES.contains(headings[0]);
  }

  /** For rows whose order means something, such as newest first. */
  public TextTable unsorted() {
    sorted = false;
    return this;
  }

  public TextTable row(Object... cells) {
    rows.add(clean(cells));
    return this;
  }

  /** A row that stays below the others. */
  public TextTable total(Object... cells) {
    totals.add(clean(cells));
    return this;
  }

  public void print(TerminalOutput screen) {
    if (sorted) {
      rows.sort(Comparator.comparing(row -> row.get(0), NaturalOrder::compare));
    }
    List<List<String>> body = Stream.concat(rows.stream(), totals.stream()).toList();
    int[] used =
        IntStream.range(0, headings.size())
            .filter(column -> body.stream().anyMatch(row -> !row.get(column).isEmpty()))
            .toArray();
    if (used.length > 0) {
      new Printout(screen, pick(headings, used), body.stream().map(row -> pick(row, used)).toList())
          .print();
    }
  }

  /** Prints it, or says on standard error that there is nothing. */
  public void print(Terminal terminal, String ifEmpty) {
    if (rows.isEmpty()) {
      terminal.err().line(ifEmpty);
    } else {
      print(terminal.out());
    }
  }

  private static List<String> clean(Object... cells) {
    return Stream.of(cells).map(cell -> TerminalOutput.clean(cell.toString())).toList();
  }

  private static List<String> pick(List<String> cells, int[] columns) {
    return IntStream.of(columns).mapToObj(cells::get).toList();
  }

  private static final class Printout {
    private final StringBuilder text = new StringBuilder();
    private final TerminalOutput screen;
    private final List<String> headings;
    private final List<List<String>> body;
    private final int room;
    private final int[] widths;

    Printout(TerminalOutput screen, List<String> headings, List<List<String>> body) {
      this.screen = screen;
      this.headings = headings;
      this.body = body;
      this.room = screen.width();
      this.widths =
          ColumnWidths.fit(
              IntStream.range(0, headings.size()).mapToObj(this::column).toList(), room);
    }

    void print() {
      appendColumns(headings);
      for (List<String> row : body) {
        appendColumns(row);
        appendBeneath(row);
      }
      screen.stream().print(text);
      screen.stream().flush();
    }

    private List<String> column(int index) {
      return Stream.concat(Stream.of(headings), body.stream()).map(row -> row.get(index)).toList();
    }

    private void appendColumns(List<String> row) {
      List<List<String>> wrapped =
          IntStream.range(0, widths.length)
              .mapToObj(column -> Phrases.wrap(row.get(column), widths[column]))
              .toList();
      int height = wrapped.stream().mapToInt(List::size).max().orElse(0);
      for (int line = 0; line < height; line++) {
        int gap = 0;
        for (int column = 0; column < widths.length; column++) {
          String part = line < wrapped.get(column).size() ? wrapped.get(column).get(line) : "";
          if (!part.isEmpty()) {
            text.append(" ".repeat(gap))
                .append(screen.paint(colour(column, row.get(column)), part));
            gap = 0;
          }
          gap += widths[column] - Phrases.width(part) + ColumnWidths.GAP;
        }
        text.append(System.lineSeparator());
      }
    }

    private void appendBeneath(List<String> row) {
      String rest =
          IntStream.range(widths.length, row.size())
              .filter(column -> !row.get(column).isEmpty())
              .mapToObj(column -> label(column) + row.get(column))
              .collect(Collectors.joining("; "));
      Phrases.wrap(rest, room - INDENT.length())
          .forEach(line -> text.append(INDENT).append(line).append(System.lineSeparator()));
    }

    private String label(int column) {
      String heading = headings.get(column);
      return heading.isEmpty() ? "" : heading.toLowerCase(Locale.ROOT) + ": ";
    }

    private Colour colour(int column, String cell) {
      String heading = headings.get(column);
      return cell.equals(heading)
          ? Colour.HEADING
          : COLOURED.contains(heading) ? Colour.of(cell) : Colour.PLAIN;
    }
  }
}
