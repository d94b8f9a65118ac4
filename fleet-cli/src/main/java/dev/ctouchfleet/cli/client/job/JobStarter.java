package dev.ctouchfleet.cli.client.job;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.ExitStatus;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.ProgressBar;
import dev.ctouchfleet.cli.shell.ShutdownGuard;
import dev.ctouchfleet.cli.shell.Terminal;
import dev.ctouchfleet.cli.shell.TextTable;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Sees a job through: asks first if need be, shows progress, cancels on Ctrl-C, and reports. */
public final class JobStarter {
  static final int MANY = 5;
  private static final Duration FIRST_LOOK = Duration.ofMillis(20);
  private static final Duration SLOWEST_LOOK = Duration.ofMillis(250);

  private final ClientCommand command;
  private final Terminal terminal;
  private final JobFlags flags;

  public JobStarter(ClientCommand command, Terminal terminal, JobFlags flags) {
    this.command = command;
    this.terminal = terminal;
    this.flags = flags;
  }

  /** Runs a request of {@code target} and {@code steps}, or with {@code dryRun} previews it. */
  public int run(JsonNode request, boolean dryRun) {
    ApiRequest jobs = ApiRequest.post("jobs");
    Supplier<JsonNode> preview =
        () -> command.api().send(jobs.with("dryRun", true), request).body();
    return dryRun
        ? show(preview.get())
        : start(preview, () -> command.api().send(jobs, request).body());
  }

  /** Starts a job whose effect {@code preview} tells. */
  public int start(Supplier<JsonNode> preview, Supplier<JsonNode> start) {
    if (!flags.yes && terminal.isAttended()) {
      long off = JsonTree.list(preview.get(), "items").stream().filter(JobStarter::goesOff).count();
      if (off >= MANY
          && !terminal.agrees(
              "Switch %d displays off at %s?".formatted(off, command.api().url()))) {
        throw new CommandFailure(ExitStatus.FAILED, "nothing was sent");
      }
    }
    try (ShutdownGuard guard = ShutdownGuard.catching()) {
      JsonNode started = start.get();
      if (flags.noWait) {
        command.present(started, () -> command.say(text(started, "id")));
        return ExitStatus.DONE;
      }
      JsonNode job = finished(started);
      JobReport report = new JobReport(job);
      command.present(
          job,
          () -> {
            report.summarise(terminal);
            if (job.path("faults").asInt(0) > 0 && job.path("total").asInt(0) > 1) {
              terminal
                  .err()
                  .line("Try those that failed again: ctouch-fleet job retry " + text(job, "id"));
            }
          });
      return report.exitStatus();
    }
  }

  /** What each display would be sent. */
  private int show(JsonNode preview) {
    List<JsonNode> displays = JsonTree.list(preview, "items");
    TextTable table = new TextTable("DISPLAY", "ACTION", "STEP", "REASON");
    command.list(
        preview,
        table,
        display ->
            JsonTree.list(display, "steps")
                .forEach(
                    step ->
                        table.row(
                            text(display, "display"),
                            text(step, "action"),
                            TypedStep.describe(step),
                            text(step, "reason"))),
        "No display matches.");
    terminal.err().line("Dry run: nothing was sent.");
    int steps = displays.isEmpty() ? 0 : displays.get(0).path("steps").size();
    boolean supportedByNone =
        IntStream.range(0, steps)
            .anyMatch(
                step ->
                    displays.stream()
                        .map(display -> text(display.path("steps").path(step), "action"))
                        .allMatch("unsupported"::equals));
    return supportedByNone ? ExitStatus.FAILED : ExitStatus.DONE;
  }

  private JsonNode finished(JsonNode started) {
    ApiClient api = command.api();
    long id = started.path("id").asLong();
    // The list gives a job without its results, which for a large fleet are megabytes.
    ApiRequest glance = ApiRequest.get("jobs").with("before", id + 1).with("limit", 1);
    try (ProgressBar progress = new ProgressBar(terminal.err())) {
      Duration pause = FIRST_LOOK;
      JsonNode job = started;
      while (text(job, "state").equals("running")) {
        progress.show(job.path("done").asInt(0), job.path("total").asInt(0), JobReport.counts(job));
        if (ShutdownGuard.comesWithin(pause)) {
          progress.close();
          terminal.err().line("Cancelling job " + id + "; what has been sent stays done.");
          api.call(ApiRequest.delete("jobs", id));
        }
        pause = Collections.min(List.of(pause.multipliedBy(2), SLOWEST_LOOK));
        job = api.call(glance).path("items").path(0);
      }
      return api.call(ApiRequest.get("jobs", id).with("wait", true));
    } catch (CommandFailure lost) {
      throw new CommandFailure(
          lost.status(),
          String.valueOf(lost.getMessage()),
          List.of("The job had started; see what became of it: ctouch-fleet job show " + id));
    }
  }

  private static boolean goesOff(JsonNode display) {
    return JsonTree.list(display, "steps").stream()
        .filter(step -> text(step, "action").equals("send"))
        .map(TypedStep::describe)
        .anyMatch(Set.of("set power off", "set backlight off", "press power")::contains);
  }
}
