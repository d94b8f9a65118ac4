package dev.ctouchfleet.protocol;

/** Something that a person typed or stored cannot be used. The message names the cause. */
public class InvalidInputException extends IllegalArgumentException {
  public InvalidInputException(String message) {
    super(message);
  }
}
