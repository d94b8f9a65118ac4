package dev.ctouchfleet.cli.client.automation;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.client.ClientCommand;
import tools.jackson.databind.JsonNode;

/** What {@code calendar} and {@code booking} share: they follow a published calendar. */
abstract class FeedCommand extends ClientCommand {
  private static final String VARIABLE = "CTOUCH_FLEET_CALENDAR_URL";
  static final String ADDRESS_HELP =
      "Its address is a secret: it is asked for, or read from standard input or $" + VARIABLE + ".";

  final String address() {
    return terminal().secret("calendar's address", VARIABLE);
  }

  final void warnOfFailure(JsonNode feed) {
    if (feed.has("failure")) {
      terminal()
          .warn(
              "the last refresh of %s failed: %s"
                  .formatted(text(feed, "id"), text(feed, "failure")));
    }
  }
}
