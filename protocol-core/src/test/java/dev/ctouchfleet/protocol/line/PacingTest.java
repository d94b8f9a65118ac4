package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.UNSUPPORTED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.after;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** One request at a time, and when the next may leave. */
class PacingTest extends LineFixture {
  @Test
  void nextRequestLeavesTheMomentTheReplyIsIn() {
    wire.on(SET_20, after(37, IS_20));
    wire.on(SET_MUTE, IS_MUTED);
    Display display = riva();
    var first = start(display, volume(20));
    assertConfirmed(run(display, MUTE), "on");
    assertConfirmed(finish(first), 20);
    assertThat(wire.times()).containsExactly(0L, 37L);
  }

  @Test
  void unansweredRequestHoldsTheLineFor500Milliseconds() {
    run(riva(), Step.get(Setting.VOLUME));
    assertThat(wire.times()).startsWith(0L, 500L);
  }

  @Test
  void timeOnTheCableIsAddedToTheWait() {
    run(riva(SERIAL + "?baud=1200", 1), Step.get(Setting.VOLUME));
    // Five bytes of ten bits take 41.7 ms at 1200 baud.
    assertThat(wire.times()).startsWith(0L, 541L);
  }

  @Test
  void waitCountsFromWhenTheBytesLeft() {
    wire.write = () -> Mono.delay(Duration.ofMillis(200), clock).then();
    run(riva(), Step.get(Setting.VOLUME));
    assertThat(wire.times()).startsWith(200L, 900L);
  }

  @Test
  void modelsOwnTimeOutAndGapAreKept() {
    Model slow =
        model("riva-r2")
            .extend("slow")
            .timeout(Duration.ofSeconds(2))
            .minGap(Duration.ofMillis(300))
            .build();
    Display display = lines.attach(DisplaySpec.of(slow, OWN_PORT, 1));
    wire.on(SET_20, IS_20);
    wire.on(SET_MUTE, SILENCE, after(1990, IS_MUTED));
    run(display, volume(20));
    run(display, MUTE);
    run(display, volume(20));
    assertThat(wire.times()).containsExactly(0L, 310L, 2310L, 4610L);
  }

  @Test
  void slowLineSlowsNoOther() {
    var stuck = start(riva(GATEWAY, 2), volume(20));
    wire.on(SET_20, IS_20);
    assertConfirmed(run(riva(), volume(20)), 20);
    assertThat(now()).isEqualTo(10);
    assertThat(stuck).isNotDone();
  }

  @Test
  void waitStepHoldsNeitherTheLineNorTheDisplay() {
    wire.on(SET_20, IS_20);
    Display display = riva();
    var waiting = start(display, new Step.Wait(Duration.ofSeconds(5)));
    assertConfirmed(run(display, volume(20)), 20);
    assertThat(now()).isEqualTo(10);
    assertConfirmed(finish(waiting), null);
    assertThat(now()).isEqualTo(5000);
  }

  @Test
  void nothingIsOpenedOrSentBeforeSubscription() {
    Display display = riva();
    Mono<StepResult> step = display.run(volume(20));
    pass(60_000);
    assertThat(display.state()).isEqualTo(DisplayState.UNKNOWN);
    assertThat(wire.dialled).isEmpty();
    step.subscribe();
    assertThat(wire.frames()).containsExactly(SET_20);
  }

  @Test
  void unsupportedStepSendsNothing() {
    assertEnded(
        run(riva(), Step.set(Setting.KEY_LOCK, Value.ON)), UNSUPPORTED, "riva-r2 has no key-lock");
    assertThat(wire.dialled).isEmpty();
  }
}
