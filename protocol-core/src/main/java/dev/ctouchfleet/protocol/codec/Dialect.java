package dev.ctouchfleet.protocol.codec;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/**
 * All that a line needs to know of a family of displays: how frames look, which reply belongs to
 * which request, and how its members behave. The defaults are those of the vendor's manuals.
 */
public interface Dialect {
  /** What a reply is to a request. */
  enum Fit {
    UNRELATED,
    /** It is about the request's command, and names another value. */
    CONTRADICTS,
    /** It says that a set was taken, but not which, so only a reading confirms. */
    ACKNOWLEDGES,
    /** A refusal, a reading, or an acknowledgement that proves the request was taken. */
    SETTLES;

    public boolean answers() {
      return this == SETTLES || this == ACKNOWLEDGES;
    }
  }

  /** What a reading of the power says of a change that is under way. */
  enum Change {
    NONE,
    WARMING,
    COOLING
  }

  /** For people; nothing decides by it. */
  String name();

  byte[] encode(Request request);

  Decoder newDecoder();

  /** By default a reply repeats the set ID, the command and the value. */
  default Fit fit(Request request, Reply reply) {
    if (!request.isFor(reply.setId()) || request.command() != reply.command()) {
      return Fit.UNRELATED;
    }
    return !reply.accepted()
            || request.kind() == Request.Kind.READ
            || request.data() == reply.data()
        ? Fit.SETTLES
        : Fit.CONTRADICTS;
  }

  /**
   * Whether an acknowledgement repeats the value. Where it does not, it fits any set of its kind,
   * and every set is read back.
   */
  default boolean acknowledgementProves() {
    return true;
  }

  /** Whether settings can be read at all. */
  default boolean readable() {
    return true;
  }

  /** Whether this data means "read", and therefore cannot be set. */
  default boolean isReadCode(int data) {
    return false;
  }

  /** Why a display of this dialect cannot have a set ID, or empty if it can. */
  Optional<String> whyNotSetId(int setId);

  /**
   * Whether a refusal may mean "not now", as from a display that is starting or stopping. One that
   * names no cause always may.
   */
  default boolean meansNotNow(Reply refusal) {
    return true;
  }

  /** A refusal in plain words. */
  String explain(Reply refusal);

  /** Whether a refusal says that the device is broken. */
  default boolean meansFault(Reply refusal) {
    return false;
  }

  /** A command as this dialect's documents print it. */
  default String spellCommand(int command) {
    return "%02x".formatted(command);
  }

  /** A code as they print it. */
  default String spellCode(int code) {
    return "%02x".formatted(code);
  }

  /** The code that they print so, unless it could be taken for a number in another base. */
  default OptionalInt codeSpelt(String text) {
    return OptionalInt.empty();
  }

  /** Whether it is spoken on serial cables, and so behind gateways too. */
  default boolean runsOnCables() {
    return true;
  }

  /** The TCP port of a display's own, where an address names none. */
  default int port() {
    return 5000;
  }

  /** How long a reply may take, unless a model says otherwise. */
  default Duration timeout() {
    return Duration.ofMillis(500);
  }

  /**
   * Whether a display may fall silent in standby. Its own port then does, and only Wake-on-LAN
   * starts it there.
   */
  default boolean sleepsSilently() {
    return true;
  }

  default Change changeIn(int powerCode) {
    return Change.NONE;
  }

  /** Whether a device speaks first, and may then ask for a password. */
  default boolean greets() {
    return false;
  }

  /** For the connections of one line, if it {@link #greets}. An empty password is none. */
  default Handshake newHandshake(String password) {
    throw new UnsupportedOperationException(name() + " has no greeting");
  }

  /** After how long without a request a connection is to be closed. */
  default Optional<Duration> idleLimit() {
    return Optional.empty();
  }

  /** The commands that read a device's {@link DeviceReport}. */
  default List<Integer> inquiries() {
    return List.of();
  }

  /** A report, with what the answer to one of the {@link #inquiries} adds. */
  default DeviceReport report(DeviceReport before, Reply answer, IntFunction<String> inputNames) {
    return before;
  }
}
