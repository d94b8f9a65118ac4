package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.SKIPPED;
import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import org.junit.jupiter.api.Test;

class ConditionTest extends LineFixture {
  private final Order cap =
      Order.of(volume(20), Priority.POLICY)
          .onlyIf(
              Setting.VOLUME,
              value -> value instanceof Value.Level level && level.number() > 20,
              "quiet enough");

  @Test
  void stepIsSentStraightAfterAReadingThatPasses() {
    wire.unscripted = LineFixture::obliging;
    wire.on(GET_VOLUME, IS_30);
    Display display = riva();
    var capped = display.run(cap).toFuture();
    run(display, MENU);
    assertConfirmed(finish(capped), 20);
    assertThat(wire.frames()).containsExactly(GET_VOLUME, SET_20, PRESS_MENU);
  }

  @Test
  void quieterChoiceIsNeitherSupersededNorUndone() {
    wire.unscripted = LineFixture::obliging;
    Display display = riva();
    display.run(MENU).subscribe();
    var quieter = start(display, volume(1));
    StepResult result = finish(display.run(cap).toFuture());
    assertThat(result).isEqualTo(new StepResult(SKIPPED, Value.of(1), "quiet enough", false));
    assertConfirmed(finish(quieter), 1);
    assertThat(wire.frames()).doesNotContain(SET_20);
  }

  @Test
  void nothingIsSetWithoutAReading() {
    assertEnded(finish(riva().run(cap).toFuture()), UNCONFIRMED, "no answer");
    assertThat(wire.frames()).containsOnly(GET_VOLUME);
  }

  @Test
  void modelWithoutReadsIsJudgedByItsLastSetValue() {
    wire.unscripted = frame -> reply(frame + " OK");
    Display display = lines.attach(DisplaySpec.of(model("lcd-interactive"), SERIAL, 1));
    assertConfirmed(finish(display.run(cap).toFuture()), 20);
    assertEnded(finish(display.run(cap).toFuture()), SKIPPED, "quiet enough");
    assertThat(wire.frames()).containsExactly("kf 01 14");
  }

  @Test
  void conditionThatThrowsFailsOnlyItsOwnOrder() {
    wire.unscripted = LineFixture::obliging;
    Display display = riva();
    var broken =
        display
            .run(
                cap.onlyIf(
                    Setting.VOLUME,
                    value -> {
                      throw new IllegalStateException();
                    },
                    ""))
            .toFuture();
    assertConfirmed(run(display, MUTE), "on");
    assertThat(broken).isCompletedExceptionally();
  }
}
