package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Keeps the reference in docs/cli.md true. What stands above the mark is written by hand. */
class CliPageTest {
  private static final Path PAGE = Path.of("../docs/cli.md");
  private static final String REGENERATE =
      "mvn package -pl fleet-cli -am -Dtest=CliPageTest -Dregenerate";
  private static final String MARK = "<!-- Generated from here on: " + REGENERATE + " -->\n";

  @Test
  void referenceMatchesTheCommands(@TempDir Path home) throws IOException {
    String written = Files.readString(PAGE).replace("\r\n", "\n");
    CommandLine root = Commands.tree(new Shell(home).terminal(new Shell.Ran()), "");
    StringBuilder page = new StringBuilder(written.substring(0, written.indexOf(MARK)) + MARK);
    String heading = "";
    for (Commands.Entry entry : Commands.ALL) {
      if (!entry.heading().equals(heading)) {
        heading = entry.heading();
        page.append("\n## ").append(heading).append('\n');
      }
      HelpTest.all(root.getSubcommands().get(entry.name()))
          .filter(
              command ->
                  command.subcommands().isEmpty() || !command.positionalParameters().isEmpty())
          .forEach(command -> describe(command, page));
    }
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(PAGE, page);
    }

    assertThat(PAGE)
        .content(StandardCharsets.UTF_8)
        .as("docs/cli.md is stale; run: %s", REGENERATE)
        .isEqualToNormalizingNewlines(page);
  }

  private static void describe(CommandSpec command, StringBuilder page) {
    page.append(
        "\n### %s\n\n%s\n\n"
            .formatted(
                HelpPages.usage(command).replaceAll("^ctouch-fleet | \\[OPTIONS]$", ""),
                String.join(" ", command.usageMessage().description())));
    HelpPages.examples(command).forEach(line -> page.append("    ").append(line).append('\n'));
    if (command.name().equals("serve")) {
      page.append(
          "\nIts flags are the server's settings; `ctouch-fleet serve --help` lists them.\n");
    } else if (List.of("get", "press").contains(command.name())) {
      page.append("\nIt takes the options of `set`.\n");
    } else {
      List<String> rows =
          Stream.concat(
                  command.positionalParameters().stream(),
                  HelpPages.options(command).stream().filter(option -> !HelpPages.isShared(option)))
              .map(
                  one ->
                      "| `%s` | %s |"
                          .formatted(
                              HelpPages.label(one),
                              HelpPages.describe(one).replaceAll("\\$(\\w+)", "`$1`")))
              .toList();
      // A lone id explains itself.
      if (rows.size() > 1 || (!rows.isEmpty() && !rows.get(0).matches("\\| `(ID|NAME)`.*"))) {
        page.append("\n| Argument | Meaning |\n|---|---|\n")
            .append(String.join("\n", rows))
            .append('\n');
      }
    }
  }
}
