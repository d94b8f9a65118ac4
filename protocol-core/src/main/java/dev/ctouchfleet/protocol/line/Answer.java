package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.codec.Reply;

/** How one attempt at one request ended. */
sealed interface Answer {
  /** Whether another attempt would be pointless. */
  default boolean isFinal() {
    return this instanceof Accepted || this instanceof Refused || this instanceof Unreachable;
  }

  record Accepted(int data) implements Answer {}

  record Refused(Reply reply) implements Answer {}

  /** The time ran out after the display had acknowledged a set with another value. */
  record Contradicted(int data) implements Answer {}

  record Silence() implements Answer {}

  /** The connection ended after the request had left. */
  record Lost() implements Answer {}

  /** The request did not get to the display. */
  record Unreachable(String reason) implements Answer {}
}
