package dev.ctouchfleet.bench;

import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.Request;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.tcp.LineListener;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import reactor.core.scheduler.Schedulers;

/**
 * The process in which simulated displays live. It prints the port of each line, and then answers
 * questions on standard input, one number to a line, until that closes.
 */
final class DisplaysMain {
  static final Duration LATENCY = Duration.ofMillis(20);

  private DisplaysMain() {}

  /** Takes {@code on}, {@code standby} or {@code cable}, and the number of displays. */
  public static void main(String[] args) throws IOException {
    Model model = Models.builtIn().get("riva-r2");
    int count = Integer.parseInt(args[1]);
    IntFunction<SimulatedDisplay> display =
        setId ->
            new SimulatedDisplay(model, setId, Schedulers.parallel())
                .bootTime(Duration.ZERO)
                .byRemote(Setting.POWER, args[0].equals("standby") ? Value.OFF : Value.ON);
    List<SimulatedLine> lines =
        args[0].equals("cable")
            ? List.of(
                SimulatedLine.gateway(
                        IntStream.rangeClosed(1, count)
                            .mapToObj(display)
                            .toArray(SimulatedDisplay[]::new))
                    .withWireTime())
            : Stream.generate(() -> SimulatedLine.ownPort(display.apply(1))).limit(count).toList();
    System.out.println(
        lines.stream()
            .map(
                line ->
                    LineListener.listen(line.latency(LATENCY), 0)
                        .blockOptional()
                        .orElseThrow()
                        .address()
                        .endpoint()
                        .port())
            .map(String::valueOf)
            .collect(Collectors.joining(" ")));
    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
        .lines()
        .forEach(question -> System.out.println(answer(question, lines)));
    System.exit(0);
  }

  private static long answer(String question, List<SimulatedLine> lines) {
    return switch (question) {
      case "last" -> lines.stream().mapToLong(SimulatedLine::lastSetAnsweredAt).max().orElseThrow();
      case "on" ->
          lines.stream()
              .flatMap(line -> line.displays().stream())
              .filter(SimulatedDisplay::isOn)
              .count();
      case "wake" -> {
        lines.forEach(line -> line.displays().get(0).byRemote(Setting.POWER, Value.ON));
        yield 0;
      }
      case "requests" -> lines.stream().mapToLong(SimulatedLine::requestCount).sum();
      default -> numberOfLastSet(lines.get(0));
    };
  }

  private static long numberOfLastSet(SimulatedLine line) {
    long count;
    List<Request> requests;
    do {
      count = line.requestCount();
      requests = line.requests();
    } while (count != line.requestCount());
    return count
        - (requests.size()
            - 1
            - requests.stream().map(Request::kind).toList().lastIndexOf(Request.Kind.SET));
  }
}
