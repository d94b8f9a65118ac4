package dev.ctouchfleet.server.feature.sheet;

import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.textfile.TextFile;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Between a display's fields and the cells of a spreadsheet. */
public final class DisplayCells {
  /** Stands for a formula whose result was not saved. */
  static final String NO_RESULT = "#NO-RESULT!";

  private static final int LONGEST = 4_000;
  private static final Pattern FORMULA_ERROR =
      Pattern.compile("#(N/A|NAME\\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|NO-RESULT)!)");

  /** Fewer words than stand for no address: a set ID that is wrongly 1 reaches another display. */
  private static final Pattern NOTHING =
      Pattern.compile(
          "(?i)[-–—?]*|n/a|n\\.a\\.?|n\\.?v\\.?t\\.?|k\\. ?a\\.?|none|geen|keine?|aucune?|unknown");

  private static final Pattern GROUP_SEPARATOR = Pattern.compile("[,;|\\v]");
  private static final Pattern SERIAL_PORT = Pattern.compile("(?i)(/dev/|COM[0-9]+(\\?|$)).*");
  private static final Pattern HEX = Pattern.compile("(?i)0x(\\p{XDigit}{1,4})");

  /** Three zeros after a mark may be a thousand, so they are no fraction. */
  private static final Pattern WHOLE =
      Pattern.compile("(?i)([0-9]{1,9})([.,]0{1,2})?( ?w(atts?)?)?");

  private static final Pattern SCIENTIFIC = Pattern.compile("(?i)[0-9]([.,][0-9]+)?E\\+[0-9]{1,2}");

  private final ModelNames models;

  public DisplayCells(Models models) {
    this.models = new ModelNames(models);
  }

  /** The cell for a field. */
  static String write(JsonNode field) {
    return field.isArray()
        ? field.valueStream().map(JsonNode::asString).collect(Collectors.joining("; "))
        : field.asString("");
  }

  /** The field for a cell, or a JSON null for an empty one. Its range is the display's to check. */
  public JsonNode read(DisplayColumn column, String cell) {
    if (cell.length() > LONGEST) {
      throw new InvalidInputException("is longer than %d characters".formatted(LONGEST));
    }
    String text = TextFile.plain(cell);
    if (column == DisplayColumn.MAC) {
      AddressCells.checkMac(text);
    }
    if (FORMULA_ERROR.matcher(text).matches()) {
      throw new InvalidInputException(
          "holds a formula without a usable result (%s); mend it in the spreadsheet and save again"
              .formatted(text));
    }
    if (column == DisplayColumn.GROUPS) {
      return Json.texts(
          GROUP_SEPARATOR
              .splitAsStream(cell)
              .map(TextFile::plain)
              .filter(group -> !isNothing(group))
              .toList());
    }
    String value =
        switch (column) {
          case MODEL -> text.isEmpty() ? "" : models.idOf(text);
          case ADDRESS ->
              SERIAL_PORT.matcher(text).matches() ? "serial:" + text : AddressCells.checkHost(text);
          case MAC -> orNothing(text).replaceFirst("^0[xX]", "");
          case WAKE_ADDRESS -> AddressCells.checkHost(orNothing(text));
          case SET_ID, WATTS, PORT ->
              isNothing(text) || text.equalsIgnoreCase("NA") ? "" : number(text);
          default -> textOf(text);
        };
    return value.isEmpty() ? Json.object().nullNode() : Json.object().stringNode(value);
  }

  /** A cell's text, which is empty if it only says that there is nothing, as "-" and "n/a" do. */
  static String textOf(String cell) {
    String text = TextFile.plain(cell);
    return isNothing(text) ? "" : text;
  }

  private static boolean isNothing(String text) {
    return NOTHING.matcher(text).matches();
  }

  /** Whole numbers in plain digits; anything else as it is. */
  private static String number(String text) {
    if (SCIENTIFIC.matcher(text).matches()) {
      return new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString();
    }
    Matcher hex = HEX.matcher(text);
    Matcher whole = WHOLE.matcher(text);
    return hex.matches()
        ? Integer.toString(Integer.parseInt(hex.group(1), 16))
        : whole.matches() ? whole.group(1) : text;
  }

  private static String orNothing(String text) {
    return AddressCells.isPlaceholder(text) ? "" : text;
  }
}
