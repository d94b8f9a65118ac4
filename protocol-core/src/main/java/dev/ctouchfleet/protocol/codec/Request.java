package dev.ctouchfleet.protocol.codec;

/** One frame to a display. Set ID 0 addresses whoever is listening. */
public record Request(Kind kind, int setId, int command, int data) {
  /** What a request does, which decides what answers it and whether it may be repeated. */
  public enum Kind {
    READ,
    SET,
    KEY
  }

  public static Request read(int setId, int command) {
    return new Request(Kind.READ, setId, command, 0);
  }

  /** Whether a reply comes from this request's display and is about its command. */
  public boolean concerns(Reply reply) {
    return (setId == 0 || setId == reply.setId())
        && (command == reply.command() || misprinted(reply));
  }

  /** Whether a reply settles this request: a refusal, or an acceptance with the right value. */
  public boolean isAnsweredBy(Reply reply) {
    return concerns(reply) && (!reply.accepted() || kind == Kind.READ || data == reply.data());
  }

  /**
   * The Leddura 2Share manual shows the refusal of a sound mode with the picture mode's command.
   */
  private boolean misprinted(Reply reply) {
    return !reply.accepted() && command == 0x19 && reply.command() == 0x18;
  }
}
