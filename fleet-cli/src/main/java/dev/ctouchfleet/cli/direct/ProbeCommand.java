package dev.ctouchfleet.cli.direct;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.cli.shell.Colour;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.ExitStatus;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.ProgressBar;
import dev.ctouchfleet.cli.shell.ShutdownGuard;
import dev.ctouchfleet.cli.shell.TerminalOutput;
import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.protocol.probe.Probe;
import dev.ctouchfleet.protocol.probe.ProbeEvent;
import dev.ctouchfleet.server.feature.commission.FoundRow;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import reactor.core.publisher.Flux;
import tools.jackson.databind.node.ObjectNode;

/** {@code probe}. */
@Command(
    name = "probe",
    description = "Find the baud rate, set IDs and commands on a line, by reads only.",
    footer = {
      "ctouch-fleet probe serial:/dev/ttyUSB0",
      "ctouch-fleet probe gateway://192.0.2.20:4001 --set-ids 1-30 --model laser > found.csv"
    })
public final class ProbeCommand extends FinderCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "ADDRESS",
      description = "tcp://HOST, gateway://HOST:PORT or serial:DEVICE.")
  String address = "";

  @Option(
      names = "--set-ids",
      paramLabel = "IDS",
      description =
          "Those to call, such as 1-10,65 (default 1-10). A silent one takes half a second.")
  String setIds = "1-10";

  @Override
  public Integer call() {
    Address line = Address.parse(address);
    List<Integer> ids = ids();
    Models models = models();
    Transport transport = TransportLoader.to(line);
    List<Probe> probes =
        places(models).stream()
            .map(place -> Probe.of(transport, place, models).setIds(ids))
            .toList();
    List<ObjectNode> rows = new CopyOnWriteArrayList<>();
    try (ShutdownGuard guard = ShutdownGuard.catching()) {
      try (ProgressBar progress = new ProgressBar(terminal().err())) {
        follow(untilFound(probes, rows), event -> hear(event, progress, rows));
      } catch (LinkException lost) {
        InventoryRows.print(rows, json, terminal().out());
        throw new CommandFailure(ExitStatus.FAILED, line + ": " + lost.getMessage());
      }
      return print(
          rows,
          "nobody answered. A display at its own port is silent in standby, and the ASCII dialect cannot be read. Check the cable, or try other --set-ids");
    }
  }

  /** A host without a port is tried at each model's, first at that of {@code --model}. */
  private List<Address> places(Models models) {
    return Stream.concat(Stream.ofNullable(preferred).map(models::get), models.all().stream())
        .map(model -> Address.parse(address, model))
        .distinct()
        .toList();
  }

  /** A port that is closed is an error only if every one is. */
  private static Flux<ProbeEvent> untilFound(List<Probe> probes, List<ObjectNode> rows) {
    List<LinkException> failures = new CopyOnWriteArrayList<>();
    return Flux.fromIterable(probes)
        .concatMap(
            probe ->
                rows.isEmpty()
                    ? probe
                        .run()
                        .onErrorResume(
                            LinkException.class,
                            failure -> {
                              failures.add(failure);
                              return rows.isEmpty() && failures.size() < probes.size()
                                  ? Flux.empty()
                                  : Flux.error(failure);
                            })
                    : Flux.empty());
  }

  private void hear(ProbeEvent event, ProgressBar progress, List<ObjectNode> rows) {
    if (event instanceof ProbeEvent.Trying trying) {
      progress.show(
          trying.done(),
          trying.most(),
          "set ID "
              + trying.setId()
              + (trying.baud() == null ? "" : " at " + trying.baud() + " baud"));
    } else if (event instanceof ProbeEvent.Found found) {
      rows.add(withModel(FoundRow.of(found)));
      progress.close();
      TerminalOutput err = terminal().err();
      err.line(Colour.GOOD, "Set ID %d answers at %s".formatted(found.setId(), found.address()));
      err.line(
          found.standby()
              ? "  in standby; switch it on to learn more"
              : found.wantsPassword()
                  ? "  it asks for a password, which a probe does not try"
                  : "  reports: " + Phrases.join(found.settings()));
      err.line(
          "  models that fit: "
              + (found.models().isEmpty() ? "none" : Phrases.join(found.models())));
    }
  }

  private List<Integer> ids() {
    List<Integer> ids = new ArrayList<>();
    for (String part : setIds.split(",", -1)) {
      Matcher range = Pattern.compile("(\\d{1,3})(?:-(\\d{1,3}))?").matcher(part.strip());
      if (!range.matches()) {
        throw CommandFailure.wrongInput(
            "--set-ids must be like 1-10,65, not \"%s\"".formatted(setIds));
      }
      IntStream.rangeClosed(
              Integer.parseInt(range.group(1)),
              Integer.parseInt(requireNonNullElse(range.group(2), range.group(1))))
          .forEach(ids::add);
    }
    return ids;
  }
}
