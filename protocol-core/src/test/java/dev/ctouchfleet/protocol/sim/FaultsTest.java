package dev.ctouchfleet.protocol.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.Lines;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The controller against each fault, with every outcome compared to the simulator's truth. */
class FaultsTest {
  private static final DisplaySpec SPEC =
      DisplaySpec.of(Models.builtIn().get("riva-r2"), "gateway://192.0.2.1:4001", 1);

  @ParameterizedTest
  @EnumSource(Fault.class)
  void noFaultYieldsAFalseConfirmationOrAnEarlyRequest(Fault fault) {
    assertThat(soak(1, 0.3, List.of(fault), 300)).containsKey(fault);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void norDoAllOfThemTogether(long seed) {
    assertThat(soak(seed, 0.1, List.of(Fault.values()), 2000)).hasSizeGreaterThan(12);
  }

  @Test
  void sameSeedGivesTheSameFaults() {
    List<Fault> some = List.of(Fault.JUNK, Fault.LOST_REPLY, Fault.ECHO);

    assertThat(soak(7, 0.3, some, 200))
        .isEqualTo(soak(7, 0.3, some, 200))
        .isNotEqualTo(soak(8, 0.3, some, 200));
  }

  @Test
  void unknownNameListsTheFaults() {
    assertThatThrownBy(() -> Fault.parse("gremlin")).hasMessageContaining("late-reply");
  }

  private static Map<Fault, Long> soak(long seed, double rate, List<Fault> faults, int steps) {
    VirtualTimeScheduler time = VirtualTimeScheduler.create();
    SimulatedNetwork network = new SimulatedNetwork(time);
    SimulatedDisplay truth = network.add(SPEC);
    SimulatedLine line = network.line(SPEC.address()).latency(Duration.ofMillis(20)).withWireTime();
    line.faults().atRate(rate, seed, faults);
    Display display = Lines.over(network).scheduler(time).build().attach(SPEC);
    Random random = new Random(seed);
    int confirmed = 0;
    for (int i = 0; i < steps; i++) {
      Step step =
          switch (random.nextInt(5)) {
            case 0 -> Step.get(Setting.VOLUME);
            case 1 -> Step.press("volume-up");
            case 2 ->
                Step.set(Setting.SOUND_MODE, Value.of(random.nextBoolean() ? "music" : "movie"));
            default -> Step.set(Setting.VOLUME, random.nextInt(3));
          };
      long keysBefore = truth.keyCount();
      CompletableFuture<StepResult> running = display.run(step).toFuture();
      for (int tick = 0; tick < 3000 && !running.isDone(); tick++) {
        time.advanceTimeBy(Duration.ofMillis(20));
      }
      StepResult result = running.getNow(null);
      String what = "step %d, %s: %s".formatted(i, step, result);
      assertThat(result).as(what).isNotNull();
      assertThat(truth.keyCount() - keysBefore).as(what).isLessThanOrEqualTo(1);
      if (result.outcome() == Outcome.CONFIRMED) {
        confirmed++;
        if (step instanceof Step.Press) {
          assertThat(truth.keyCount()).as(what).isEqualTo(keysBefore + 1);
        } else {
          Setting setting = step instanceof Step.Set change ? change.setting() : Setting.VOLUME;
          assertThat(truth.value(setting)).as(what).isEqualTo(result.value());
        }
      }
      if (result.outcome() == Outcome.UNREACHABLE || i % 20 == 19) {
        line.hangUp();
        time.advanceTimeBy(Duration.ofSeconds(6));
      }
    }
    assertThat(line.earlyRequests()).isZero();
    assertThat(confirmed).isGreaterThan(steps / 3);
    return line.faults().struck();
  }
}
