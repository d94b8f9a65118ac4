package dev.ctouchfleet.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.Address;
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
import dev.ctouchfleet.protocol.probe.Probe;
import dev.ctouchfleet.protocol.probe.ProbeEvent;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.tcp.TcpTransport;
import dev.ctouchfleet.testing.Needs;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.scheduler.Schedulers;

/** Lines and the probe on a real pseudo-terminal. */
class CableTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Model RIVA = Models.builtIn().get("riva-r2");
  private static final Step LOUDER = Step.set(Setting.VOLUME, 40);
  private static final StepResult AT_40 = StepResult.confirmed(Value.of(40));

  private final SimulatedDisplay truth = new SimulatedDisplay(RIVA, 1, Schedulers.parallel());
  private final SimulatedLine line = SimulatedLine.cable(truth).withWireTime();
  private final Lines lines = Lines.over(new SerialTransport()).build();
  @TempDir Path directory;
  private Pty pty;
  private Display display;

  @BeforeEach
  void plugIn() {
    pty = Pty.serve(line, directory.resolve("adapter"));
    display = lines.attach(DisplaySpec.of(RIVA, pty.address(), 1));
  }

  @AfterEach
  void closeAll() {
    lines.closeGracefully().block(PATIENCE);
    Optional.ofNullable(pty).ifPresent(Pty::close);
  }

  @Test
  void baudRateChangeSwitchesOurSideToo() {
    assertThat(run(Step.set(Setting.BAUD_RATE, 115200)))
        .isEqualTo(StepResult.confirmed(Value.of(115200)));

    assertThat(truth.baud()).isEqualTo(115200);
    assertThat(run(LOUDER)).isEqualTo(AT_40);
  }

  @Test
  void baudRateFallsBackWhenARefusalLookedLikeAnAcceptance() {
    line.faults().once(Fault.MISPRINTED_REFUSAL);

    StepResult result = run(Step.set(Setting.BAUD_RATE, 4800));

    assertThat(result.outcome()).isEqualTo(Outcome.REFUSED);
    assertThat(result.value()).isEqualTo(Value.of(9600));
    assertThat(run(LOUDER)).isEqualTo(AT_40);
  }

  @Test
  void baudRateIsNotChangedUnderANeighbour() {
    lines.attach(DisplaySpec.of(RIVA, new Address.Serial(pty.address().line(), null), 2));

    assertThat(run(Step.set(Setting.BAUD_RATE, 19200)).outcome()).isEqualTo(Outcome.REFUSED);
    assertThat(line.requests()).isEmpty();
  }

  @Test
  void adapterVanishesMidCommandLeavesNoThreadAndReturnsUnderAnotherNumber() {
    String before = pty.address().line();
    line.faults().once(Fault.LOST_REPLY);
    CompletableFuture<StepResult> press = display.run(Step.press("menu")).toFuture();
    await().pollInterval(Duration.ofMillis(5)).until(() -> truth.keyCount() == 1);
    assertThat(readers()).isEqualTo(1);

    line.unplug();

    assertThat(press.join().outcome()).isEqualTo(Outcome.UNCONFIRMED);
    await().until(() -> readers() == 0);
    assertThat(run(LOUDER).reason()).contains("is the adapter plugged in?");

    line.plugIn();

    await()
        .atMost(PATIENCE)
        .until(() -> display.poll(List.of()).block(PATIENCE).status() == Status.ON);
    assertThat(pty.address().line()).isNotEqualTo(before);
    assertThat(truth.keyCount()).isEqualTo(1);
    assertThat(readers()).isEqualTo(1);
  }

  @Test
  void probeFindsTheBaudRate() {
    truth.baud(115200);

    ProbeEvent.Found found =
        Probe.of(new SerialTransport(), pty.address(), Models.builtIn())
            .setIds(List.of(1))
            .run()
            .ofType(ProbeEvent.Found.class)
            .single()
            .block(PATIENCE);

    assertThat(found.address().toString()).endsWith("adapter?baud=115200");
    assertThat(found.models()).contains(RIVA);
  }

  @Test
  void worksThroughSer2netAndQuotesItWhenItIsTaken() throws Exception {
    String ser2net = Needs.program("ser2net").toString();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path config =
        Files.writeString(
            directory.resolve("ser2net.yaml"),
            """
            connection: &displays
              accepter: tcp,127.0.0.1,%d
              connector: serialdev,%s,9600n81,local
            """
                .formatted(port, pty.address().line()));
    Process gateway =
        new ProcessBuilder(ser2net, "-n", "-u", "-c", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("ser2net.log").toFile())
            .start();
    DisplaySpec spec = DisplaySpec.of(RIVA, "gateway://127.0.0.1:" + port, 1);
    try (Lines first = Lines.over(new TcpTransport()).build();
        Lines second = Lines.over(new TcpTransport()).build()) {
      display = first.attach(spec);
      await().atMost(PATIENCE).until(() -> run(LOUDER).equals(AT_40));
      assertThat(truth.value(Setting.VOLUME)).isEqualTo(Value.of(40));

      StepResult turnedAway = second.attach(spec).run(Step.set(Setting.VOLUME, 1)).block(PATIENCE);

      assertThat(turnedAway.reason()).contains("Port already in use");
      assertThat(run(Step.get(Setting.VOLUME))).isEqualTo(AT_40);
    } finally {
      gateway.destroyForcibly().waitFor();
    }
  }

  private StepResult run(Step step) {
    return display.run(step).block(PATIENCE);
  }

  private long readers() {
    String name = "serial-read " + pty.address().device();
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals(name))
        .count();
  }
}
