package dev.ctouchfleet.protocol.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** {@code A9 command id data 8A}, answered by {@code A9 41|4E id command value 8A}. */
public record BinaryDialect() implements Dialect {
  private static final int START = 0xA9;
  private static final int END = 0x8A;
  private static final int ACCEPTED = 0x41;
  private static final int REFUSED = 0x4E;
  private static final int READ = 0xAA;
  private static final int PICTURE_MODE = 0x18;
  private static final int SOUND_MODE = 0x19;

  @Override
  public String name() {
    return "binary";
  }

  @Override
  public byte[] encode(Request request) {
    int data = request.kind() == Request.Kind.READ ? READ : request.data();
    return new byte[] {
      (byte) START, (byte) request.command(), (byte) request.setId(), (byte) data, (byte) END
    };
  }

  @Override
  public Decoder newDecoder() {
    return new Window();
  }

  /**
   * The Leddura 2Share manual shows the refusal of a sound mode with the picture mode's command.
   */
  @Override
  public Fit fit(Request request, Reply reply) {
    boolean misprinted =
        !reply.accepted() && request.command() == SOUND_MODE && reply.command() == PICTURE_MODE;
    return misprinted && request.isFor(reply.setId())
        ? Fit.SETTLES
        : Dialect.super.fit(request, reply);
  }

  @Override
  public boolean isReadCode(int data) {
    return data == READ;
  }

  @Override
  public Optional<String> whyNotSetId(int setId) {
    if (isMarker(setId)) {
      return Optional.of(
          "set ID %d is forbidden: 138 and 169 mark the ends of a frame".formatted(setId));
    }
    return SetIds.whyOutside(setId, 0, 255);
  }

  @Override
  public boolean meansNotNow(Reply refusal) {
    return refusal.data() == 0xFF;
  }

  @Override
  public String explain(Reply refusal) {
    return switch (refusal.data()) {
      case 0x01 -> "the display does not know this command";
      case 0x02 -> "the display does not accept this value";
      default -> "the display refused, with error 0x%02x".formatted(refusal.data());
    };
  }

  private static boolean isMarker(int octet) {
    return octet == START || octet == END;
  }

  /** Frames have no checksum or escaping, so every run of six bytes is tried for the shape. */
  private static final class Window implements Decoder {
    private long last;

    @Override
    public List<Reply> feed(byte[] bytes) {
      List<Reply> replies = new ArrayList<>(1);
      for (byte next : bytes) {
        last = (last << 8) | (next & 0xFF);
        boolean framed = at(0) == START && at(5) == END && (at(1) == ACCEPTED || at(1) == REFUSED);
        if (framed && !isMarker(at(2)) && !isMarker(at(3))) {
          replies.add(new Reply(at(1) == ACCEPTED, at(2), at(3), at(4)));
          last = 0;
        }
      }
      return replies;
    }

    private int at(int position) {
      return (int) (last >>> (8 * (5 - position))) & 0xFF;
    }
  }
}
