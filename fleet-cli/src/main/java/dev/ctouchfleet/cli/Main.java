package dev.ctouchfleet.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code ctouch-fleet} command. */
@Command(name = "ctouch-fleet", subcommands = ServeCommand.class)
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }
}
