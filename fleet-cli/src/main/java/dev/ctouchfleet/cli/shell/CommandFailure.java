package dev.ctouchfleet.cli.shell;

import java.util.List;

/** Ends a command with a message and an {@link ExitStatus}, and without a stack trace. */
public class CommandFailure extends RuntimeException {
  private final int status;
  private final List<String> details;

  public CommandFailure(int status, String message, List<String> details) {
    super(message, null, false, false);
    this.status = status;
    this.details = List.copyOf(details);
  }

  public CommandFailure(int status, String message) {
    this(status, message, List.of());
  }

  public static CommandFailure wrongInput(String message) {
    return new CommandFailure(ExitStatus.WRONG_INPUT, message);
  }

  public int status() {
    return status;
  }

  /** Lines to print below the message. */
  public List<String> details() {
    return details;
  }
}
