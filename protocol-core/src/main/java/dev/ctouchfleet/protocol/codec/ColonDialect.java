package dev.ctouchfleet.protocol.codec;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * {@code :01S8050}, answered by {@code 401+} or {@code 401-}; {@code :01G8000}, answered by {@code
 * :01r8050}. Every frame ends with CR. Known only second-hand.
 */
public record ColonDialect() implements Dialect {
  private static final int LONGEST_REPLY = ":01r8050".length();

  /** {@code :} and {@code 4} are commands too, so a frame is found from its end. */
  private static final Pattern REPLY =
      Pattern.compile("(?s)(?::(\\d\\d)r(.)(\\d{3})|4(\\d\\d)([+-]))\\z");

  @Override
  public String name() {
    return "colon";
  }

  @Override
  public byte[] encode(Request request) {
    char verb = request.kind() == Request.Kind.READ ? 'G' : 'S';
    return String.format(
            Locale.ROOT,
            ":%02d%c%c%03d\r",
            request.setId(),
            verb,
            request.command(),
            request.data())
        .getBytes(StandardCharsets.US_ASCII);
  }

  @Override
  public Decoder newDecoder() {
    StringBuilder window = new StringBuilder();
    return bytes -> {
      List<Reply> replies = new ArrayList<>(1);
      for (byte next : bytes) {
        if (next == '\r') {
          REPLY.matcher(window).results().map(ColonDialect::reply).forEach(replies::add);
          window.setLength(0);
        } else {
          window.append((char) (next & 0xFF));
          window.delete(0, Math.max(0, window.length() - LONGEST_REPLY));
        }
      }
      return replies;
    };
  }

  /** A refusal fits every request, and an acknowledgement every set and key. */
  @Override
  public Fit fit(Request request, Reply reply) {
    if (request.setId() != reply.setId()) {
      return Fit.UNRELATED;
    }
    if (!reply.accepted()) {
      return Fit.SETTLES;
    }
    return switch (request.kind()) {
      case READ -> request.command() == reply.command() ? Fit.SETTLES : Fit.UNRELATED;
      case SET -> reply.isBare() ? Fit.ACKNOWLEDGES : Fit.UNRELATED;
      case KEY -> reply.isBare() ? Fit.SETTLES : Fit.UNRELATED;
    };
  }

  @Override
  public boolean acknowledgementProves() {
    return false;
  }

  @Override
  public Optional<String> whyNotSetId(int setId) {
    return SetIds.whyOutside(setId, 1, 99);
  }

  @Override
  public String explain(Reply refusal) {
    return "the display refused, and gave no cause";
  }

  @Override
  public String spellCommand(int command) {
    return Character.toString(command);
  }

  @Override
  public String spellCode(int code) {
    return String.format(Locale.ROOT, "%03d", code);
  }

  @Override
  public OptionalInt codeSpelt(String text) {
    return text.matches("\\d{3}") ? OptionalInt.of(Integer.parseInt(text)) : OptionalInt.empty();
  }

  @Override
  public int port() {
    return 4664;
  }

  private static Reply reply(MatchResult frame) {
    return frame.group(1) != null
        ? new Reply(
            true,
            Integer.parseInt(frame.group(1)),
            frame.group(2).charAt(0),
            Integer.parseInt(frame.group(3)))
        : new Reply(
            frame.group(5).equals("+"),
            Integer.parseInt(frame.group(4)),
            Reply.UNNAMED,
            Reply.UNNAMED);
  }
}
