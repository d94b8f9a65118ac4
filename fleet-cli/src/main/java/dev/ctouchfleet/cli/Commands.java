package dev.ctouchfleet.cli;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.cli.shell.Terminal;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Every command, under its heading in the help. Only the one that is asked for gets built. */
final class Commands {
  /** A command's name, and how to make it without loading its class before then. */
  record Entry(String heading, String name, Supplier<Object> make) {}

  private static final String CONTROL = "Control displays";
  private static final String RUN = "Run a server";

  static final List<Entry> ALL =
      List.of(
          new Entry(CONTROL, "set", () -> new StepCommand.Change()),
          new Entry(CONTROL, "get", () -> new StepCommand.Read()),
          new Entry(CONTROL, "press", () -> new StepCommand.Press()),
          new Entry(RUN, "serve", () -> new ServeCommand()));

  private Commands() {}

  static boolean has(String name) {
    return ALL.stream().anyMatch(entry -> entry.name().equals(name));
  }

  /** The tree of commands: with only the named one if there is such, and else with all. */
  static CommandLine tree(Terminal terminal, String name) {
    CommandSpec spec = CommandSpec.wrapWithoutInspection(terminal).name("ctouch-fleet");
    spec.usageMessage()
        .description("Control a fleet of CTOUCH displays.")
        .footer(
            "ctouch-fleet demo",
            "ctouch-fleet set volume 20 --to group:science",
            "ctouch-fleet schedule add evening-off --days mon-fri --at 18:00 --to all --set power=off",
            "ctouch-fleet policy add quiet --to group:classrooms --max volume=40");
    spec.version(
            "ctouch-fleet "
                + requireNonNullElse(
                    Commands.class.getPackage().getImplementationVersion(), "(unpackaged)"))
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
    CommandLine root = new CommandLine(spec);
    boolean one = has(name);
    ALL.stream()
        .filter(entry -> !one || entry.name().equals(name))
        .forEach(entry -> root.addSubcommand(entry.name(), entry.make().get()));
    HelpPages.install(root);
    return root;
  }
}
