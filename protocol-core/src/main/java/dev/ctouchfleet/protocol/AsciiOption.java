package dev.ctouchfleet.protocol;

/** What the manual of the ASCII dialect leaves open. The built-in model has none of these. */
public enum AsciiOption {
  /** A request ends with CR. */
  CARRIAGE_RETURN,
  /** Data {@code ff} reads a setting. */
  READABLE,
  /** The set ID is written in hex instead of decimal. */
  HEX_SET_ID,
  /** Hex digits are sent in upper case. */
  UPPER_CASE
}
