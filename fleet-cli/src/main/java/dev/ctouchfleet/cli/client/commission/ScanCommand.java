package dev.ctouchfleet.cli.client.commission;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.shell.CatalogueWords;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.ExitStatus;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code scan}. */
@Command(
    name = "scan",
    description = "Have the server find displays in a range of addresses, by reads only.",
    footer = {"ctouch-fleet scan 192.0.2.0/24", "ctouch-fleet scan 192.0.2.0/24 --add-as riva-r2"})
public final class ScanCommand extends SearchCommand implements Runnable {
  @Parameters(
      paramLabel = "CIDR",
      description = "An IPv4 range of yours, up to a /20. Only displays that are on answer.")
  String range = "";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The displays' port (default: 5000, 4664 and 4352).")
  @Nullable Integer port;

  @Option(
      names = "--add-as",
      paramLabel = "MODEL",
      completionCandidates = CatalogueWords.ModelIds.class,
      description = "Add the new displays that this model fits.")
  @Nullable String model;

  @Override
  public void run() {
    JsonNode search = search(JsonTree.of("range", range, "port", port));
    present(search, () -> printFound(search));
    List<String> silent = JsonTree.texts(search, "silent");
    if (!silent.isEmpty()) {
      terminal()
          .warn(
              "connected but silent, as a display in standby or another device is: "
                  + Phrases.some(silent, 20));
    }
    requireDone(search);
    if (search.path("found").isEmpty()) {
      throw new CommandFailure(ExitStatus.FAILED, "no display answered in " + range);
    }
    if (model != null) {
      JsonTree.list(search, "found").stream().filter(found -> !isListed(found)).forEach(this::add);
    }
  }

  private void add(JsonNode found) {
    if (JsonTree.list(found, "models").stream()
        .noneMatch(fit -> text(fit).equalsIgnoreCase(model))) {
      terminal()
          .warn(
              "left out %s, which does not answer as a %s does"
                  .formatted(text(found, "address"), model));
      return;
    }
    String id = text(found, "id");
    requireNew("displays", "display", id, false);
    api()
        .send(
            ApiRequest.put("displays", id),
            found
                .deepCopy()
                .asObject()
                .retain("address", "setId", "mac")
                .setAll(JsonTree.of("model", model, "site", site)));
    terminal().err().line("Added display " + id);
  }
}
