package dev.ctouchfleet.cli.client.display;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.AccessFailure;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.job.JobCommands;
import dev.ctouchfleet.cli.client.job.JobReport;
import dev.ctouchfleet.cli.client.job.TypedStep;
import dev.ctouchfleet.cli.shell.Colour;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.ShutdownGuard;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import tools.jackson.databind.JsonNode;

/** {@code watch}. */
@Command(
    name = "watch",
    description = "Print changes, jobs and alerts as they happen.",
    footer = {"ctouch-fleet watch", "ctouch-fleet watch --json"})
public final class WatchCommand extends ClientCommand implements Runnable {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

  private final Map<String, JsonNode> displays = new HashMap<>();
  private boolean everConnected;
  private boolean connected;

  @Override
  public void run() {
    Duration pause = FIRST_PAUSE;
    do {
      try {
        api().follow(this::hear);
      } catch (CommandFailure lost) {
        if (!everConnected || lost instanceof AccessFailure) {
          throw lost;
        }
      }
      if (terminal().out().isGone()) {
        return;
      }
      if (connected) {
        terminal().warn("lost the server; trying again until it is back");
      }
      pause =
          connected ? FIRST_PAUSE : Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
      connected = false;
    } while (!ShutdownGuard.comesWithin(pause));
  }

  @Override
  public List<String> notes() {
    return List.of(
        "Output:",
        "It reconnects by itself, and then reports what changed meanwhile. With --json, each line is an object with \"event\" and \"data\".");
  }

  private boolean hear(String event, JsonNode data) {
    if (json && !event.isEmpty()) {
      say(JsonTree.compact(JsonTree.of("event", event, "data", data)));
    } else {
      describe(event, data);
    }
    connected = true;
    everConnected = true;
    return !terminal().out().isGone();
  }

  private void describe(String event, JsonNode data) {
    switch (event) {
      case "snapshot" -> snapshot(data);
      case "display" -> changed(data);
      case "display-removed" -> removed(text(data, "id"));
      case "job" -> {
        if (!text(data, "state").equals("running")) {
          tell(
              Colour.PLAIN,
              "job %s by %s: %s: %s"
                  .formatted(
                      text(data, "id"),
                      JobCommands.author(data),
                      TypedStep.describeAll(data),
                      JobReport.counts(data)));
        }
      }
      case "alert" -> alert(data);
      case "config" -> tell(Colour.PLAIN, "the " + text(data, "kind") + " were changed");
      default -> {
        // A heartbeat, or an event of a later release.
      }
    }
  }

  private void snapshot(JsonNode data) {
    List<JsonNode> all = JsonTree.list(data, "displays");
    tell(Colour.HEADING, StatusCommand.tally(all));
    Set<String> gone = new TreeSet<>(displays.keySet());
    for (JsonNode display : all) {
      gone.remove(text(display, "id"));
      if (everConnected) {
        changed(display);
      } else {
        displays.put(text(display, "id"), display);
      }
    }
    gone.forEach(this::removed);
    JsonTree.list(data, "alerts").forEach(this::alert);
  }

  private void changed(JsonNode display) {
    String id = text(display, "id");
    String status = text(display, "status");
    JsonNode before = displays.put(id, display);
    if (before == null) {
      tell(Colour.PLAIN, id + ": added, " + status);
      return;
    }
    List<String> changes = new ArrayList<>();
    boolean newStatus = !text(before, "status").equals(status);
    if (newStatus) {
      String detail = text(display, "statusDetail");
      changes.add(
          text(before, "status") + " -> " + status + (detail.isEmpty() ? "" : " (" + detail + ")"));
    }
    display
        .path("settings")
        .forEachEntry(
            (setting, value) -> {
              String old = text(before.path("settings"), setting);
              if (!setting.equals("power") && !old.equals(text(value))) {
                changes.add(setting + " " + (old.isEmpty() ? "" : old + " -> ") + text(value));
              }
            });
    if (!changes.isEmpty()) {
      tell(newStatus ? Colour.of(status) : Colour.PLAIN, id + ": " + Phrases.join(changes));
    }
  }

  private void removed(String id) {
    displays.remove(id);
    tell(Colour.PLAIN, id + ": removed");
  }

  private void alert(JsonNode alert) {
    tell(
        Colour.of(text(alert, "state")),
        "alert " + text(alert, "state") + ": " + text(alert, "text"));
  }

  private void tell(Colour colour, String what) {
    String now = terminal().times().show(terminal().clock().instant().toString(), "HH:mm:ss");
    terminal().out().line(colour, now + "  " + what);
  }
}
