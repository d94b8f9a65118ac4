package dev.ctouchfleet.protocol.line;

import java.time.Instant;
import java.util.HexFormat;
import java.util.function.Supplier;

/** One line of a trace. Its text is worked out only when somebody asks. */
public final class WireEvent {
  /** Which way the bytes went; a note is about the connection or a time-out, and has none. */
  public enum Direction {
    SENT,
    RECEIVED,
    NOTE
  }

  private static final byte[] NO_BYTES = {};

  private final long millis;
  private final Direction direction;
  private final byte[] bytes;
  private final Supplier<String> meaning;

  WireEvent(long millis, Direction direction, byte[] bytes, Supplier<String> meaning) {
    this.millis = millis;
    this.direction = direction;
    this.bytes = bytes;
    this.meaning = meaning;
  }

  static WireEvent note(long millis, String text) {
    return new WireEvent(millis, Direction.NOTE, NO_BYTES, () -> text);
  }

  public Instant at() {
    return Instant.ofEpochMilli(millis);
  }

  public Direction direction() {
    return direction;
  }

  public String hex() {
    return HexFormat.ofDelimiter(" ").formatHex(bytes);
  }

  public String meaning() {
    return meaning.get();
  }
}
