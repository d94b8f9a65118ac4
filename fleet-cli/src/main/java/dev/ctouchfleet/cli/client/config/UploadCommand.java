package dev.ctouchfleet.cli.client.config;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.EditFlags;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.TextTable;
import dev.ctouchfleet.cli.shell.UserFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code import} and {@code apply}: send a file, and show the difference that it makes. */
public abstract class UploadCommand extends ClientCommand implements Runnable {
  /** More additions than this are only counted, except in a dry run. */
  private static final int LISTED = 20;

  @Parameters(paramLabel = "FILE", description = "The file, or - for standard input.")
  Path file = Path.of("-");

  @Option(names = "--prune", description = "Also remove what the file does not list.")
  boolean prune;

  @Mixin EditFlags.Forcible flags;

  abstract ApiRequest route();

  /** Each with an {@code action}, an {@code id}, and perhaps a {@code kind} and {@code fields}. */
  abstract List<JsonNode> changes(JsonNode answer);

  @Override
  public void run() {
    byte[] bytes = UserFiles.read(file, terminal());
    JsonNode answer =
        api()
            .send(flags.on(route()).with("prune", prune), "application/octet-stream", bytes)
            .body();
    present(answer, () -> print(answer));
  }

  private void print(JsonNode answer) {
    Map<String, List<JsonNode>> byAction =
        changes(answer).stream().collect(Collectors.groupingBy(change -> text(change, "action")));
    TextTable table = new TextTable("ACTION", "KIND", "ID", "FIELDS");
    List<String> counts = new ArrayList<>();
    for (String action : List.of("added", "changed", "removed")) {
      List<JsonNode> changes = byAction.getOrDefault(action, List.of());
      counts.add(changes.size() + " " + action);
      if (flags.dryRun || !action.equals("added") || changes.size() <= LISTED) {
        changes.forEach(
            change -> table.row(action, text(change, "kind"), text(change, "id"), fields(change)));
      }
    }
    table.print(terminal().out());
    say(Phrases.join(counts) + ", " + text(answer, "unchanged") + " unchanged");
    if (!answer.path("ignoredColumns").isEmpty()) {
      say("Ignored columns: " + text(answer, "ignoredColumns"));
    }
    printRows(answer);
    if (flags.dryRun) {
      say("Dry run: nothing was changed.");
    }
  }

  /** What became of a spreadsheet's columns, and of the rows that are no display. */
  private void printRows(JsonNode answer) {
    if (flags.dryRun && answer.has("rows")) {
      say(
          "Columns: "
              + JsonTree.list(answer, "columns").stream()
                  .filter(column -> !column.path("fields").isEmpty())
                  .map(column -> text(column, "fields") + "=" + text(column, "header"))
                  .collect(Collectors.joining(", ")));
    }
    JsonNode rows = answer.path("rows");
    if (rows.path("headers").size() > 1 || !rows.path("titles").isEmpty()) {
      say(
          "Header rows: "
              + text(rows, "headers")
              + (rows.path("titles").isEmpty() ? "" : "; title rows: " + text(rows, "titles")));
    }
    for (JsonNode row : JsonTree.list(answer, "skipped")) {
      say(
          "Skipped row %s%s: %s"
              .formatted(
                  text(row, "row"),
                  text(row, "column").isEmpty() ? "" : ", column " + text(row, "column"),
                  text(row, "detail")));
    }
  }

  private static String fields(JsonNode change) {
    Function<JsonNode, String> describe =
        switch (text(change, "action")) {
          case "added" -> field -> text(field, "field") + ": " + text(field, "to");
          case "removed" -> field -> text(field, "field") + ": " + text(field, "from");
          default ->
              field -> Phrases.change(text(field, "field"), text(field, "from"), text(field, "to"));
        };
    return JsonTree.list(change, "fields").stream()
        .filter(field -> !text(field, "from").equals(text(field, "to")))
        .map(describe)
        .collect(Collectors.joining("; "));
  }

  /** {@code import}. */
  @Command(
      name = "import",
      description = "Add and update displays from CSV, TSV or xlsx: all rows or none.",
      footer = {
        "ctouch-fleet import screens.xlsx --dry-run",
        "ctouch-fleet import assets.csv --column name=Lokaal --skip-invalid",
        "ctouch-fleet import screens.csv --prune"
      })
  public static final class Import extends UploadCommand {
    @Option(
        names = "--column",
        paramLabel = "FIELD=HEADER",
        description =
            "Say which column is what, by its header or letter; FIELD= reads none. Repeatable.")
    List<String> columns = new ArrayList<>();

    @Option(
        names = "--sheet",
        paramLabel = "NAME",
        description = "The sheet of a workbook to read.")
    @Nullable String sheet;

    @Option(names = "--skip-invalid", description = "Take the good rows, and list the others.")
    boolean skipInvalid;

    @Override
    ApiRequest route() {
      return ApiRequest.post("displays", "import")
          .with("columns", String.join(",", columns))
          .with("sheet", sheet)
          .with("skipInvalid", skipInvalid);
    }

    @Override
    List<JsonNode> changes(JsonNode answer) {
      List<JsonNode> changes = new ArrayList<>();
      for (String action : List.of("added", "changed", "removed")) {
        for (JsonNode one : JsonTree.list(answer, action)) {
          changes.add(
              JsonTree.of(
                  "action",
                  action,
                  "id",
                  one.isObject() ? one.path("id") : one,
                  "fields",
                  one.get("fields")));
        }
      }
      return changes;
    }
  }

  /** {@code apply}. */
  @Command(
      name = "apply",
      description = "Make displays, schedules, policies, calendars and bookings match a YAML file.",
      footer = {"ctouch-fleet apply fleet.yaml --dry-run", "ctouch-fleet apply fleet.yaml --prune"})
  public static final class Apply extends UploadCommand {
    @Override
    ApiRequest route() {
      return ApiRequest.post("apply");
    }

    @Override
    List<JsonNode> changes(JsonNode answer) {
      return JsonTree.list(answer, "changes");
    }
  }
}
