package dev.ctouchfleet.cli.client.automation;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.EditFlags;
import dev.ctouchfleet.cli.client.WeekText;
import dev.ctouchfleet.cli.client.job.JobFlags;
import dev.ctouchfleet.cli.client.job.JobStarter;
import dev.ctouchfleet.cli.client.job.TypedStep;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.TextTable;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code schedule}. */
@Command(
    name = "schedule",
    description = "Do things at set times.",
    footer = {
      "ctouch-fleet schedule add evening-off --days mon-fri --at 18:00 --to all --set power=off",
      "ctouch-fleet schedule list"
    })
public final class ScheduleCommands extends ClientCommand {
  private static final String ID_HELP = "The schedule's name.";

  @Command(
      name = "add",
      description = "Add a schedule.",
      footer = {
        "ctouch-fleet schedule add evening-off --days mon-fri --at 18:00 --to all --set power=off",
        "ctouch-fleet schedule add morning --cron \"45 7 * * 1-5\" --to group:hall --set power=on --wait 5s --set input=pc --skip holidays"
      })
  void add(
      @Parameters(paramLabel = "ID", description = ID_HELP) String id,
      @Mixin ScheduleFlags fields,
      @Option(names = "--replace", description = "Replace the whole schedule with this name.")
          boolean replace,
      @Mixin EditFlags flags) {
    JsonNode schedule = fields.toJson(terminal().times());
    requireNew("schedules", "schedule", id, replace);
    ApiClient.Result result = api().send(flags.on(ApiRequest.put("schedules", id)), schedule);
    saved(result, flags, "schedule " + id + "; " + outlook(result.body()));
  }

  @Command(
      name = "list",
      description = "List the schedules.",
      footer = "ctouch-fleet schedule list")
  void listAll() {
    TextTable table = new TextTable("ID", "WHEN", "STEPS", "TARGET", "SKIPS", "NEXT");
    list(
        api().call(ApiRequest.get("schedules")),
        table,
        schedule ->
            table.row(
                text(schedule, "id"),
                when(schedule),
                TypedStep.describeAll(schedule),
                target(schedule),
                text(schedule, "skip"),
                schedule.path("paused").asBoolean(false) ? "paused" : time(schedule, "next")),
        "No schedules.");
  }

  @Command(
      name = "show",
      description = "Show a schedule, its next times and its latest runs.",
      footer = "ctouch-fleet schedule show evening-off")
  void show(@Parameters(paramLabel = "ID", description = ID_HELP) String id) {
    JsonNode schedule = api().call(ApiRequest.get("schedules", id));
    present(
        schedule,
        () -> {
          List<String> next =
              JsonTree.list(
                      api().call(ApiRequest.get("schedules", id, "next").with("count", 3)), "items")
                  .stream()
                  .map(time -> terminal().times().show(text(time)))
                  .toList();
          printFields(
              ((ObjectNode) schedule.deepCopy())
                  .put("steps", TypedStep.describeAll(schedule))
                  .put("when", when(schedule))
                  .put("etag", api().tagOf(ApiRequest.get("schedules", id)))
                  .put("next", Phrases.join(next)));
          say("");
          showRuns(
              schedule,
              api()
                  .call(
                      ApiRequest.get("schedules", id, "runs")
                          .with("limit", 10)
                          .with("byHand", true)));
        });
  }

  @Command(
      name = "pause",
      description = "Stop a schedule until it is resumed.",
      footer = "ctouch-fleet schedule pause evening-off")
  void pause(@Parameters(paramLabel = "ID", description = ID_HELP) String id) {
    present(
        api().call(ApiRequest.post("schedules", id, "pause")), () -> say("Paused schedule " + id));
  }

  @Command(
      name = "resume",
      description = "Let a paused schedule run again.",
      footer = "ctouch-fleet schedule resume evening-off")
  void resume(@Parameters(paramLabel = "ID", description = ID_HELP) String id) {
    JsonNode schedule = api().call(ApiRequest.post("schedules", id, "resume"));
    present(schedule, () -> say("Resumed schedule " + id + "; " + outlook(schedule)));
  }

  @Command(
      name = "run",
      description = "Run a schedule's steps now.",
      footer = "ctouch-fleet schedule run evening-off --yes")
  int runNow(
      @Parameters(paramLabel = "ID", description = ID_HELP) String id, @Mixin JobFlags flags) {
    return new JobStarter(this, terminal(), flags)
        .start(
            () -> api().call(ApiRequest.post("schedules", id, "run").with("dryRun", true)),
            () -> api().call(ApiRequest.post("schedules", id, "run")));
  }

  @Command(
      name = "remove",
      description = "Remove a schedule.",
      footer = "ctouch-fleet schedule remove evening-off")
  void removeOne(
      @Parameters(paramLabel = "ID", description = ID_HELP) String id, @Mixin EditFlags flags) {
    remove("schedules", "schedule", id, flags);
  }

  private void showRuns(JsonNode schedule, JsonNode runs) {
    RunResultText results = new RunResultText(schedule);
    JsonTree.list(runs, "items").stream()
        .filter(run -> run.has("result"))
        .findFirst()
        .ifPresent(
            run -> {
              results.print(run, terminal());
              say("");
            });
    TextTable table = new TextTable("DUE", "STATE", "JOB", "RESULT");
    list(
        runs,
        table,
        run ->
            table.row(
                time(run, "due"),
                run.has("runBy") ? "run by " + text(run, "runBy") : text(run, "state"),
                text(run, "job"),
                run.has("result") ? results.counts(run) : text(run, "reason")),
        "It has not been due yet.");
  }

  /** In the schedule's own zone, which is named, so that a wrong one is noticed at once. */
  private String outlook(JsonNode schedule) {
    String zone = text(schedule, "timeZone");
    if (schedule.has("next")) {
      return "next run %s (%s)"
          .formatted(terminal().times().in(zone).show(text(schedule, "next")), zone);
    }
    return schedule.path("paused").asBoolean(false) ? "it is paused" : "it has no run to come";
  }

  private String when(JsonNode schedule) {
    JsonNode when = schedule.path("when");
    if (when.has("once")) {
      return "once, " + time(when, "once");
    }
    return (when.has("cron")
            ? "cron " + text(when, "cron")
            : WeekText.days(when) + " " + text(when, "at"))
        + " "
        + text(schedule, "timeZone");
  }
}
