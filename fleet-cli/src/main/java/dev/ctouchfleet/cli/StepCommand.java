package dev.ctouchfleet.cli;

import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.job.JobFlags;
import dev.ctouchfleet.cli.client.job.JobReport;
import dev.ctouchfleet.cli.client.job.JobStarter;
import dev.ctouchfleet.cli.client.job.TypedStep;
import dev.ctouchfleet.cli.direct.DirectFlags;
import dev.ctouchfleet.cli.direct.DirectJob;
import dev.ctouchfleet.cli.shell.CatalogueWords;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Spelling;
import dev.ctouchfleet.protocol.Step;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

/** {@code set}, {@code get} and {@code press}: through the server, or direct. */
abstract class StepCommand extends ClientCommand implements Callable<Integer> {
  private static final List<String> ONLY_DIRECT =
      List.of(
          "--model", "--set-id", "--mac", "--wake-address", "--trace", "--password", "--models");
  private static final List<String> ONLY_SERVER =
      List.of("--to", "--server", "--dry-run", "--no-wait");

  @Option(names = "--to", paramLabel = "TARGET", split = ",", description = TARGET_HELP)
  List<String> target = new ArrayList<>();

  @Option(
      names = "--dry-run",
      description = "Show for each display what would be sent, lowered or left out.")
  boolean dryRun;

  @Mixin JobFlags job;
  @Mixin DirectFlags direct;

  abstract List<TypedStep> steps();

  /** The arguments, as they were typed. */
  abstract List<String> words();

  /** Those of them that are nothing like what this command takes, and so may name displays. */
  abstract List<String> strays();

  @Override
  public Integer call() {
    if (direct.isChosen()) {
      refuse(ONLY_SERVER, "is for a server, and cannot be used with --address");
      return runDirectly();
    }
    refuse(ONLY_DIRECT, "is for direct mode, which needs --address");
    if (target.isEmpty()) {
      suggestTarget();
    }
    List<ObjectNode> steps = steps().stream().map(TypedStep::toJson).toList();
    if (target.isEmpty()) {
      throw CommandFailure.wrongInput(
          "say which displays: --to all, --to group:NAME or --to ID; or without a server, --address and --model");
    }
    return new JobStarter(this, terminal(), job)
        .run(JsonTree.of("target", target, "steps", steps), dryRun);
  }

  private void suggestTarget() {
    List<String> strays = strays();
    List<String> rest = words().stream().filter(word -> !strays.contains(word)).toList();
    if (!strays.isEmpty() && !rest.isEmpty()) {
      String target = String.join(",", strays);
      throw CommandFailure.wrongInput(
          "displays are named with --to%nDid you mean: %s %s --to %s"
              .formatted(
                  spec.qualifiedName(),
                  String.join(" ", rest),
                  target.contains(" ") ? '"' + target + '"' : target));
    }
  }

  /** {@code all} is a slip away from some words, and still means the displays. */
  private static boolean isStray(String word, List<?> known) {
    return word.equals("all")
        || (Spelling.near(word, known).isEmpty() && !word.matches("0[xX].*|.*=.*"));
  }

  private int runDirectly() {
    Models models = direct.models();
    List<TypedStep> typed = steps();
    List<Step> steps = typed.stream().map(step -> step.in(models)).toList();
    ObjectNode result = new DirectJob(direct, models, terminal()).run(steps);
    ObjectNode answer =
        JsonTree.of(
            "state", "done",
            "steps", typed.stream().map(TypedStep::toJson).toList(),
            "results", List.of(result));
    answer.put("total", 1).put("done", 1).put("faults", result.path("fault").asBoolean() ? 1 : 0);
    answer.putObject("counts").put(result.path("outcome").asString(), 1);
    JobReport report = new JobReport(answer);
    present(answer, () -> report.summarise(terminal()));
    return report.exitStatus();
  }

  private void refuse(List<String> options, String why) {
    for (String option : options) {
      if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw CommandFailure.wrongInput(option + " " + why);
      }
    }
  }

  private static List<String> settingsHelp() {
    Stream<String> settings =
        Stream.of(Setting.values())
            .map(
                setting ->
                    "%s\t%s: %s"
                        .formatted(
                            setting,
                            setting.help(),
                            setting.kind() == Setting.Kind.LEVEL
                                ? setting.min() + " to " + setting.max()
                                : Phrases.join(Models.builtIn().values(setting))));
    return Stream.concat(
            Stream.of("Settings (\"ctouch-fleet models MODEL\" says which a model has):"), settings)
        .toList();
  }

  @Command(
      name = "set",
      description = "Change settings, in the order given.",
      footer = {
        "ctouch-fleet set volume 20 --to group:science --to not:lab-2",
        "ctouch-fleet set power=on input=hdmi1 --to all",
        "ctouch-fleet set input dp --address serial:/dev/ttyUSB0 --model laser --set-id 3"
      })
  static final class Change extends StepCommand {
    @Parameters(
        index = "0",
        paramLabel = "SETTING",
        completionCandidates = CatalogueWords.Settings.class,
        description = "A setting, or SETTING=VALUE.")
    String setting = "";

    @Parameters(
        index = "1..*",
        paramLabel = "VALUE",
        description = "Its value. More settings and values may follow.")
    List<String> rest = new ArrayList<>();

    @Override
    List<String> words() {
      return Stream.concat(Stream.of(setting), rest.stream()).toList();
    }

    @Override
    List<String> strays() {
      List<String> strays = new ArrayList<>();
      boolean isValue = false;
      for (String word : words()) {
        if (!isValue && isStray(word, List.of(Setting.values()))) {
          strays.add(word);
        } else {
          isValue = !isValue && !word.contains("=");
        }
      }
      return strays;
    }

    @Override
    List<TypedStep> steps() {
      Iterator<String> words =
          words().stream().flatMap(word -> Stream.of(word.split("=", 2))).iterator();
      List<TypedStep> steps = new ArrayList<>();
      while (words.hasNext()) {
        Setting next = Setting.parse(words.next());
        if (!words.hasNext()) {
          throw CommandFailure.wrongInput(next + " needs a value; see \"ctouch-fleet set --help\"");
        }
        steps.add(TypedStep.set(next.toString(), words.next()));
      }
      return steps;
    }

    @Override
    public List<String> notes() {
      return settingsHelp();
    }
  }

  @Command(
      name = "get",
      description = "Read settings from the displays themselves.",
      footer = {
        "ctouch-fleet get volume input --to group:science",
        "ctouch-fleet get power --address 192.0.2.10 --model riva-r2 --trace"
      })
  static final class Read extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "SETTING",
        completionCandidates = CatalogueWords.Settings.class,
        description = "What to read. One setting of one display prints as the bare value.")
    List<String> settings = new ArrayList<>();

    @Override
    List<String> words() {
      return settings;
    }

    @Override
    List<String> strays() {
      return settings.stream().filter(word -> isStray(word, List.of(Setting.values()))).toList();
    }

    @Override
    List<TypedStep> steps() {
      return settings.stream().map(TypedStep::get).toList();
    }

    @Override
    public List<String> notes() {
      return List.of("Settings:", Phrases.join(List.of(Setting.values())));
    }
  }

  @Command(
      name = "press",
      description = "Press keys of the remote control. A press is never repeated.",
      footer = "ctouch-fleet press menu down enter --to lab-2")
  static final class Press extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "KEY",
        completionCandidates = CatalogueWords.Keys.class,
        description = "A key's name, or its code such as 0x1f.")
    List<String> keys = new ArrayList<>();

    @Override
    List<String> words() {
      return keys;
    }

    @Override
    List<String> strays() {
      return keys.stream()
          .filter(word -> isStray(word, Models.builtIn().keys()) && !isKey(word))
          .toList();
    }

    /** Keys have other names too, such as {@code ok}. */
    private static boolean isKey(String word) {
      try {
        return Models.builtIn().keys().contains(Models.builtIn().key(word));
      } catch (InvalidInputException unknown) {
        return false;
      }
    }

    @Override
    List<TypedStep> steps() {
      return keys.stream().map(TypedStep::press).toList();
    }

    @Override
    public List<String> notes() {
      return List.of("Keys:", Phrases.join(Models.builtIn().keys()));
    }
  }
}
