package dev.ctouchfleet.cli.client.display;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.shell.TerminalCommand;
import dev.ctouchfleet.cli.shell.TextTable;
import dev.ctouchfleet.cli.shell.TimeText;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import tools.jackson.databind.JsonNode;

/** {@code display timeline}. */
@Command(
    name = "timeline",
    description = "Show when a display had which status.",
    footer = {
      "ctouch-fleet display timeline lab-2",
      "ctouch-fleet display timeline lab-2 --since 30d"
    })
final class TimelineCommand extends TerminalCommand implements Runnable {
  @ParentCommand DisplayCommands client;

  @Parameters(paramLabel = "ID", description = "The display.")
  String id = "";

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "From when: 08:00, 2h (ago) or 2030-01-31 (default 7 days).")
  @Nullable String since;

  @Option(names = "--until", paramLabel = "TIME", description = "Only before this time.")
  @Nullable String until;

  @Override
  public void run() {
    TimeText times = terminal().times();
    JsonNode timeline =
        client
            .api()
            .call(
                ApiRequest.get("displays", id, "timeline")
                    .with("since", since == null ? null : times.past(since))
                    .with("until", until == null ? null : times.past(until)));
    TextTable table = new TextTable("FROM", "STATUS", "FOR");
    client.list(
        timeline,
        table,
        period ->
            table.row(times.show(text(period, "from")), text(period, "status"), length(period)),
        "No status has been recorded.");
    if (timeline.path("truncated").asBoolean()) {
      terminal().warn("there are older changes; ask for them with --until");
    }
  }

  /** In its two largest units. */
  private static String length(JsonNode period) {
    Duration time =
        Duration.between(Instant.parse(text(period, "from")), Instant.parse(text(period, "until")));
    if (time.toHours() == 0) {
      return time.toMinutes() == 0 ? time.toSeconds() + "s" : time.toMinutes() + "m";
    }
    return time.toDays() == 0
        ? time.toHours() + "h " + time.toMinutesPart() + "m"
        : time.toDays() + "d " + time.toHoursPart() + "h";
  }
}
