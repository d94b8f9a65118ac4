package dev.ctouchfleet.cli.shell;

/** A colour. It only ever stresses what the words say. */
public enum Colour {
  PLAIN(""),
  HEADING("1"),
  GOOD("32"),
  DOUBT("33"),
  BAD("31");

  private final String code;

  Colour(String code) {
    this.code = code;
  }

  /** The colour of a status, outcome or state. */
  public static Colour of(String word) {
    return switch (word) {
      case "on", "confirmed", "added", "ran", "cleared" -> GOOD;
      case "silent", "waking", "unconfirmed", "cancelled", "changed", "lower", "paused" -> DOUBT;
      case "unreachable", "refused", "busy", "interrupted", "removed", "missed", "open" -> BAD;
      default -> PLAIN;
    };
  }

  String paint(String text) {
    return this == PLAIN ? text : "\033[" + code + "m" + text + "\033[0m";
  }
}
