package dev.ctouchfleet.bench;

import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.tcp.LineListener;
import dev.ctouchfleet.tcp.TcpTransport;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * 100,000 commands to 500 displays over real sockets, with a fault on every tenth request. The
 * displays live in this process, so that each outcome can be compared with the truth as it comes.
 */
final class Soak {
  private static final int LINES = 400;
  private static final int GATEWAYS = 100;
  private static final int COMMANDS_EACH = 200;

  private final Map<Outcome, Integer> outcomes = new ConcurrentHashMap<>();
  private final AtomicInteger falseClaims = new AtomicInteger();
  private final AtomicInteger repeatedKeys = new AtomicInteger();

  private record Subject(Display display, SimulatedDisplay truth, Random random) {}

  private Soak() {}

  static void run() throws IOException {
    Model model = Models.builtIn().get("riva-r2");
    List<SimulatedLine> simulated = new ArrayList<>();
    List<LineListener> listeners = new ArrayList<>();
    List<Subject> subjects = new ArrayList<>();
    try (Lines lines = Lines.over(new TcpTransport()).build()) {
      for (int i = 0; i < LINES; i++) {
        IntFunction<SimulatedDisplay> display =
            setId -> new SimulatedDisplay(model, setId, Schedulers.parallel());
        SimulatedLine line =
            i < GATEWAYS
                ? SimulatedLine.gateway(display.apply(1), display.apply(2)).withWireTime()
                : SimulatedLine.ownPort(display.apply(1));
        line.latency(DisplaysMain.LATENCY)
            .jitter(Duration.ofMillis(100))
            .faults()
            .atRate(0.1, i, List.of(Fault.values()));
        LineListener listener = LineListener.listen(line, 0).blockOptional().orElseThrow();
        simulated.add(line);
        listeners.add(listener);
        line.displays()
            .forEach(
                truth ->
                    subjects.add(
                        new Subject(
                            lines.attach(DisplaySpec.of(model, listener.address(), truth.setId())),
                            truth,
                            new Random(subjects.size()))));
      }
      Soak soak = new Soak();
      soak.command(subjects, COMMANDS_EACH / 10);
      String early = resources();
      soak.command(subjects, COMMANDS_EACH - COMMANDS_EACH / 10);
      long faults =
          simulated.stream()
              .flatMap(line -> line.faults().struck().values().stream())
              .mapToLong(Long::longValue)
              .sum();
      Bench.row(
          "Soak: 100,000 commands, %,d faults".formatted(faults),
          "%d false outcomes, %d early requests, %d repeated keys; %s"
              .formatted(
                  soak.falseClaims.get(),
                  simulated.stream().mapToLong(SimulatedLine::earlyRequests).sum(),
                  soak.repeatedKeys.get(),
                  new TreeMap<>(soak.outcomes)
                      .entrySet().stream()
                          .map(count -> "%,d %s".formatted(count.getValue(), count.getKey()))
                          .collect(Collectors.joining(", "))),
          "0, 0, 0");
      Bench.row(
          "Soak: heap, threads, descriptors",
          "%s after a tenth; %s at the end".formatted(early, resources()),
          "bounded");
    }
    listeners.forEach(LineListener::close);
  }

  private void command(List<Subject> subjects, int each) {
    Flux.fromIterable(subjects)
        .flatMap(subject -> Mono.defer(() -> command(subject)).repeat(each - 1L), subjects.size())
        .blockLast(Duration.ofMinutes(15));
  }

  /**
   * Few values, so that a stale reply often looks right. An outage is sat out, as a person would.
   */
  private Mono<StepResult> command(Subject subject) {
    Random random = subject.random();
    Step step =
        switch (random.nextInt(5)) {
          case 0 -> Step.get(Setting.VOLUME);
          case 1 -> Step.press("menu");
          case 2 ->
              Step.set(Setting.SOUND_MODE, Value.of(random.nextBoolean() ? "music" : "movie"));
          default -> Step.set(Setting.VOLUME, random.nextInt(3));
        };
    Map<Setting, Value> before = subject.truth().values();
    long keysBefore = subject.truth().keyCount();
    return subject
        .display()
        .run(step)
        .doOnNext(
            result ->
                judge(
                    step, result, subject.truth(), before, subject.truth().keyCount() - keysBefore))
        .delayUntil(
            result ->
                result.outcome() == Outcome.UNREACHABLE
                    ? Mono.delay(Duration.ofSeconds(3))
                    : Mono.empty());
  }

  private void judge(
      Step step,
      StepResult result,
      SimulatedDisplay truth,
      Map<Setting, Value> before,
      long presses) {
    Setting setting = step instanceof Step.Set change ? change.setting() : Setting.VOLUME;
    boolean isTrue =
        switch (result.outcome()) {
          case CONFIRMED ->
              step instanceof Step.Press
                  ? presses == 1
                  : truth.value(setting).equals(result.value());
          case REFUSED ->
              result.value() == null
                  ? truth.values().equals(before)
                  : truth.value(setting).equals(result.value());
          case UNCONFIRMED -> true;
          default -> presses == 0 && truth.values().equals(before);
        };
    outcomes.merge(result.outcome(), 1, Integer::sum);
    if (!isTrue) {
      falseClaims.incrementAndGet();
      System.err.println(
          "False: " + step + " gave " + result + ", but the display has " + truth.value(setting));
    }
    if (presses > 1) {
      repeatedKeys.incrementAndGet();
    }
  }

  private static String resources() throws IOException {
    ManagementFactory.getMemoryMXBean().gc();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      return "%d MB, %d, %,d"
          .formatted(
              ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
              ManagementFactory.getThreadMXBean().getThreadCount(),
              descriptors.count());
    }
  }
}
