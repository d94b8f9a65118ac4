package dev.ctouchfleet.server.feature.commission;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.protocol.probe.Probe;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.status.DrivenDisplays;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.util.List;
import java.util.Optional;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Does what a search asks, on this node's lines and by reads only. */
final class DisplayFinder {
  private final Platform platform;
  private final Environment env;
  private final Lines lines;
  private final DrivenDisplays driven;

  DisplayFinder(Platform platform, Lines lines, DrivenDisplays driven) {
    this.platform = platform;
    this.env = platform.env();
    this.lines = lines;
    this.driven = driven;
  }

  Mono<Void> find(JsonNode stored, SearchReport report) {
    return Mono.defer(
            () -> find(SearchRequest.read(JsonInput.of(stored), platform.models()), report))
        .subscribeOn(env.blocking());
  }

  private Mono<Void> find(SearchRequest request, SearchReport report) {
    if (request instanceof SearchRequest.OfRange range) {
      return listed().flatMap(listed -> scan(range, listed, report));
    }
    if (request instanceof SearchRequest.OfAddress place) {
      return listed()
          .publishOn(env.blocking())
          .flatMap(listed -> lineAt(place.address(), listed))
          .flatMap(line -> probe(place, line, report));
    }
    return Mono.fromRunnable(() -> report.set("ports", SerialPortList.read().path("items")));
  }

  private Mono<Void> scan(SearchRequest.OfRange range, ListedLines listed, SearchReport report) {
    report.expect(range.hosts().size());
    return RangeScan.run(
            range.hosts(),
            RangeScan.USUAL_RATE,
            env.timers(),
            host ->
                linesAt(host, range.ports(), listed).flatMap(ports -> visit(host, ports, report)))
        .then();
  }

  /** A listed display may answer on another port too, and must not seem new there. */
  private Mono<List<ProbedLine>> linesAt(String host, List<Integer> ports, ListedLines listed) {
    return Flux.fromIterable(ports)
        .concatMap(port -> lineAt(new Address.Tcp(new HostPort(host, port)), listed))
        .collectList()
        .map(
            all ->
                all.stream()
                    .filter(line -> !line.listed().isEmpty())
                    .findFirst()
                    .map(List::of)
                    .orElse(all));
  }

  private Mono<RangeScan.Visit> visit(String host, List<ProbedLine> ports, SearchReport report) {
    ProbedLine first = ports.get(0);
    return RangeScan.visitAll(ports, line -> visit(host, line))
        .doOnNext(
            visit -> {
              visit.row().ifPresent(row -> report.found(placed(row, first)));
              if (visit.accepted() && visit.found().isEmpty() && first.listed().isEmpty()) {
                report.silent(host);
              }
              report.advance();
            });
  }

  private Mono<RangeScan.Visit> visit(String host, ProbedLine line) {
    return lines.borrow(line.queue(), transport -> visit(host, line, transport).flux()).single();
  }

  /**
   * At an unusual port, an answer from standby, or like no model with a port, tells of a gateway.
   */
  private Mono<RangeScan.Visit> visit(String host, ProbedLine line, Transport transport) {
    Mono<RangeScan.Visit> direct =
        RangeScan.visit(host, line.queue(), transport, line.models(), env.timers());
    if (!(line.queue() instanceof Address.Tcp tcp)
        || Probe.usualPorts(platform.models()).contains(tcp.endpoint().port())) {
      return direct;
    }
    Address gateway = new Address.Gateway(tcp.endpoint());
    return direct.flatMap(
        first ->
            first.found().filter(found -> found.standby() || found.models().isEmpty()).isEmpty()
                ? Mono.just(first)
                : RangeScan.visit(host, gateway, transport, line.models(), env.timers())
                    .filter(
                        second ->
                            second.found().filter(found -> !found.models().isEmpty()).isPresent())
                    .defaultIfEmpty(first));
  }

  private Mono<Void> probe(SearchRequest.OfAddress place, ProbedLine line, SearchReport report) {
    return new AddressProbe(place, line, lines, env)
        .run(report, found -> report.found(placed(FoundRow.of(found), line)))
        .doOnNext(finding -> report.set("finding", finding))
        .then();
  }

  /** Says whose place that is, or else makes sure that its id is free. */
  private ObjectNode placed(ObjectNode row, ProbedLine line) {
    Inventory inventory = Inventory.of(platform.config().current());
    String usual = row.path("id").asString();
    String id = usual;
    for (int n = 2; inventory.find(id).isPresent(); n++) {
      id = usual + "." + n;
    }
    Optional<String> listed = line.listedAs(row.path("setId").asInt());
    return row.put("id", listed.orElse(id)).put("listed", listed.isPresent());
  }

  private Mono<ListedLines> listed() {
    Coordinator coordinator = platform.coordinator();
    return ListedLines.of(
        Inventory.of(platform.config().current()).all().stream()
            .filter(display -> coordinator.isOwn(display.site()))
            .toList(),
        env);
  }

  private Mono<ProbedLine> lineAt(Address address, ListedLines listed) {
    return listed
        .lookUp(address, env)
        .map(displays -> ProbedLine.of(address, displays, this::answers, platform.models()));
  }

  private boolean answers(DisplayEntry display) {
    return driven
        .state(display.id())
        .map(DisplayState::status)
        .filter(status -> status == Status.ON || status == Status.STANDBY)
        .isPresent();
  }
}
