package dev.ctouchfleet.protocol.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What must hold of a decoder for any bytes at all. The seeded tests and the fuzzer both check it,
 * against a second reading of the grammar that sees the whole stream at once.
 */
final class DecoderProperties {
  private static final Pattern BINARY =
      Pattern.compile("(?s)\\xa9([AN])([^\\xa9\\x8a])([^\\xa9\\x8a])(.)\\x8a");
  private static final Pattern ASCII =
      Pattern.compile("(?i)([a-z])([a-z]) (\\d\\d) (\\p{XDigit}{2}|100) (OK|NG)");

  private DecoderProperties() {}

  static void checkBinary(byte[] stream, int chunk) {
    byte[] echoAndReply = HexFormat.of().parseHex("a91301148a" + "a9410113148a");
    check(
        new BinaryDialect(),
        stream,
        chunk,
        echoAndReply,
        new Reply(true, 1, 0x13, 20),
        BINARY
            .matcher(new String(stream, ISO_8859_1))
            .results()
            .map(
                frame ->
                    new Reply(
                        frame.group(1).equals("A"),
                        frame.group(2).charAt(0),
                        frame.group(3).charAt(0),
                        frame.group(4).charAt(0)))
            .toList());
  }

  static void checkAscii(byte[] stream, int chunk) {
    byte[] echoAndReply = "kf 01 14kf 01 14 OK".getBytes(ISO_8859_1);
    check(
        AsciiDialect.DEFAULT,
        stream,
        chunk,
        echoAndReply,
        new Reply(true, 1, 0x6b66, 20),
        ASCII
            .matcher(new String(stream, ISO_8859_1))
            .results()
            .map(
                frame ->
                    new Reply(
                        frame.group(5).equalsIgnoreCase("ok"),
                        Integer.parseInt(frame.group(3)),
                        ((frame.group(1).charAt(0) << 8) + frame.group(2).charAt(0)) | 0x2020,
                        Integer.parseInt(frame.group(4), 16)))
            .toList());
  }

  static List<Reply> feed(Decoder decoder, byte[] stream, int chunk) {
    List<Reply> replies = new ArrayList<>();
    for (int from = 0; from < stream.length; from += chunk) {
      replies.addAll(
          decoder.feed(Arrays.copyOfRange(stream, from, Math.min(stream.length, from + chunk))));
    }
    return replies;
  }

  private static void check(
      Dialect dialect,
      byte[] stream,
      int chunk,
      byte[] echoAndReply,
      Reply reply,
      List<Reply> present) {
    Decoder decoder = dialect.newDecoder();
    require(feed(decoder, stream, chunk).equals(present), "a reply was missed or invented", stream);
    List<Reply> next = decoder.feed(echoAndReply);
    require(
        !next.isEmpty() && next.get(next.size() - 1).equals(reply),
        "the next reply was lost",
        stream);
  }

  private static void require(boolean holds, String otherwise, byte[] stream) {
    if (!holds) {
      throw new AssertionError(otherwise + ": " + HexFormat.ofDelimiter(" ").formatHex(stream));
    }
  }
}
