package dev.ctouchfleet.cli.client.automation;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.EditFlags;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.TextTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code booking}. */
@Command(
    name = "booking",
    description = "Let a room's calendar keep its displays on.",
    footer = {
      "ctouch-fleet booking add hall --to group:hall --wake 5m --then off",
      "ctouch-fleet booking list"
    })
public final class BookingCommands extends FeedCommand {
  @Command(
      name = "add",
      description = "Follow a room's published calendar. " + ADDRESS_HELP,
      footer = "ctouch-fleet booking add hall --to group:hall --wake 5m --then off")
  void add(
      @Parameters(paramLabel = "ID", description = "The booking's name.") String id,
      @Mixin TargetFlag target,
      @Option(
              names = "--wake",
              paramLabel = "TIME",
              description = "Switch on this long before each event, such as 5m.")
          @Nullable String wake,
      @Option(
              names = "--then",
              paramLabel = "off",
              description = "Switch off ten minutes after an event, unless another follows soon.")
          @Nullable String then,
      @Option(names = "--replace", description = "Replace the whole booking with this name.")
          boolean replace,
      @Mixin EditFlags flags) {
    requireNew("bookings", "booking", id, replace);
    String url = address();
    ApiClient.Result result =
        api()
            .send(
                flags.on(ApiRequest.put("bookings", id)),
                JsonTree.of("target", target.terms, "url", url, "wake", wake, "then", then));
    saved(result, flags, "booking " + id + "; next event: " + next(result.body()));
  }

  @Command(name = "list", description = "List the bookings.", footer = "ctouch-fleet booking list")
  void listAll() {
    TextTable table = new TextTable("ID", "TARGET", "FROM HOST", "WAKE", "THEN", "NEXT EVENT");
    JsonNode bookings = api().call(ApiRequest.get("bookings"));
    list(
        bookings,
        table,
        booking ->
            table.row(
                text(booking, "id"),
                target(booking),
                text(booking, "host"),
                text(booking, "wake"),
                text(booking, "then"),
                next(booking)),
        "No bookings.");
    for (JsonNode booking : JsonTree.list(bookings, "items")) {
      warnOfFailure(booking);
      JsonTree.list(booking, "warnings")
          .forEach(warning -> terminal().warn(text(booking, "id") + ": " + JsonTree.text(warning)));
    }
  }

  @Command(
      name = "show",
      description = "List the times of a room's coming events.",
      footer = "ctouch-fleet booking show hall")
  void show(@Parameters(paramLabel = "ID", description = "The booking's name.") String id) {
    JsonNode booking = api().call(ApiRequest.get("bookings", id));
    TextTable table = new TextTable("FROM", "TO");
    JsonTree.list(booking, "upcoming")
        .forEach(event -> table.row(time(event, "from"), time(event, "to")));
    present(booking, () -> table.print(terminal(), "No events to come."));
    warnOfFailure(booking);
  }

  @Command(
      name = "refresh",
      description = "Fetch a room's calendar now.",
      footer = "ctouch-fleet booking refresh hall")
  void refresh(@Parameters(paramLabel = "ID", description = "The booking's name.") String id) {
    JsonNode booking = api().call(ApiRequest.post("bookings", id, "refresh"));
    present(booking, () -> say("Refreshed booking " + id + "; next event: " + next(booking)));
  }

  @Command(
      name = "remove",
      description = "Remove a booking.",
      footer = "ctouch-fleet booking remove hall")
  void removeOne(
      @Parameters(paramLabel = "ID", description = "The booking's name.") String id,
      @Mixin EditFlags flags) {
    remove("bookings", "booking", id, flags);
  }

  private String next(JsonNode booking) {
    return booking.path("upcoming").isEmpty() ? "none" : time(booking.at("/upcoming/0"), "from");
  }
}
