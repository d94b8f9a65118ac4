package dev.ctouchfleet.cli.direct;

import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.ProgressBar;
import dev.ctouchfleet.cli.shell.ShutdownGuard;
import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.protocol.probe.Probe;
import dev.ctouchfleet.server.feature.commission.RangeScan;
import dev.ctouchfleet.server.feature.commission.RangeScan.Visit;
import dev.ctouchfleet.server.feature.commission.Subnet;
import dev.ctouchfleet.tcp.TcpTransport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.node.ObjectNode;

/** {@code discover}. */
@Command(
    name = "discover",
    description = "Find displays in a range of addresses, by reads only.",
    footer = "ctouch-fleet discover 192.0.2.0/24 --model riva-r2 > found.csv")
public final class DiscoverCommand extends FinderCommand implements Callable<Integer> {
  private static final int FASTEST = 500;

  @Parameters(
      paramLabel = "CIDR",
      description =
          "An IPv4 range of yours, up to a /"
              + Subnet.SHORTEST_PREFIX
              + ". Only displays that are on answer.")
  String range = "";

  @Option(names = "--port", paramLabel = "N", description = "The displays' port (default 5000).")
  int port = Address.OWN_PORT;

  @Option(
      names = "--all-ports",
      description = "Try the other dialects' ports too: 4664, and 4352 for projectors.")
  boolean allPorts;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Addresses a second, up to " + FASTEST + " (default 50).")
  int rate = RangeScan.USUAL_RATE;

  @Override
  public Integer call() {
    List<String> hosts = Subnet.hosts(range);
    if (rate < 1 || rate > FASTEST || port < 1 || port > 65535) {
      throw CommandFailure.wrongInput(
          "--rate must be from 1 to " + FASTEST + ", and --port from 1 to 65535");
    }
    Models models = models();
    List<Integer> ports =
        Stream.concat(
                Stream.of(port), allPorts ? Probe.usualPorts(models).stream() : Stream.empty())
            .distinct()
            .toList();
    Transport tcp = new TcpTransport();
    Map<String, Visit> visits = new ConcurrentHashMap<>();
    Scheduler timers = Schedulers.parallel();
    Flux<Visit> search =
        RangeScan.run(
                hosts,
                rate,
                timers,
                host ->
                    RangeScan.visitAll(
                        ports,
                        one ->
                            RangeScan.visit(
                                host,
                                new Address.Tcp(new HostPort(host, one)),
                                tcp,
                                models,
                                timers)))
            .publishOn(Schedulers.boundedElastic());
    try (ShutdownGuard guard = ShutdownGuard.catching()) {
      try (ProgressBar progress = new ProgressBar(terminal().err())) {
        AtomicInteger found = new AtomicInteger();
        follow(
            search,
            visit -> {
              visits.put(visit.host(), visit);
              if (visit.found().isPresent()) {
                found.incrementAndGet();
              }
              progress.show(visits.size(), hosts.size(), found + " found");
            });
      }
      return report(
          hosts.stream().flatMap(host -> Stream.ofNullable(visits.get(host))).toList(), ports);
    }
  }

  private int report(List<Visit> visits, List<Integer> ports) {
    List<ObjectNode> rows = new ArrayList<>();
    List<String> silent = new ArrayList<>();
    for (Visit visit : visits) {
      if (visit.found().isPresent()) {
        rows.add(withModel(visit.row().orElseThrow()));
      } else if (visit.accepted()) {
        silent.add(visit.host());
      }
    }
    terminal()
        .err()
        .line("Addresses tried: %d. Displays found: %d.".formatted(visits.size(), rows.size()));
    if (ports.equals(List.of(Address.OWN_PORT))) {
      terminal().err().line("Newer displays and projectors use other ports; add --all-ports.");
    }
    if (!silent.isEmpty()) {
      terminal()
          .warn(
              "connected but silent, as a display in standby or another device is: "
                  + Phrases.some(silent, 20));
    }
    return print(rows, "no display answered on port " + Phrases.join(ports) + " in " + range);
  }
}
