package dev.ctouchfleet.bench;

import dev.ctouchfleet.protocol.AsciiOption;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.PowerHabit;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.tcp.LineListener;
import dev.ctouchfleet.tcp.TcpTransport;
import dev.ctouchfleet.tcp.WakeListener;
import dev.ctouchfleet.tcp.WakeOnLan;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * 1,000,000 commands to 2,500 displays over real sockets, with a fault on every tenth request, and
 * random habits around power. The displays live in this process, so that each outcome can be
 * compared with the truth as it comes.
 */
final class Soak {

  private final Map<Outcome, Integer> outcomes = new ConcurrentHashMap<>();
  private final AtomicInteger falseClaims = new AtomicInteger();
  private final AtomicInteger repeatedKeys = new AtomicInteger();

  private final AtomicInteger powerSteps = new AtomicInteger();

  /** A display as we see it and as it is. */
  private static final class Subject {
    final Display display;
    final SimulatedDisplay truth;
    final Random random;

    /** From a power-off until the next confirmed power-on. */
    volatile boolean toldToStop;

    /** From a confirmed power-off until the next power-on is asked for. */
    volatile boolean stopped;

    Subject(Display display, SimulatedDisplay truth, Random random) {
      this.display = display;
      this.truth = truth;
      this.random = random;
    }
  }

  private Soak() {}

  static void run() throws IOException {
    run("Soak", Models.builtIn().get("riva-r2"), 1_500, 500, 400);
  }

  /** The same with 20,000 commands, for each of the other dialects. */
  static void runOtherDialects() throws IOException {
    run("Soak, colon dialect", Models.builtIn().get("veneer-2"), 60, 20, 200);
    run("Soak, PJLink", Models.builtIn().get("pjlink"), 100, 0, 200);
    Model.Builder ascii = Models.builtIn().get("lcd-interactive").extend("readable");
    run("Soak, ASCII with reads", ascii.ascii(Set.of(AsciiOption.READABLE)).build(), 0, 50, 200);
  }

  /** Each gateway has two displays. */
  private static void run(String title, Model model, int ownPorts, int gateways, int commandsEach)
      throws IOException {
    String password = model.dialect().greets() ? "secret" : "";
    List<SimulatedLine> simulated = new ArrayList<>();
    List<LineListener> listeners = new ArrayList<>();
    List<Subject> subjects = new ArrayList<>();
    Map<Mac, SimulatedDisplay> byMac = new LinkedHashMap<>();
    Random habits = new Random(0);
    for (int i = 0; i < ownPorts + 2 * gateways; i++) {
      byMac.put(new Mac(i + 1), withHabits(model, i < 2 * gateways ? i % 2 + 1 : 1, habits));
    }
    Iterator<SimulatedDisplay> displays = byMac.values().iterator();
    try (WakeListener wake = WakeListener.listen(byMac, 0).blockOptional().orElseThrow();
        Lines lines = Lines.over(new TcpTransport()).waker(new WakeOnLan()).build()) {
      for (int i = 0; i < ownPorts + gateways; i++) {
        SimulatedLine line =
            i < gateways
                ? SimulatedLine.gateway(displays.next(), displays.next()).withWireTime()
                : SimulatedLine.ownPort(displays.next());
        line.latency(DisplaysMain.LATENCY)
            .jitter(Duration.ofMillis(100))
            .faults()
            .atRate(0.1, i, List.of(Fault.values()));
        LineListener listener = LineListener.listen(line, 0).blockOptional().orElseThrow();
        simulated.add(line);
        listeners.add(listener);
        for (SimulatedDisplay truth : line.displays()) {
          truth.projector().password(password, i % 2 == 0);
          DisplaySpec spec =
              DisplaySpec.of(model, listener.address(), truth.setId())
                  .withMac(new Mac(subjects.size() + 1))
                  .withWakeAddress(wake.address())
                  .withPassword(password);
          subjects.add(new Subject(lines.attach(spec), truth, new Random(habits.nextLong())));
        }
      }
      Soak soak = new Soak();
      soak.command(subjects, commandsEach / 10);
      String early = resources();
      soak.command(subjects, commandsEach - commandsEach / 10);
      long faults =
          simulated.stream()
              .flatMap(line -> line.faults().struck().values().stream())
              .mapToLong(Long::longValue)
              .sum();
      Bench.row(
          "%s: %,d commands, %,d of them for power, %,d faults"
              .formatted(title, subjects.size() * commandsEach, soak.powerSteps.get(), faults),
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
          title + ": heap, threads, descriptors",
          "%s after a tenth; %s at the end".formatted(early, resources()),
          "bounded");
    }
    listeners.forEach(LineListener::close);
  }

  private static SimulatedDisplay withHabits(Model model, int setId, Random random) {
    return new SimulatedDisplay(model, setId, Schedulers.parallel())
        .habits(Stream.of(PowerHabit.values()).filter(habit -> random.nextInt(4) == 0).toList())
        .bootTime(Duration.ofSeconds(1 + random.nextInt(30)))
        .shutdownTime(Duration.ofSeconds(1 + random.nextInt(30)));
  }

  private void command(List<Subject> subjects, int each) {
    Flux.fromIterable(subjects)
        .flatMap(subject -> Mono.defer(() -> command(subject)).repeat(each - 1L), subjects.size())
        .blockLast(Duration.ofMinutes(50));
  }

  /** An outage is sat out, as a person would. */
  private Mono<StepResult> command(Subject subject) {
    Step step = nextStep(subject);
    Map<Setting, Value> before = subject.truth.values();
    long keysBefore = subject.truth.keyCount();
    subject.stopped &= !step.equals(Step.POWER_ON);
    return subject
        .display
        .run(step)
        .doOnNext(
            result -> judge(step, result, subject, before, subject.truth.keyCount() - keysBefore))
        .delayUntil(
            result ->
                result.outcome() == Outcome.UNREACHABLE
                    ? Mono.delay(Duration.ofSeconds(3))
                    : Mono.empty());
  }

  /** Few values, so that a stale reply often looks right. A power-on comes soon after an off. */
  private static Step nextStep(Subject subject) {
    Random random = subject.random;
    if (random.nextInt(subject.toldToStop ? 2 : 80) == 0) {
      return subject.toldToStop ? Step.POWER_ON : Step.POWER_OFF;
    }
    Step step =
        switch (random.nextInt(5)) {
          case 0 -> Step.get(Setting.VOLUME);
          case 1 -> Step.press("menu");
          case 2 ->
              Step.set(Setting.SOUND_MODE, Value.of(random.nextBoolean() ? "music" : "movie"));
          default -> Step.set(Setting.VOLUME, random.nextInt(3));
        };
    Model model = subject.truth.model();
    if (model.whyUnsupported(step).isEmpty()) {
      return step;
    }
    boolean light = random.nextBoolean() && model.reads(Setting.BACKLIGHT);
    return Step.set(
        light ? Setting.BACKLIGHT : Setting.MUTE, random.nextBoolean() ? Value.ON : Value.OFF);
  }

  private void judge(
      Step step, StepResult result, Subject subject, Map<Setting, Value> before, long presses) {
    SimulatedDisplay truth = subject.truth;
    Setting setting = step instanceof Step.Set change ? change.setting() : Setting.VOLUME;
    boolean untouched = presses == 0 && truth.values().equals(before);
    boolean isTrue =
        switch (result.outcome()) {
          case CONFIRMED ->
              step instanceof Step.Press
                  ? presses == 1
                  : truth.value(setting).equals(result.value());
          case REFUSED ->
              result.value() == null ? untouched : truth.value(setting).equals(result.value());
          case UNCONFIRMED -> result.fault() || !truth.isOn();
          default -> untouched && (result.fault() || !truth.isOn());
        };
    if (setting == Setting.POWER) {
      boolean confirmed = result.outcome() == Outcome.CONFIRMED;
      subject.toldToStop = step.equals(Step.POWER_OFF) || !confirmed;
      subject.stopped = step.equals(Step.POWER_OFF) && confirmed;
      powerSteps.incrementAndGet();
    }
    outcomes.merge(result.outcome(), 1, Integer::sum);
    if (!isTrue || (subject.stopped && subject.display.state().status() == Status.ON)) {
      falseClaims.incrementAndGet();
      System.err.printf(
          "False: %s gave %s and status %s, but the display has %s%n",
          step, result, subject.display.state().status(), truth.values());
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
