package dev.ctouchfleet.cli.proof;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.tcp.LineListener;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import reactor.core.scheduler.Schedulers;

/** Simulated displays on real loopback sockets. */
final class Building implements AutoCloseable {
  final Map<String, SimulatedDisplay> displays = new TreeMap<>();

  private final List<SimulatedLine> lines = new ArrayList<>();
  private final List<LineListener> listeners = new ArrayList<>();

  /** Lists some displays on ports of their own, and as many behind one gateway. */
  void add(Node node, String site, int count) {
    IntFunction<SimulatedDisplay> riva =
        setId ->
            new SimulatedDisplay(Models.builtIn().get("riva-r2"), setId, Schedulers.parallel());
    for (int i = 0; i < count; i++) {
      list(node, site, SimulatedLine.ownPort(riva.apply(1)));
    }
    list(
        node,
        site,
        SimulatedLine.gateway(
            IntStream.rangeClosed(1, count).mapToObj(riva).toArray(SimulatedDisplay[]::new)));
  }

  long requests() {
    return lines.stream().mapToLong(SimulatedLine::requestCount).sum();
  }

  long earlyRequests() {
    return lines.stream().mapToLong(SimulatedLine::earlyRequests).sum();
  }

  /** How often each display has obeyed a key. */
  List<Integer> presses(String key) {
    return displays.values().stream()
        .map(display -> Collections.frequency(display.keys(), Value.of(key)))
        .toList();
  }

  @Override
  public void close() {
    listeners.forEach(LineListener::close);
  }

  private void list(Node node, String site, SimulatedLine line) {
    LineListener listener =
        LineListener.listen(line.latency(Duration.ofMillis(30)).jitter(Duration.ofMillis(100)), 0)
            .block();
    lines.add(line);
    listeners.add(listener);
    for (SimulatedDisplay display : line.displays()) {
      String id = site + "-" + displays.size();
      displays.put(id, display);
      node.call(
          "PUT /displays/" + id,
          "{'model':'riva-r2','address':'%s','setId':%d,'site':'%s'}"
              .formatted(listener.address(), display.setId(), site));
    }
  }
}
