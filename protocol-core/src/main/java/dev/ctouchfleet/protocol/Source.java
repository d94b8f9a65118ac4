package dev.ctouchfleet.protocol;

/** How we know a fact about a model. None has been tried on a real display. */
public enum Source {
  /** It stands in the vendor's manual. */
  MANUAL,
  /** It comes from a public driver's transcription of vendor documents. */
  SECOND_HAND,
  /** It comes from a user's model file. */
  USER
}
