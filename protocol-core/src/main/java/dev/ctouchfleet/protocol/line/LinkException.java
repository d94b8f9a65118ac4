package dev.ctouchfleet.protocol.line;

import org.jspecify.annotations.Nullable;

/**
 * A connection could not be made or was lost. The message is shown to people as the reason of an
 * outcome: plain words, with the cure where there is one, and without the address.
 */
public final class LinkException extends RuntimeException {
  public LinkException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
