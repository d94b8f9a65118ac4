package dev.ctouchfleet.protocol.line;

/** Who is asking. Earlier ones are served first, though none waits forever. */
public enum Priority {
  PERSON,
  SCHEDULE,
  POLICY,
  POLL;

  /** Whether it is worth a connection attempt even while the line is backing off. */
  boolean urgent() {
    return this == PERSON || this == SCHEDULE;
  }
}
