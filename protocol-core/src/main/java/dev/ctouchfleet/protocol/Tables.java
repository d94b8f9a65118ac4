package dev.ctouchfleet.protocol;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes code tables, from the notation of {@link Catalogue} and from the rows that users add. */
final class Tables {
  private Tables() {}

  /**
   * Reads {@code "05 hdmi1, 09 pc*"}: a hex code, or three decimal digits, and a name, starred when
   * second-hand.
   */
  static List<Control.Entry> entries(String table, Source source) {
    return Stream.of(table.split(","))
        .map(String::strip)
        .filter(row -> !row.isEmpty())
        .map(
            row -> {
              String code = row.substring(0, row.indexOf(' '));
              String name = row.substring(code.length() + 1).replace("*", "");
              Value value =
                  name.matches("\\d+") ? Value.of(Integer.parseInt(name)) : Value.of(name);
              return new Control.Entry(
                  value,
                  Integer.parseInt(code, code.length() == 3 ? 10 : 16),
                  row.endsWith("*") ? Source.SECOND_HAND : source);
            })
        .toList();
  }

  /** A row that a user adds. */
  static Control.Entry entry(String name, int code, Source source) {
    if (code < 0 || code > 0xFF) {
      throw new InvalidInputException("the code of %s must be 0x00 to 0xff".formatted(name));
    }
    if (!name.matches("[a-z0-9][a-z0-9:.-]{0,31}") || Control.isRaw(name)) {
      throw new InvalidInputException(
          "\"%s\" is no name; use lower-case letters, digits and hyphens".formatted(name));
    }
    return new Control.Entry(Value.of(name), code, source);
  }

  /** A table that firmware may outgrow, so codes outside it are accepted too. */
  static Control open(int command, String table, Source source) {
    return new Control(command, true, entries(table, source));
  }

  static Control closed(int command, String table, Source source) {
    return new Control(command, false, entries(table, source));
  }

  /** The ASCII dialect prints a code in hex, so the code 0x100 is the digits 100. */
  static Control decimalLevel(Setting setting, int command, Source source) {
    return level(setting, command, step -> Integer.parseInt(Integer.toString(step), 16), source);
  }

  /** A level whose code follows from its distance to the setting's lowest value. */
  static Control level(Setting setting, int command, IntUnaryOperator code, Source source) {
    return new Control(
        command,
        false,
        IntStream.rangeClosed(setting.min(), setting.max())
            .mapToObj(
                n -> new Control.Entry(Value.of(n), code.applyAsInt(n - setting.min()), source))
            .toList());
  }
}
