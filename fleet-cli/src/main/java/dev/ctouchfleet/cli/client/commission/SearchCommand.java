package dev.ctouchfleet.cli.client.commission;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.ExitStatus;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.NaturalOrder;
import dev.ctouchfleet.cli.shell.ProgressBar;
import dev.ctouchfleet.cli.shell.ShutdownGuard;
import dev.ctouchfleet.cli.shell.TextTable;
import java.time.Duration;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What {@code scan} and {@code diagnose} share: they follow a search, and cancel it on Ctrl-C. */
abstract class SearchCommand extends ClientCommand {
  private static final Duration LOOK_EVERY = Duration.ofMillis(200);

  @Option(names = "--site", paramLabel = "NAME", description = "The site whose node is to look.")
  @Nullable String site;

  final JsonNode search(ObjectNode request) {
    try (ShutdownGuard guard = ShutdownGuard.catching();
        ProgressBar progress = new ProgressBar(terminal().err())) {
      JsonNode search =
          api().send(ApiRequest.post("searches"), request.setAll(JsonTree.of("site", site))).body();
      String id = text(search, "id");
      while (text(search, "state").equals("running")) {
        progress.show(
            search.path("done").asInt(0),
            search.path("total").asInt(0),
            search.path("found").size() + " found");
        search =
            api()
                .call(
                    ShutdownGuard.comesWithin(LOOK_EVERY)
                        ? ApiRequest.delete("searches", id)
                        : ApiRequest.get("searches", id));
      }
      return search;
    }
  }

  /** Says why a search ended early, if it did. */
  final void requireDone(JsonNode search) {
    if (!text(search, "state").equals("done")) {
      throw new CommandFailure(
          ExitStatus.FAILED,
          search.has("problem")
              ? "the search failed: " + text(search, "problem")
              : "stopped early");
    }
  }

  final void printFound(JsonNode search) {
    TextTable table = new TextTable("ADDRESS", "SET ID", "MAC", "LISTED AS", "MODELS THAT FIT");
    JsonTree.list(search, "found").stream()
        .sorted(Comparator.comparing(found -> text(found, "address"), NaturalOrder::compare))
        .forEach(
            found ->
                table.row(
                    text(found, "address"),
                    text(found, "setId"),
                    text(found, "mac"),
                    isListed(found) ? text(found, "id") : "",
                    found.path("standby").asBoolean(false)
                        ? "(in standby)"
                        : text(found, "models")));
    table.print(terminal().out());
  }

  static boolean isListed(JsonNode found) {
    return found.path("listed").asBoolean(false);
  }
}
