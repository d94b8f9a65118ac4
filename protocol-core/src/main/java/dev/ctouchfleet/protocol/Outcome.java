package dev.ctouchfleet.protocol;

/** How a step ended. */
public enum Outcome {
  /** Acknowledged with that value, or read back. */
  CONFIRMED(false),
  /** Sent and never answered: it may have happened. */
  UNCONFIRMED(true),
  /** The display said no, or kept another value. */
  REFUSED(true),
  /** No connection; nothing was sent. */
  UNREACHABLE(true),
  /** The model has no such setting or value; nothing was sent. */
  UNSUPPORTED(false),
  /** Left alone on purpose. */
  SKIPPED(false),
  /** A newer value for the same setting replaced it while it waited. */
  SUPERSEDED(false),
  /** The display's queue was full; nothing was sent. */
  BUSY(true),
  /** Cancelled before it was sent. */
  CANCELLED(true);

  private final boolean failure;

  Outcome(boolean failure) {
    this.failure = failure;
  }

  public boolean isFailure() {
    return failure;
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
