package dev.ctouchfleet.cli;

import dev.ctouchfleet.cli.shell.Terminal;
import dev.ctouchfleet.cli.shell.TerminalOutput;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Help;

/** The {@code ctouch-fleet} command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    tunePicocli();
    // Netty would take stack traces to look for leaked buffers. The tests do that.
    System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
    System.exit(run(Terminal.ofThisProcess(), args));
  }

  /** Runs a command to its end, and gives its exit status. */
  public static int run(Terminal terminal, String... typed) {
    List<String> args = commandFirst(List.of(typed));
    ErrorReporter errors = new ErrorReporter(terminal);
    return CommandTree.tree(terminal, args.get(0))
        .setExpandAtFiles(false)
        .setOut(writer(terminal.out()))
        .setErr(writer(terminal.err()))
        .setColorScheme(
            Help.defaultColorScheme(terminal.out().isColoured() ? Help.Ansi.ON : Help.Ansi.OFF))
        .setParameterExceptionHandler((mistake, words) -> errors.inUsage(mistake))
        .setExecutionExceptionHandler(
            (error, command, parsed) -> errors.inRunning(error, command.getCommandSpec()))
        .execute(args.toArray(String[]::new));
  }

  /** It would otherwise look for Groovy, and load converters that no command uses. */
  static void tunePicocli() {
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
  }

  /** Allows {@code --server URL status} and {@code help set}, as other tools do. */
  private static List<String> commandFirst(List<String> typed) {
    List<String> args = new ArrayList<>(typed);
    if (args.isEmpty() || args.get(0).equals("help")) {
      args.remove("help");
      args.add("--help");
    }
    int at = 0;
    while (at < args.size() && args.get(at).startsWith("-")) {
      at += args.get(at).equals("--server") ? 2 : 1;
    }
    if (at < args.size()) {
      args.add(0, args.remove(at));
    }
    return args;
  }

  private static PrintWriter writer(TerminalOutput screen) {
    return new PrintWriter(screen.stream(), true, StandardCharsets.UTF_8);
  }
}
