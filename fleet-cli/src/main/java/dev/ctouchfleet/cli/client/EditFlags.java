package dev.ctouchfleet.cli.client;

import dev.ctouchfleet.cli.api.Route;
import picocli.CommandLine.Option;

/** The flags of every change to the configuration. */
class EditFlags {
  @Option(names = "--dry-run", description = "Check it and say what would happen; change nothing.")
  boolean dryRun;

  Route on(Route route) {
    return route.with("dryRun", dryRun);
  }

  /** Those of a change that can leave a schedule or policy without its displays. */
  static final class Forcible extends EditFlags {
    @Option(
        names = "--force",
        description = "Go ahead even if a schedule, policy or hold then stops matching.")
    boolean force;

    @Override
    Route on(Route route) {
      return super.on(route).with("force", force);
    }
  }
}
