package dev.ctouchfleet.cli.client.automation;

import dev.ctouchfleet.cli.client.ClientCommand;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The displays that a schedule, policy or booking is for. */
final class TargetFlag {
  @Option(
      names = "--to",
      required = true,
      paramLabel = "TARGET",
      split = ",",
      description = ClientCommand.TARGET_HELP)
  List<String> terms = new ArrayList<>();
}
