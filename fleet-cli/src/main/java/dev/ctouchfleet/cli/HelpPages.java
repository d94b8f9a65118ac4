package dev.ctouchfleet.cli;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.TerminalCommand;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives every command {@code --help}, and lays the pages out alike. */
final class HelpPages {
  private static final List<String> EXIT_STATUSES =
      List.of(
          "0\tDone.",
          "1\tSome display failed, or none supports a step. Also: nothing was found, a line could not be opened, a channel's test failed, you answered no, output was cut short, or the command itself failed.",
          "2\tWrong usage or input.",
          "3\tThe server is unreachable, denies access, is too busy or failed, or something else answered. If it was lost during a request, it may have acted.",
          "130\tStopped by Ctrl-C.");
  static final int WIDTH = 80;

  private HelpPages() {}

  static void install(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    if (spec.findOption("--help") == null) {
      spec.addOption(
          OptionSpec.builder("-h", "--help")
              .usageHelp(true)
              .description("Show this help.")
              .build());
    }
    spec.usageMessage().width(WIDTH);
    command.setHelpSectionKeys(List.of("page"));
    command.setHelpSectionMap(Map.<String, IHelpSectionRenderer>of("page", HelpPages::page));
    new HashSet<>(command.getSubcommands().values()).forEach(HelpPages::install);
  }

  /** The lines of a footer that are commands. */
  static List<String> examples(CommandSpec spec) {
    return footer(spec).filter(line -> line.startsWith(spec.root().name() + " ")).toList();
  }

  /**
   * Headings with their rows, parted by an empty row: what a command works out, or the rest of its
   * footer.
   */
  private static List<String> notes(CommandSpec spec) {
    if (spec.userObject() instanceof TerminalCommand action) {
      return action.notes();
    }
    List<String> prose = footer(spec).filter(line -> !examples(spec).contains(line)).toList();
    return prose.isEmpty() ? List.of() : List.of("Notes:", String.join(" ", prose));
  }

  private static Stream<String> footer(CommandSpec spec) {
    return Stream.of(spec.usageMessage().footer()).map(line -> line.replace("%n", " ").strip());
  }

  private static String usage(CommandSpec spec) {
    String arguments =
        spec.positionalParameters().stream()
            .map(
                parameter -> {
                  String label = parameter.paramLabel() + (parameter.isMultiValue() ? "..." : "");
                  return parameter.arity().min() == 0 ? " [" + label + "]" : " " + label;
                })
            .collect(Collectors.joining());
    boolean group = !spec.subcommands().isEmpty() && arguments.isEmpty();
    return spec.qualifiedName() + (group ? " COMMAND" : arguments) + " [OPTIONS]";
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      return String.join(", ", option.names())
          + (option.arity().max() == 0 ? "" : " " + option.paramLabel());
    }
    return argument.paramLabel();
  }

  /** The options that a command has for itself, before those that many share. */
  private static List<OptionSpec> options(CommandSpec spec) {
    return spec.options().stream()
        .filter(option -> !option.hidden())
        .sorted(Comparator.comparing(HelpPages::isShared))
        .toList();
  }

  private static boolean isShared(OptionSpec option) {
    return Set.of("--server", "--json", "--help").contains(option.longestName());
  }

  private static String describe(ArgSpec argument) {
    return String.join(" ", argument.description())
        + (argument.isOption() && argument.required() ? " Required." : "");
  }

  private static String page(Help help) {
    CommandSpec spec = help.commandSpec();
    StringBuilder page = new StringBuilder(help.description());
    section(page, help, "Usage:", List.of(usage(spec)));
    if (spec.parent() == null) {
      CommandTree.ALL.stream()
          .collect(
              Collectors.groupingBy(
                  CommandTree.Entry::heading,
                  LinkedHashMap::new,
                  Collectors.mapping(
                      entry -> summary(requireNonNull(spec.subcommands().get(entry.name()))),
                      Collectors.toList())))
          .forEach((heading, rows) -> section(page, help, heading + ":", rows));
    } else {
      section(
          page,
          help,
          "Commands:",
          spec.subcommands().values().stream().distinct().map(HelpPages::summary).toList());
    }
    section(page, help, "Arguments:", rows(spec.positionalParameters()));
    section(page, help, "Options:", rows(options(spec)));
    List<String> notes = notes(spec);
    while (!notes.isEmpty()) {
      int end = notes.contains("") ? notes.indexOf("") : notes.size();
      section(page, help, notes.get(0), notes.subList(1, end));
      notes = notes.subList(Math.min(end + 1, notes.size()), notes.size());
    }
    if (spec.parent() == null) {
      section(page, help, "Exit status:", EXIT_STATUSES);
    }
    if (!examples(spec).isEmpty()) {
      // Not wrapped, so that they can be copied.
      page.append(heading(help, "Examples:"));
      examples(spec).forEach(line -> page.append("  ").append(line).append(System.lineSeparator()));
    }
    return page.toString();
  }

  private static List<String> rows(List<? extends ArgSpec> arguments) {
    return arguments.stream().map(one -> label(one) + "\t" + describe(one)).toList();
  }

  private static String summary(CommandLine command) {
    String[] description = command.getCommandSpec().usageMessage().description();
    return "%-13s\t%s"
        .formatted(command.getCommandName(), description.length == 0 ? "" : description[0]);
  }

  /** A tab in a row parts a term from its text, which is wrapped beside it. */
  private static void section(StringBuilder page, Help help, String heading, List<String> rows) {
    if (rows.isEmpty()) {
      return;
    }
    page.append(heading(help, heading));
    int terms = rows.stream().mapToInt(row -> row.indexOf('\t')).max().orElse(-1);
    int indent = terms < 0 ? 2 : terms + 4;
    for (String row : rows) {
      int tab = row.indexOf('\t');
      String margin =
          ("  " + row.substring(0, Math.max(0, tab)) + " ".repeat(indent)).substring(0, indent);
      for (String line : Phrases.wrap(row.substring(tab + 1), WIDTH - indent)) {
        page.append(margin).append(line).append(System.lineSeparator());
        margin = " ".repeat(indent);
      }
    }
  }

  private static String heading(Help help, String text) {
    return System.lineSeparator()
        + help.ansi().string("@|bold " + text + "|@")
        + System.lineSeparator();
  }
}
