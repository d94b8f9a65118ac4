package dev.ctouchfleet.cli.client.automation;

import dev.ctouchfleet.cli.api.ApiRequest;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Which events of a calendar count as holidays. */
final class NameFlags {
  @Option(
      names = "--only",
      paramLabel = "TEXT",
      description =
          "Count only events with this in their name, in any case. Repeatable, or with commas.")
  List<String> only = new ArrayList<>();

  @Option(
      names = "--except",
      paramLabel = "TEXT",
      description = "Do not count events with this in their name. Likewise.")
  List<String> except = new ArrayList<>();

  ApiRequest on(ApiRequest put) {
    return put.with("only", String.join(",", only)).with("except", String.join(",", except));
  }
}
