package dev.ctouchfleet.server.inventory;

import dev.ctouchfleet.server.config.Document;

/** A document that applies to displays. */
public interface Targeted extends Document {
  Target target();

  /** Such as {@code schedule "evening-off"}. */
  String label();
}
