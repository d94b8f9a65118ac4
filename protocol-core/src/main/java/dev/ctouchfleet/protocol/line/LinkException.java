package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A connection could not be made or was lost. The message is shown to people as the reason of an
 * outcome: plain words, with the cure where there is one, and without the address.
 */
public final class LinkException extends RuntimeException {
  private final boolean mayBeStandby;
  private final boolean overPassword;

  public LinkException(String reason, @Nullable Throwable cause) {
    this(reason, cause, true, false);
  }

  private LinkException(
      String reason, @Nullable Throwable cause, boolean mayBeStandby, boolean overPassword) {
    super(reason, cause);
    this.mayBeStandby = mayBeStandby;
    this.overPassword = overPassword;
  }

  /** A failure that a display's standby cannot explain, such as one on this machine. */
  @Internal
  public static LinkException whateverThePower(String reason, @Nullable Throwable cause) {
    return new LinkException(reason, cause, false, false);
  }

  static LinkException of(Throwable error) {
    return error instanceof LinkException known
        ? known
        : new LinkException(error.toString(), error);
  }

  static LinkException overPassword(String reason) {
    return new LinkException(reason, null, false, true);
  }

  /** Whether the display wants another password than it was given. */
  @Internal
  public boolean isOverPassword() {
    return overPassword;
  }

  /** Whether a display that closes its own port in standby would look the same. */
  @Internal
  public boolean mayBeStandby() {
    return mayBeStandby;
  }
}
