package dev.ctouchfleet.protocol.line;

import java.time.Instant;
import java.util.HexFormat;
import java.util.List;

/** One line of a trace. Its text is worked out only when somebody asks. */
public final class WireEvent {
  /** Which way the bytes went; a note is about the connection or a time-out, and has none. */
  public enum Direction {
    SENT,
    RECEIVED,
    NOTE
  }

  private final long millis;
  private final Traffic traffic;
  private final List<DisplaySpec> displays;

  WireEvent(long millis, Traffic traffic, List<DisplaySpec> displays) {
    this.millis = millis;
    this.traffic = traffic;
    this.displays = displays;
  }

  public Instant at() {
    return Instant.ofEpochMilli(millis);
  }

  public Direction direction() {
    return traffic.direction();
  }

  public String hex() {
    return HexFormat.ofDelimiter(" ").formatHex(traffic.bytes());
  }

  public String meaning() {
    return traffic.meaning(displays);
  }
}
