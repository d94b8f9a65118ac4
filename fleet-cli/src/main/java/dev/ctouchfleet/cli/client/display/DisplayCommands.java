package dev.ctouchfleet.cli.client.display;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.EditFlags;
import dev.ctouchfleet.cli.shell.CatalogueWords;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Terminal;
import dev.ctouchfleet.cli.shell.TextTable;
import dev.ctouchfleet.cli.shell.TimeText;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code display}. */
@Command(
    name = "display",
    description = "Add, inspect, edit and remove displays.",
    subcommands = {
      DisplayEditCommand.class,
      DisplayRemoveCommand.class,
      RenameGroupCommand.class,
      TimelineCommand.class
    },
    footer = {
      "ctouch-fleet display add lab-2 --model riva-r2 --address 192.0.2.10",
      "ctouch-fleet display show lab-2"
    })
public final class DisplayCommands extends ClientCommand {
  /** The fields of a display. */
  static final class Fields {
    @Option(
        names = "--model",
        required = true,
        paramLabel = "MODEL",
        completionCandidates = CatalogueWords.ModelIds.class,
        description = "Its model; see \"ctouch-fleet models\".")
    String model = "";

    @Option(
        names = "--address",
        required = true,
        paramLabel = "ADDRESS",
        description = "tcp://HOST, gateway://HOST:PORT or serial:DEVICE.")
    String address = "";

    @Mixin DisplayFlags more = new DisplayFlags();

    JsonNode toJson(Terminal terminal) {
      return JsonTree.of("model", model, "address", address).setAll(more.toJson(terminal));
    }
  }

  @Command(
      name = "add",
      description = "Add a display.",
      footer = {
        "ctouch-fleet display add lab-2 --model riva-r2 --address 192.0.2.10 --mac 02:00:5e:10:00:01 --group science",
        "ctouch-fleet display add hall --model laser --address serial:/dev/ttyUSB0 --set-id 3"
      })
  void add(
      @Parameters(
              arity = "0..1",
              paramLabel = "ID",
              description =
                  "Letters, digits, dots, underscores, hyphens; by default made from --name.")
          @Nullable String id,
      @Mixin Fields fields,
      @Option(names = "--replace", description = "Replace all fields of a display with this id.")
          boolean replace,
      @Mixin EditFlags.Forcible flags) {
    if (id == null) {
      if (fields.more.name == null || replace) {
        throw CommandFailure.wrongInput(
            replace ? "--replace needs an ID" : "give an ID, or a --name to make one from");
      }
      ApiClient.Result added =
          api().send(flags.on(ApiRequest.post("displays")), fields.toJson(terminal()));
      saved(added, flags, "display " + text(added.body(), "id"));
      return;
    }
    requireNew("displays", "display", id, replace);
    saved(
        api().send(flags.on(ApiRequest.put("displays", id)), fields.toJson(terminal())),
        flags,
        "display " + id);
  }

  @Command(
      name = "list",
      description = "List the inventory.",
      footer = "ctouch-fleet display list --group science")
  void listAll(@Mixin DisplayFilter filter) {
    list(
        filter.fetch(api()),
        filter.whyNone(),
        "ID=id",
        "NAME=name",
        "MODEL=model",
        "ADDRESS=address",
        "SET ID=setId",
        "SITE=site",
        "GROUPS=groups");
  }

  @Command(
      name = "groups",
      description = "List the groups.",
      footer = "ctouch-fleet display groups")
  void groups() {
    list(api().call(ApiRequest.get("groups")), "No groups.", "GROUP=name", "DISPLAYS=displayCount");
  }

  @Command(
      name = "show",
      description = "Show a display, how fresh each value is, and what is wanted of it.",
      footer = "ctouch-fleet display show lab-2")
  void show(@Parameters(paramLabel = "ID", description = "The display.") String id) {
    JsonNode display = api().call(ApiRequest.get("displays", id));
    present(
        display,
        () -> {
          TimeText times = terminal().times();
          printFields(
              ((ObjectNode) display.deepCopy())
                  .put("lastSeen", times.seen(text(display, "lastSeen"), text(display, "status")))
                  .put("etag", api().tagOf(ApiRequest.get("displays", id)))
                  .without(List.of("settings", "readAt")));
          TextTable table = new TextTable("SETTING", "VALUE", "READ");
          display
              .path("settings")
              .forEachEntry(
                  (setting, value) ->
                      table.row(
                          setting, text(value), times.ago(text(display.path("readAt"), setting))));
          say("");
          table.print(terminal(), "No value has been read.");
          say("");
          showPlan(api().call(ApiRequest.get("displays", id, "plan")));
        });
  }

  @Command(
      name = "plan",
      description = "Show what is wanted of a display, and when it next goes off.",
      footer = "ctouch-fleet display plan lab-2")
  void plan(@Parameters(paramLabel = "ID", description = "The display.") String id) {
    JsonNode plan = api().call(ApiRequest.get("displays", id, "plan"));
    present(plan, () -> showPlan(plan));
  }

  @Command(
      name = "room-link",
      description = "Print the link to a room's page, on which anyone can put its power-off back.",
      footer = {
        "ctouch-fleet display room-link lab-2",
        "ctouch-fleet display room-link lab-2 --withdraw"
      })
  void roomLink(
      @Parameters(paramLabel = "ID", description = "The display.") String id,
      @Option(names = "--withdraw", description = "Make that link, and its labels, stop working.")
          boolean withdraw) {
    if (withdraw) {
      present(
          api().call(ApiRequest.delete("displays", id, "room-link")),
          () -> say("Withdrew the room link of " + id));
      return;
    }
    JsonNode link = api().call(ApiRequest.get("displays", id, "room-link"));
    present(link, () -> say(link(link, api())));
  }

  @Command(
      name = "end-holds",
      description = "End every hold that a display is under, as far as you may.",
      footer = "ctouch-fleet display end-holds lab-2")
  void endHolds(
      @Parameters(paramLabel = "ID", description = "The display.") String id,
      @Option(names = "--dry-run", description = "Say which would end; change nothing.")
          boolean dryRun) {
    JsonNode holds = api().call(ApiRequest.delete("displays", id, "holds").with("dryRun", dryRun));
    List<String> ended =
        JsonTree.list(holds, "ended").stream().map(hold -> text(hold, "id")).toList();
    present(
        holds,
        () ->
            say(
                (dryRun ? "Would end: " : "Ended: ")
                    + (ended.isEmpty() ? "none" : String.join(", ", ended))));
    JsonTree.list(holds, "kept")
        .forEach(
            hold ->
                terminal()
                    .warn(
                        "hold %s stays, since it reaches beyond your groups"
                            .formatted(text(hold, "id"))));
  }

  @Command(
      name = "trace",
      description = "Show the latest traffic on a display's line.",
      footer = "ctouch-fleet display trace lab-2")
  void trace(@Parameters(paramLabel = "ID", description = "The display.") String id) {
    TextTable table = new TextTable("TIME", "DIRECTION", "BYTES", "MEANING");
    list(
        api().call(ApiRequest.get("displays", id, "trace")),
        table,
        event ->
            table.row(
                terminal().times().show(text(event, "at"), "HH:mm:ss.SSS"),
                text(event, "direction"),
                text(event, "hex"),
                text(event, "meaning")),
        "No traffic yet.");
  }

  /** Whether a target is just the id of a display. */
  static boolean isOneId(List<String> target) {
    return target.size() == 1 && !target.get(0).matches("all|.*:.*");
  }

  private void showPlan(JsonNode plan) {
    say(
        plan.hasNonNull("nextOff")
            ? "Goes off " + switching(plan.path("nextOff"))
            : "Nothing is going to switch it off.");
    if (plan.hasNonNull("nextOn")) {
      say("Comes on " + switching(plan.path("nextOn")));
    }
    TextTable table = new TextTable("WANTED", "BY", "STATE", "REASON");
    JsonTree.list(plan, "goals")
        .forEach(
            goal ->
                table.row(
                    text(goal, "setting")
                        + (goal.has("max")
                            ? " at most " + text(goal, "max")
                            : " " + text(goal, "value")),
                    wisher(goal),
                    text(goal, "state"),
                    text(goal, "reason")));
    say("");
    table.print(terminal(), "Nothing is wanted of it at the moment.");
  }

  private String switching(JsonNode next) {
    return time(next, "at") + ", by " + wisher(next);
  }

  private static String wisher(JsonNode wish) {
    return text(wish, "origin") + " " + text(wish, "by");
  }
}
