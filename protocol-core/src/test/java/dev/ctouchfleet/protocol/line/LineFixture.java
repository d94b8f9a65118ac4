package dev.ctouchfleet.protocol.line;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Lines over a scripted wire in virtual time, and the frames that most tests need. */
abstract class LineFixture {
  static final String OWN_PORT = "tcp://192.0.2.10";
  static final String GATEWAY = "gateway://192.0.2.20:4001";
  static final String SERIAL = "serial:COM3";

  static final String GET_POWER = "a9 11 01 aa 8a";
  static final String SET_ON = "a9 11 01 01 8a";
  static final String SET_OFF = "a9 11 01 00 8a";
  static final String IS_ON = "a9 41 01 11 01 8a";
  static final String IS_OFF = "a9 41 01 11 00 8a";
  static final String GET_VOLUME = "a9 13 01 aa 8a";
  static final String SET_20 = "a9 13 01 14 8a";
  static final String SET_30 = "a9 13 01 1e 8a";
  static final String IS_20 = "a9 41 01 13 14 8a";
  static final String IS_30 = "a9 41 01 13 1e 8a";
  static final String SET_MUTE = "a9 14 01 01 8a";
  static final String IS_MUTED = "a9 41 01 14 01 8a";
  static final String PRESS_MENU = "a9 16 01 84 8a";
  static final String MENU_PRESSED = "a9 41 01 16 84 8a";

  static final Step POWER_ON = Step.set(Setting.POWER, Value.ON);
  static final Step POWER_OFF = Step.set(Setting.POWER, Value.OFF);
  static final Step MUTE = Step.set(Setting.MUTE, Value.ON);
  static final Step MENU = Step.press("menu");

  final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  final ScriptedWire wire = new ScriptedWire(clock);
  Lines lines = options().build();

  static Step volume(int level) {
    return Step.set(Setting.VOLUME, level);
  }

  static Model model(String id) {
    return Models.builtIn().get(id);
  }

  /** Acknowledges every binary set and key, and answers every read with 01. */
  static ScriptedWire.Reaction obliging(String frame) {
    String[] bytes = frame.split(" ", -1);
    return ScriptedWire.reply(
        "a9 41 %s %s %s 8a".formatted(bytes[2], bytes[1], bytes[3].replace("aa", "01")));
  }

  final Lines.Builder options() {
    return Lines.over(wire).scheduler(clock);
  }

  Display riva(String address, int setId) {
    return lines.attach(DisplaySpec.of(model("riva-r2"), address, setId));
  }

  Display riva() {
    return riva(OWN_PORT, 1);
  }

  CompletableFuture<StepResult> start(Display display, Step step) {
    return display.run(step).toFuture();
  }

  CompletableFuture<StepResult> start(Display display, Step step, Priority priority) {
    return display.run(Order.of(step, priority)).toFuture();
  }

  StepResult run(Display display, Step step) {
    return finish(start(display, step));
  }

  DisplayState poll(Display display, Setting... settings) {
    return finish(display.poll(List.of(settings)).toFuture());
  }

  /** Lets time pass until the very millisecond of the result. */
  <T> T finish(CompletableFuture<T> pending) {
    for (int millis = 0; millis < 300_000 && !pending.isDone(); millis++) {
      pass(1);
    }
    assertThat(pending).as("ended within five minutes").isDone();
    return pending.join();
  }

  void pass(long millis) {
    clock.advanceTimeBy(Duration.ofMillis(millis));
  }

  long now() {
    return clock.now(TimeUnit.MILLISECONDS);
  }

  static void assertConfirmed(StepResult result, Object value) {
    assertThat(result.outcome()).as("%s", result).isEqualTo(Outcome.CONFIRMED);
    assertThat(String.valueOf(result.value())).isEqualTo(String.valueOf(value));
  }

  static void assertEnded(StepResult result, Outcome outcome, String reason) {
    assertThat(result.outcome()).as("%s", result).isEqualTo(outcome);
    assertThat(result.reason()).contains(reason);
  }
}
