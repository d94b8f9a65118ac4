package dev.ctouchfleet.protocol.codec;

import java.util.Optional;

/** The range of set IDs that a dialect's frames have room for. */
final class SetIds {
  private SetIds() {}

  static Optional<String> whyOutside(int setId, int least, int most) {
    return setId < least || setId > most
        ? Optional.of("set ID %d is outside %d to %d".formatted(setId, least, most))
        : Optional.empty();
  }
}
