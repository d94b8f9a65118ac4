package dev.ctouchfleet.cli.client.automation;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.job.TypedStep;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.TextTable;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** {@code agenda}. */
@Command(
    name = "agenda",
    description = "Show what schedules, holds and bookings will do in the coming days.",
    footer = "ctouch-fleet agenda --days 14")
public final class AgendaCommand extends ClientCommand implements Runnable {
  @Option(
      names = "--days",
      paramLabel = "N",
      description = "How far to look, up to 62 (default 7).")
  @Nullable Integer days;

  @Option(names = "--from", paramLabel = "TIME", description = "Start later, such as 2030-03-30.")
  @Nullable String from;

  @Override
  public void run() {
    Instant start = from == null ? null : terminal().times().future(from);
    TextTable table = new TextTable("TIME", "SCHEDULE", "STEPS", "DISPLAYS", "NOTE");
    JsonNode agenda = api().call(ApiRequest.get("agenda").with("days", days).with("from", start));
    list(
        agenda,
        table,
        entry ->
            table.row(
                time(entry, "at"),
                text(entry, "schedule"),
                TypedStep.describeAll(entry),
                text(entry, "displayCount"),
                note(entry)),
        "Nothing is scheduled in that time.");
    if (!json && !agenda.path("holds").isEmpty()) {
      printHolds(JsonTree.list(agenda, "holds"));
    }
  }

  private void printHolds(List<JsonNode> periods) {
    TextTable table = new TextTable("HELD FROM", "UNTIL", "BY", "DISPLAYS", "NOTE");
    for (JsonNode period : periods) {
      Stream<String> notes =
          Stream.of(
              text(period, "why"),
              period.path("wakes").isEmpty() ? "" : "switches on",
              period.has("then") ? "then off" : "");
      table.row(
          period.has("from") ? time(period, "from") : "now",
          time(period, "until"),
          text(period, "origin") + " " + text(period, "by"),
          text(period, "displayCount"),
          notes.filter(note -> !note.isEmpty()).collect(Collectors.joining("; ")));
    }
    say("");
    table.print(terminal().out());
  }

  private String note(JsonNode entry) {
    Stream<String> held =
        JsonTree.list(entry, "heldBy").stream()
            .map(
                some ->
                    "%s %s (%s)"
                        .formatted(
                            text(some, "displayCount"),
                            some.has("runsAt") ? "at " + time(some, "runsAt") : "left out",
                            text(some, "reason")));
    Stream<String> skipped = entry.optional("skipped").map(why -> "skipped: " + text(why)).stream();
    return Stream.concat(skipped, held).collect(Collectors.joining("; "));
  }
}
