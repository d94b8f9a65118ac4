package dev.ctouchfleet.cli.client.report;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.HistoryFlags;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.TextTable;
import java.time.DateTimeException;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** {@code changes}. */
@Command(
    name = "changes",
    description = "List who changed the configuration, and when.",
    footer = {"ctouch-fleet changes --kind schedules --since 7d", "ctouch-fleet changes --csv"})
public final class ChangesCommand extends ClientCommand implements Runnable {
  private static final Pattern INSTANT = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]{8,18}Z");
  private static final List<String> KINDS =
      List.of(
          "displays",
          "schedules",
          "policies",
          "calendars",
          "holds",
          "bookings",
          "channels",
          "users",
          "role-mappings",
          "room-links",
          "tokens");

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description =
          "displays, schedules, policies, calendars, holds, bookings, channels, users, role-mappings, room-links or tokens.")
  @Nullable String kind;

  @Option(
      names = "--document",
      paramLabel = "ID",
      description = "Only changes to what has this id.")
  @Nullable String document;

  @Mixin HistoryFlags history;

  @Override
  public void run() {
    if (kind != null && !KINDS.contains(kind)) {
      throw CommandFailure.wrongInput(
          "unknown kind \"%s\"; use one of: %s".formatted(kind, Phrases.join(KINDS)));
    }
    TextTable table = new TextTable("ID", "TIME", "BY", "ACTION", "WHAT", "FIELDS").unsorted();
    Consumer<JsonNode> addRow =
        change ->
            table.row(
                text(change, "id"),
                time(change, "at"),
                text(change, "by"),
                text(change, "action"),
                text(change, "kind") + "/" + text(change, "document"),
                differences(change.path("before"), change.path("after")));
    history.print(
        this,
        terminal(),
        ApiRequest.get("changes").with("kind", kind).with("document", document),
        page -> list(page, table, addRow, "No changes."));
  }

  private String differences(JsonNode before, JsonNode after) {
    if (before.isObject() && before.equals(after)) {
      return "something that is not shown, such as a password";
    }
    return !before.isObject() || !after.isObject()
        ? ""
        : Stream.concat(before.propertyNames().stream(), after.propertyNames().stream())
            .distinct()
            .filter(field -> !before.path(field).equals(after.path(field)))
            .map(field -> Phrases.change(field, local(before, field), local(after, field)))
            .collect(Collectors.joining("; "));
  }

  private String local(JsonNode document, String field) {
    return INSTANT.matcher(text(document, field)).replaceAll(found -> shown(found.group()));
  }

  /** Somebody's own text can look like a time. */
  private String shown(String instant) {
    try {
      return terminal().times().show(instant);
    } catch (DateTimeException notATime) {
      return instant;
    }
  }
}
