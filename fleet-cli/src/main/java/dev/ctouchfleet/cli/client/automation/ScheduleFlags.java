package dev.ctouchfleet.cli.client.automation;

import dev.ctouchfleet.cli.client.job.TypedStep;
import dev.ctouchfleet.cli.shell.CatalogueWords;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.TimeText;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The flags of {@code schedule add}. */
final class ScheduleFlags {
  @Mixin TargetFlag target;

  @Option(names = "--at", paramLabel = "HH:MM", description = "The time of day.")
  @Nullable String at;

  @Option(
      names = "--days",
      paramLabel = "DAYS",
      description = "With --at: mon-fri, or mon,wed (default: every day).")
  @Nullable String days;

  @Option(
      names = "--cron",
      paramLabel = "EXPR",
      description = "Five crontab fields, in place of --at.")
  @Nullable String cron;

  @Option(
      names = "--once",
      paramLabel = "TIME",
      description = "Once, in place of --at: 22:00, 2h (from now) or \"2030-01-31 22:00\".")
  @Nullable String once;

  @Option(
      names = "--set",
      paramLabel = "SETTING=VALUE",
      description = "A step. Steps run in the order in which they are given.")
  List<String> sets = new ArrayList<>();

  @Option(
      names = "--press",
      paramLabel = "KEY",
      completionCandidates = CatalogueWords.Keys.class,
      description = "A step that presses a key.")
  List<String> presses = new ArrayList<>();

  @Option(
      names = "--get",
      paramLabel = "SETTING",
      completionCandidates = CatalogueWords.Settings.class,
      description = "A step that reads a setting.")
  List<String> gets = new ArrayList<>();

  @Option(names = "--wait", paramLabel = "TIME", description = "A step that waits, such as 5s.")
  List<String> waits = new ArrayList<>();

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Such as Europe/Amsterdam (default: the server's).")
  @Nullable String zone;

  @Option(
      names = "--skip",
      paramLabel = "CALENDAR",
      split = ",",
      description = "Do not run on the days of this calendar. Repeatable.")
  List<String> skip = new ArrayList<>();

  @Option(
      names = "--catch-up",
      paramLabel = "TIME",
      description = "How late it may still run (default 15m).")
  @Nullable String catchUp;

  @Option(names = "--paused", description = "Save it paused.")
  boolean paused;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  JsonNode toJson(TimeText times) {
    return JsonTree.of("target", target.terms, "steps", steps(), "when", when(times))
        .setAll(JsonTree.of("timeZone", zone, "skip", skip, "catchUp", catchUp, "paused", paused));
  }

  private JsonNode when(TimeText times) {
    if (Stream.of(at, cron, once).filter(Objects::nonNull).count() != 1) {
      throw CommandFailure.wrongInput("say when, with one of --at, --cron and --once");
    }
    if (days != null && at == null) {
      throw CommandFailure.wrongInput("--days goes with --at");
    }
    if (once != null) {
      return JsonTree.of("once", (zone == null ? times : times.in(zone)).future(once));
    }
    return JsonTree.of("days", days == null ? null : List.of(days), "at", at, "cron", cron);
  }

  /** Each flag has collected its own values; the parser remembers how they were interleaved. */
  private List<ObjectNode> steps() {
    Map<String, Iterator<TypedStep>> byFlag =
        Map.of(
            "--set", sets.stream().map(TypedStep::set).iterator(),
            "--press", presses.stream().map(TypedStep::press).iterator(),
            "--get", gets.stream().map(TypedStep::get).iterator(),
            "--wait", waits.stream().map(time -> new TypedStep("wait", time, null)).iterator());
    List<ObjectNode> steps =
        command.commandLine().getParseResult().matchedOptions().stream()
            .flatMap(option -> Stream.ofNullable(byFlag.get(option.longestName())))
            .map(values -> values.next().toJson())
            .toList();
    if (steps.isEmpty()) {
      throw CommandFailure.wrongInput("say what to do, such as --set power=off");
    }
    return steps;
  }
}
