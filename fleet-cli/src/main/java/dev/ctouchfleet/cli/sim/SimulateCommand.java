package dev.ctouchfleet.cli.sim;

import dev.ctouchfleet.cli.direct.InventoryRows;
import dev.ctouchfleet.cli.direct.ModelsFlag;
import dev.ctouchfleet.cli.shell.CatalogueWords;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.DisplayPasswordFlag;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.ShutdownGuard;
import dev.ctouchfleet.cli.shell.TerminalCommand;
import dev.ctouchfleet.cli.shell.TerminalOutput;
import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.PowerHabit;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.node.ObjectNode;

/** {@code simulate}. */
@Command(
    name = "simulate",
    description = "Serve simulated displays on loopback, and print their inventory.",
    footer = {
      "ctouch-fleet simulate --displays 50 --model riva-r2,laser > simulated.csv",
      "ctouch-fleet simulate --model laser --per-line 5 --fault late-reply,junk --fault-rate 0.2"
    })
public final class SimulateCommand extends TerminalCommand implements Runnable {
  private static final int MOST_PER_LINE = 99;

  @Option(
      names = "--displays",
      paramLabel = "N",
      description = "How many, up to " + SimulatedFleet.MOST_DISPLAYS + " (default 10).")
  int displays = 10;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      split = ",",
      completionCandidates = CatalogueWords.ModelIds.class,
      description = "Their model (default riva-r2). With several, the lines take turns.")
  List<String> modelIds = new ArrayList<>();

  @Option(
      names = "--per-line",
      paramLabel = "N",
      description = "Put this many behind each gateway. By default each has a port of its own.")
  int perLine = 1;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The first line's port; the others follow. By default, free ones.")
  int port;

  @Option(
      names = "--latency",
      paramLabel = "TIME",
      description = "From a request to its reply (default 0ms).")
  String latency = "0ms";

  @Option(
      names = "--boot-time",
      paramLabel = "TIME",
      description = "From power-on to the first reply (default 8s).")
  String bootTime = "8s";

  @Option(
      names = "--habit",
      paramLabel = "HABIT",
      split = ",",
      description = "A habit of every display around power. Repeatable.")
  List<String> habitNames = new ArrayList<>();

  @Option(
      names = "--shutdown-time",
      paramLabel = "TIME",
      description = "How long a shutdown habit lasts (default 5s).")
  String shutdownTime = "5s";

  @Option(
      names = "--fault",
      paramLabel = "FAULT",
      split = ",",
      description = "A fault to inject, or all. Repeatable.")
  List<String> faultNames = new ArrayList<>();

  @Option(
      names = "--fault-rate",
      paramLabel = "SHARE",
      description = "The share of requests that a fault strikes (default 0.1).")
  double faultRate = 0.1;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same faults (default 1).")
  long seed = 1;

  @Mixin DisplayPasswordFlag password;
  @Mixin ModelsFlag modelFiles;

  @Option(names = "--json", description = "Print JSON in place of CSV.")
  boolean json;

  @Override
  public void run() {
    List<SimulatedFleet.Listed> lines = plan();
    password.read(terminal()).ifPresent(secret -> protect(lines, secret));
    if (port < 0 || port > 65_536 - lines.size()) {
      throw CommandFailure.wrongInput("--port must be from 1 to " + (65_536 - lines.size()));
    }
    TerminalOutput err = terminal().err();
    try (SimulatedFleet simulation = new SimulatedFleet(lines, port);
        ShutdownGuard guard = ShutdownGuard.catching()) {
      InventoryRows.print(simulation.inventory(), json, terminal().out());
      if (!terminal().out().isTerminal()) {
        // Whoever reads the inventory from a pipe is waiting for its end.
        terminal().out().stream().close();
      }
      err.line(
          "Simulating %s on %s. Ctrl-C stops."
              .formatted(Phrases.count(displays, "display"), Phrases.count(lines.size(), "line")));
      guard.await();
      err.line(
          "Requests: %d. Sent too soon: %d."
              .formatted(
                  lines.stream().mapToLong(listed -> listed.line().requestCount()).sum(),
                  lines.stream().mapToLong(listed -> listed.line().earlyRequests()).sum()));
    }
  }

  @Override
  public List<String> notes() {
    return Stream.of(
            Stream.of("Faults:"),
            Stream.of(Fault.values()).map(fault -> fault + "\t" + fault.help()),
            Stream.of("", "Habits:"),
            Stream.of(PowerHabit.values()).map(habit -> habit + "\t" + habit.help()))
        .flatMap(lines -> lines)
        .toList();
  }

  private List<SimulatedFleet.Listed> plan() {
    SimulatedFleet.checkCount(displays);
    if (perLine < 1 || perLine > MOST_PER_LINE) {
      throw CommandFailure.wrongInput("--per-line must be from 1 to " + MOST_PER_LINE);
    }
    List<Model> models =
        (modelIds.isEmpty() ? List.of("riva-r2") : modelIds)
            .stream().map(modelFiles.load()::get).toList();
    List<Fault> faults =
        faultNames.contains("all")
            ? List.of(Fault.values())
            : faultNames.stream().map(Fault::parse).toList();
    List<SimulatedFleet.Listed> lines = new ArrayList<>();
    for (int first = 0; first < displays; first += perLine) {
      SimulatedFleet.Listed listed = line(models.get(lines.size() % models.size()), first);
      listed
          .line()
          .latency(Durations.parse(latency))
          .faults()
          .atRate(faultRate, seed + lines.size(), faults);
      lines.add(listed);
    }
    return lines;
  }

  /** Every other projector is an older one, which knows only MD5. */
  private static void protect(List<SimulatedFleet.Listed> lines, String secret) {
    List<SimulatedDisplay> projectors =
        lines.stream()
            .flatMap(listed -> listed.line().displays().stream())
            .filter(display -> display.model().dialect().greets())
            .toList();
    if (projectors.isEmpty()) {
      throw CommandFailure.wrongInput("--password needs a model that takes one, such as pjlink");
    }
    for (int i = 0; i < projectors.size(); i++) {
      projectors.get(i).projector().password(secret, i % 2 == 0);
    }
  }

  private SimulatedFleet.Listed line(Model model, int first) {
    SimulatedDisplay[] members = new SimulatedDisplay[Math.min(perLine, displays - first)];
    List<ObjectNode> labels = new ArrayList<>();
    String id = "sim-%0" + Integer.toString(displays).length() + "d";
    for (int i = 0; i < members.length; i++) {
      members[i] =
          new SimulatedDisplay(model, i + 1, Schedulers.parallel())
              .bootTime(Durations.parse(bootTime))
              .shutdownTime(Durations.parse(shutdownTime))
              .habits(habitNames.stream().map(PowerHabit::parse).toList());
      labels.add(
          JsonTree.of(
              "id", String.format(Locale.ROOT, id, first + i + 1), "groups", List.of("simulated")));
    }
    return new SimulatedFleet.Listed(
        perLine == 1 && model.ownPort()
            ? SimulatedLine.ownPort(members[0])
            : SimulatedLine.gateway(members),
        labels);
  }
}
