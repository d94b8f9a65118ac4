package dev.ctouchfleet.protocol.codec;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code kc 00 01}, answered by {@code kc 00 01 OK} or {@code NG}. The manual leaves the options
 * open; the defaults follow related sets.
 *
 * @param carriageReturn whether a request ends with CR
 * @param readable whether data {@code ff} reads a setting, which the manual does not promise
 * @param hexSetId whether the set ID is written in hex instead of decimal
 * @param upperCase whether hex digits are sent in upper case
 */
public record AsciiDialect(
    boolean carriageReturn, boolean readable, boolean hexSetId, boolean upperCase)
    implements Dialect {
  public static final AsciiDialect DEFAULT = new AsciiDialect(false, false, false, false);

  private static final int READ = 0xFF;
  private static final int LONGEST_REPLY = "kf 01 100 OK".length();
  private static final Pattern REPLY =
      Pattern.compile("([a-z]{2}) ([0-9a-f]{2}) ([0-9a-f]{2}|100) (ok|ng)\\z");

  /** The number that stands for a two-letter command. */
  public static int command(String letters) {
    return (letters.charAt(0) << 8) | letters.charAt(1);
  }

  private static String letters(int command) {
    return new String(new char[] {(char) (command >> 8), (char) (command & 0xFF)});
  }

  @Override
  public String name() {
    return "ascii";
  }

  @Override
  public byte[] encode(Request request) {
    int data = request.kind() == Request.Kind.READ ? READ : request.data();
    String numbers =
        String.format(Locale.ROOT, hexSetId ? " %02x %02x" : " %02d %02x", request.setId(), data);
    String frame =
        letters(request.command()) + (upperCase ? numbers.toUpperCase(Locale.ROOT) : numbers);
    return (carriageReturn ? frame + "\r" : frame).getBytes(StandardCharsets.US_ASCII);
  }

  @Override
  public Decoder newDecoder() {
    StringBuilder window = new StringBuilder();
    return bytes -> {
      List<Reply> replies = new ArrayList<>(1);
      for (byte next : bytes) {
        window.append(Character.toLowerCase((char) (next & 0xFF)));
        window.delete(0, Math.max(0, window.length() - LONGEST_REPLY));
        Matcher reply = REPLY.matcher(window);
        if (reply.find() && (hexSetId || reply.group(2).matches("\\d\\d"))) {
          replies.add(
              new Reply(
                  reply.group(4).equals("ok"),
                  Integer.parseInt(reply.group(2), hexSetId ? 16 : 10),
                  command(reply.group(1)),
                  Integer.parseInt(reply.group(3), 16)));
          window.setLength(0);
        }
      }
      return replies;
    };
  }

  @Override
  public boolean isReadCode(int data) {
    return data == READ;
  }

  @Override
  public String spellCommand(int command) {
    return letters(command);
  }

  @Override
  public Optional<String> whyNotSetId(int setId) {
    return SetIds.whyOutside(setId, 0, 99);
  }

  @Override
  public String explain(Reply refusal) {
    return "the display answered NG";
  }
}
