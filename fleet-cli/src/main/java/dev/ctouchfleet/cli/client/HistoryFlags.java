package dev.ctouchfleet.cli.client;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.shell.Terminal;
import dev.ctouchfleet.cli.shell.TimeText;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** The flags of a listing of history, which is paged and newest first. */
public final class HistoryFlags {
  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "Not before: 08:00, 2h (ago), 2030-01-31 or \"2030-01-31 08:00\".")
  @Nullable String since;

  @Option(names = "--until", paramLabel = "TIME", description = "Only before this time.")
  @Nullable String until;

  @Option(names = "--limit", paramLabel = "N", description = "How many, up to 500 (default 30).")
  int limit = 30;

  @Option(
      names = "--before",
      paramLabel = "ID",
      description = "The page after the one that ended with this id.")
  @Nullable Long before;

  @Option(names = "--csv", description = "Print all that match as CSV, without a limit.")
  boolean csv;

  /** Prints what a route lists: whole as CSV, or one page as {@code page} lays it out. */
  public void print(
      ClientCommand command, Terminal terminal, ApiRequest route, Consumer<JsonNode> page) {
    TimeText times = terminal.times();
    ApiRequest filtered =
        route
            .with("since", since == null ? null : times.past(since))
            .with("until", until == null ? null : times.past(until));
    if (csv) {
      command.printFile(filtered.with("format", "csv"));
      return;
    }
    JsonNode answer = command.api().call(filtered.with("limit", limit).with("before", before));
    page.accept(answer);
    if (answer.has("next") && !command.json) {
      terminal.err().line("There are older ones: add --before " + text(answer, "next"));
    }
  }
}
