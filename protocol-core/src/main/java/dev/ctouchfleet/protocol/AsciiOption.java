package dev.ctouchfleet.protocol;

import dev.ctouchfleet.protocol.codec.AsciiDialect;
import java.util.Set;

/** What the manual of the ASCII dialect leaves open. The built-in model has none of these. */
public enum AsciiOption {
  /** A request ends with CR. */
  CARRIAGE_RETURN,
  /** Data {@code ff} reads a setting. */
  READABLE,
  /** The set ID is written in hex instead of decimal. */
  HEX_SET_ID,
  /** Hex digits are sent in upper case. */
  UPPER_CASE;

  static AsciiDialect dialectWith(Set<AsciiOption> options) {
    return new AsciiDialect(
        options.contains(CARRIAGE_RETURN),
        options.contains(READABLE),
        options.contains(HEX_SET_ID),
        options.contains(UPPER_CASE));
  }
}
