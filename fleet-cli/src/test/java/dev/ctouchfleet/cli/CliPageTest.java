package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Keeps the list of commands in docs/cli.md true. What stands above the mark is written by hand.
 */
class CliPageTest {
  private static final Path PAGE = Path.of("../docs/cli.md");
  private static final String REGENERATE =
      "mvn package -pl fleet-cli -am -Dtest=CliPageTest -Dregenerate";
  private static final String MARK = "<!-- Generated from here on: " + REGENERATE + " -->\n";

  @Test
  void referenceMatchesTheCommands(@TempDir Path home) throws IOException {
    String written = Files.readString(PAGE).replace("\r\n", "\n");
    CommandLine root = CommandTree.tree(new Shell(home).terminal(new Shell.Ran()), "");
    StringBuilder page = new StringBuilder(written.substring(0, written.indexOf(MARK)) + MARK);
    String heading = "";
    for (CommandTree.Entry entry : CommandTree.ALL) {
      if (!entry.heading().equals(heading)) {
        heading = entry.heading();
        page.append("\n## ")
            .append(heading)
            .append("\n\n| Command | Does | Example |\n|---|---|---|\n");
      }
      page.append(row(root.getSubcommands().get(entry.name()).getCommandSpec()));
    }
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(PAGE, page);
    }

    assertThat(PAGE)
        .content(StandardCharsets.UTF_8)
        .as("docs/cli.md is stale; run: %s", REGENERATE)
        .isEqualToNormalizingNewlines(page);
  }

  private static String row(CommandSpec command) {
    String subcommands =
        command.subcommands().values().stream()
            .map(CommandLine::getCommandName)
            .distinct()
            .collect(Collectors.joining(", "));
    String example =
        HelpTest.all(command.commandLine())
            .flatMap(each -> HelpPages.examples(each).stream())
            .findFirst()
            .orElseThrow();
    return "| `%s`%s | %s | `%s` |\n"
        .formatted(
            command.name(),
            subcommands.isEmpty() ? "" : " (" + subcommands + ")",
            String.join(" ", command.usageMessage().description()),
            example.replaceFirst("^ctouch-fleet ", ""));
  }
}
