package dev.ctouchfleet.tcp;

import dev.ctouchfleet.protocol.Mac;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/** Six bytes FF, then a MAC address sixteen times. */
final class MagicPacket {
  private static final int PART = 6;
  private static final int LENGTH = 17 * PART;

  private MagicPacket() {}

  static byte[] of(Mac mac) {
    byte[] packet = new byte[LENGTH];
    Arrays.fill(packet, 0, PART, (byte) 0xFF);
    for (int at = PART; at < LENGTH; at += PART) {
      System.arraycopy(mac.bytes(), 0, packet, at, PART);
    }
    return packet;
  }

  /** Whom a packet names, if it is well formed. */
  static Optional<Mac> read(byte[] packet) {
    return packet.length != LENGTH
        ? Optional.empty()
        : Optional.of(Mac.parse(HexFormat.of().formatHex(packet, PART, 2 * PART)))
            .filter(mac -> Arrays.equals(of(mac), packet));
  }
}
