package dev.ctouchfleet.protocol;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** A hardware address, for Wake-on-LAN. */
public record Mac(long bits) {
  public Mac {
    if (bits >>> 48 != 0) {
      throw new InvalidInputException(
          "0x%x is not a MAC address, which has 48 bits".formatted(bits));
    }
  }

  /** Reads colons, hyphens, spaces, Cisco's dots, or twelve bare hex digits. */
  public static Mac parse(String text) {
    String digits = text.strip();
    if (digits.matches("\\p{XDigit}{1,2}([:. -]\\p{XDigit}{1,2}){5}")) {
      digits = digits.replaceAll("\\b(\\p{XDigit})\\b", "0$1");
    }
    // Groups of three would be an IP address from the next column, such as 192.000.002.010.
    if (!digits.matches("\\p{XDigit}{2}([:. -]?\\p{XDigit}{2}){5}")) {
      throw new InvalidInputException(
          "\"%s\" is not a MAC address, such as 02:00:5e:10:00:01".formatted(text));
    }
    return new Mac(Long.parseLong(digits.replaceAll("[:. -]", ""), 16));
  }

  public byte[] bytes() {
    return Arrays.copyOfRange(ByteBuffer.allocate(Long.BYTES).putLong(bits).array(), 2, Long.BYTES);
  }

  @Override
  public String toString() {
    return HexFormat.ofDelimiter(":").formatHex(bytes());
  }
}
