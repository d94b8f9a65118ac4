package dev.ctouchfleet.cli.client.automation;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.EditFlags;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.TextTable;
import dev.ctouchfleet.cli.shell.UserFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code calendar}. */
@Command(
    name = "calendar",
    description = "Keep the holidays that schedules skip.",
    footer = {"ctouch-fleet calendar add holidays holidays.ics", "ctouch-fleet calendar list"})
public final class CalendarCommands extends FeedCommand {
  private static final Pattern RANGE = Pattern.compile("([\\d-]+)(?:\\.\\.([\\d-]+))?(?:=(.*))?");

  @Command(
      name = "add",
      description = "Add a calendar.",
      footer = {
        "ctouch-fleet calendar add holidays holidays.ics",
        "ctouch-fleet calendar add school --subscribe --only holiday --only closed",
        "ctouch-fleet calendar add closed --range 2030-12-21..2031-01-05=Christmas --range 2031-05-05"
      })
  void add(
      @Parameters(index = "0", paramLabel = "ID", description = "The calendar's name.") String id,
      @Parameters(
              index = "1",
              arity = "0..1",
              paramLabel = "FILE",
              description = "An .ics file, or - for standard input.")
          @Nullable Path file,
      @Option(
              names = "--range",
              paramLabel = "FROM[..TO][=NAME]",
              description = "Days in place of a file; the last one is included. Repeatable.")
          @Nullable List<String> ranges,
      @Option(names = "--subscribe", description = "Follow a published calendar. " + ADDRESS_HELP)
          boolean subscribe,
      @Mixin NameFlags names,
      @Option(names = "--replace", description = "Replace the whole calendar with this name.")
          boolean replace,
      @Mixin EditFlags flags) {
    requireNew("calendars", "calendar", id, replace);
    ApiRequest put = names.on(flags.on(ApiRequest.put("calendars", id)));
    if (Stream.of(file != null, ranges != null, subscribe).filter(given -> given).count() != 1) {
      throw CommandFailure.wrongInput("give either an .ics file, --subscribe or --range");
    }
    ApiClient.Result result;
    if (file != null) {
      if (file.toString().matches("(?i)(https?|webcals?):.*")) {
        throw CommandFailure.wrongInput(
            "that is an address, which is a secret; use --subscribe, and enter it when asked");
      }
      result = api().send(put, "text/calendar", UserFiles.read(file, terminal()));
    } else if (ranges != null) {
      result =
          api()
              .send(
                  put,
                  JsonTree.of("ranges", ranges.stream().map(CalendarCommands::range).toList()));
    } else {
      result = api().send(put, JsonTree.of("url", address()));
    }
    report(result, flags, id);
  }

  @Command(
      name = "choose",
      description = "Choose which events of a calendar are holidays; without flags, all.",
      footer = "ctouch-fleet calendar choose school --only holiday --except club")
  void choose(
      @Parameters(paramLabel = "ID", description = "The calendar's name.") String id,
      @Mixin NameFlags names,
      @Mixin EditFlags flags) {
    ObjectNode everyName = JsonTree.of("only", JsonTree.array(List.of()));
    report(api().send(names.on(flags.on(ApiRequest.put("calendars", id))), everyName), flags, id);
  }

  @Command(
      name = "refresh",
      description = "Fetch a subscribed calendar now.",
      footer = "ctouch-fleet calendar refresh school")
  void refresh(
      @Parameters(paramLabel = "ID", description = "The calendar's name.") String id,
      @Option(
              names = "--force",
              description = "Take a feed that has suddenly lost most of its days off.")
          boolean force) {
    JsonNode calendar =
        api().call(ApiRequest.post("calendars", id, "refresh").with("force", force));
    present(
        calendar, () -> say("Refreshed calendar " + id + "; next days off: " + upcoming(calendar)));
  }

  @Command(
      name = "list",
      description = "List the calendars.",
      footer = "ctouch-fleet calendar list")
  void listAll() {
    TextTable table = new TextTable("ID", "SOURCE", "NEXT DAYS OFF");
    JsonNode calendars = api().call(ApiRequest.get("calendars"));
    list(
        calendars,
        table,
        calendar -> table.row(text(calendar, "id"), text(calendar, "source"), upcoming(calendar)),
        "No calendars.");
    JsonTree.list(calendars, "items").forEach(this::warnOfFailure);
  }

  @Command(
      name = "show",
      description = "List a calendar's coming days off, and the names of its events.",
      footer = "ctouch-fleet calendar show holidays")
  void show(@Parameters(paramLabel = "ID", description = "The calendar's name.") String id) {
    JsonNode calendar = api().call(ApiRequest.get("calendars", id));
    present(
        calendar,
        () -> {
          list(
              JsonTree.of("items", calendar.path("upcoming")),
              "No days off to come.",
              "FROM=from",
              "TO=to",
              "NAME=name");
          printNames(calendar);
          if (calendar.has("fetchedAt")) {
            say("Fetched from " + text(calendar, "host") + ": " + time(calendar, "fetchedAt"));
          }
        });
  }

  @Command(
      name = "remove",
      description = "Remove a calendar.",
      footer = "ctouch-fleet calendar remove holidays")
  void removeOne(
      @Parameters(paramLabel = "ID", description = "The calendar's name.") String id,
      @Mixin EditFlags flags) {
    remove("calendars", "calendar", id, flags);
  }

  private void report(ApiClient.Result result, EditFlags flags, String id) {
    saved(result, flags, "calendar " + id + "; next days off: " + upcoming(result.body()));
    if (!json) {
      printNames(result.body());
    }
  }

  /** Typed days hold no surprises. */
  private void printNames(JsonNode calendar) {
    if (calendar.has("eventCount") && !calendar.path("names").isEmpty()) {
      TextTable table = new TextTable("EVENT", "WEEKDAYS", "CHOSEN");
      JsonTree.list(calendar, "names")
          .forEach(
              name ->
                  table.row(
                      text(name, "name"),
                      text(name, "weekdays"),
                      name.path("counts").asBoolean() ? "yes" : "no"));
      say("");
      table.print(terminal().out());
      say("Weekdays off in the next year: " + text(calendar, "weekdaysOff"));
    }
  }

  private static JsonNode range(String text) {
    Matcher form = RANGE.matcher(text.strip());
    if (!form.matches()) {
      throw CommandFailure.wrongInput(
          "\"%s\" is not a range such as 2030-12-21..2031-01-05=Christmas".formatted(text));
    }
    return JsonTree.of("from", form.group(1), "to", form.group(2), "name", form.group(3));
  }

  private static String upcoming(JsonNode calendar) {
    List<String> ranges =
        JsonTree.list(calendar, "upcoming").stream()
            .map(
                range -> {
                  String from = text(range, "from");
                  String to = text(range, "to");
                  return (from + (from.equals(to) ? "" : ".." + to) + " " + text(range, "name"))
                      .strip();
                })
            .toList();
    return ranges.isEmpty() ? "none" : Phrases.some(ranges, 2);
  }
}
