package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Models;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class HelpTest {
  @TempDir Path home;

  static Stream<CommandSpec> all(CommandLine command) {
    return Stream.concat(
        Stream.of(command.getCommandSpec()),
        command.getSubcommands().values().stream().flatMap(HelpTest::all));
  }

  private CommandLine tree(String name) {
    return CommandTree.tree(new Shell(home).terminal(new Shell.Ran()), name);
  }

  @Test
  void everyCommandHasHelpWithExamplesThatParse() {
    assertThat(all(tree("")))
        .allSatisfy(
            command -> {
              assertThat(command.commandLine().getUsageMessage()).contains("Usage:", "Examples:");
              assertThat(command.args())
                  .allSatisfy(one -> assertThat(one.description()).isNotEmpty());
              for (String example : HelpPages.examples(command)) {
                String[] words = Shell.words(example.replaceAll("^ctouch-fleet | > .*", ""));
                assertThat(tree(words[0]).parseArgs(words).hasSubcommand()).as(example).isTrue();
              }
            });
  }

  /** zsh refuses a command whose unquoted pattern matches no file. */
  @Test
  void examplesQuoteWhatAShellWouldExpand() {
    assertThat(all(tree("")).flatMap(command -> HelpPages.examples(command).stream()))
        .allSatisfy(
            example ->
                assertThat(example.replaceAll("\"[^\"]*\"", "")).doesNotContain("?", "*", "["));
  }

  @Test
  void helpAndModelsComeFromTheCatalogueWithoutAServer() {
    Shell shell = new Shell(home);

    assertThat(shell.ok("help set").out()).contains("loudness: 0 to 100", "hdmi1");
    assertThat(shell.ok("schedule add --help").out()).contains("--catch-up");
    assertThat(shell.ok("simulate --help").out().lines()).contains("Faults:", "Habits:");
    assertThat(shell.ok("models").rows()).hasSize(Models.builtIn().all().size() + 1);
    assertThat(shell.ok("models laser").rows()).contains("volume  0 to 100");
  }

  @ParameterizedTest
  @CsvSource({
    "stauts, Did you mean status?",
    "schedule lsit, Did you mean list?",
    "set volume 1 --too all, Did you mean --to?",
    "policy add x --mx volume=4, Did you mean --max?",
    "policy add x --max volume=4, missing required option",
    "job show x, 'x'",
    "schedule, Commands:"
  })
  void wrongUsageSaysWhatWasMeant(String line, String hint) {
    assertThat(new Shell(home).fails(2, line)).contains(hint);
  }
}
