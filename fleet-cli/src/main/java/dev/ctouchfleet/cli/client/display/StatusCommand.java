package dev.ctouchfleet.cli.client.display;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.TextTable;
import dev.ctouchfleet.cli.shell.TimeText;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tools.jackson.databind.JsonNode;

/** {@code status}. */
@Command(
    name = "status",
    description = "Show what the server last knew of each display.",
    footer = {
      "ctouch-fleet status",
      "ctouch-fleet status lab-2 group:hall",
      "ctouch-fleet status group:science --status unreachable,silent"
    })
public final class StatusCommand extends ClientCommand implements Runnable {
  @Mixin DisplayFilter filter;

  @Override
  public void run() {
    JsonNode displays = filter.fetch(api());
    TimeText times = terminal().times();
    TextTable table = new TextTable("ID", "STATUS", "VOLUME", "MUTE", "INPUT", "SEEN", "NOTE");
    list(
        displays,
        table,
        display -> {
          // What a display showed before it went off or missing is not what it shows now.
          JsonNode settings =
              text(display, "status").equals("on") ? display.path("settings") : JsonTree.of();
          table.row(
              text(display, "id"),
              text(display, "status"),
              text(settings, "volume"),
              text(settings, "mute"),
              text(settings, "input"),
              times.seen(text(display, "lastSeen"), text(display, "status")),
              note(display));
        },
        filter.whyNone());
    if (!json && !displays.path("items").isEmpty()) {
      terminal().err().line(tally(JsonTree.list(displays, "items")));
    }
  }

  /** Such as {@code 200 displays: 190 on, 10 standby}. */
  static String tally(Collection<JsonNode> displays) {
    Map<String, Long> counts =
        displays.stream()
            .collect(Collectors.groupingBy(one -> text(one, "status"), Collectors.counting()));
    List<String> parts =
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .map(count -> count.getValue() + " " + count.getKey())
            .toList();
    return Phrases.count(displays.size(), "display")
        + (parts.isEmpty() ? "" : ": " + Phrases.join(parts));
  }

  private String note(JsonNode display) {
    String hold = display.has("hold") ? "on hold until " + time(display.path("hold"), "until") : "";
    return Stream.of(
            text(display, "statusDetail"), text(display, "faults"), text(display, "notes"), hold)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("; "));
  }
}
