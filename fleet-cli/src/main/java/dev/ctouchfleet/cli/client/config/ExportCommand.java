package dev.ctouchfleet.cli.client.config;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.shell.JsonTree;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code export}. */
@Command(
    name = "export",
    description = "Print the displays as CSV, or the whole configuration as YAML.",
    footer = {
      "ctouch-fleet export > screens.csv",
      "ctouch-fleet export --yaml --output fleet.yaml"
    })
public final class ExportCommand extends ClientCommand implements Runnable {
  @Option(
      names = "--yaml",
      description = "Displays, schedules, policies, calendars and bookings, for \"apply\".")
  boolean yaml;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write it to a file.")
  @Nullable Path file;

  @Override
  public void run() {
    ApiRequest route = ApiRequest.get("export").with("format", yaml ? "yaml" : "csv");
    if (file != null) {
      saveFile(route, file);
    } else if (json && !yaml) {
      JsonTree.print(api().call(ApiRequest.get("displays")), terminal().out());
    } else {
      printFile(route);
    }
  }
}
