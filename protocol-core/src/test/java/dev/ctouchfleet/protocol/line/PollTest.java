package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Value;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.test.StepVerifier;

/** Polls, and the status that they keep. */
class PollTest extends LineFixture {
  @Test
  void pollReadsPowerAndThenWhatTheModelHas() {
    wire.on(GET_POWER, IS_ON);
    wire.on(GET_VOLUME, IS_20);
    DisplayState state = poll(riva(), Setting.POWER, Setting.TINT, Setting.VOLUME);
    assertThat(wire.frames()).containsExactly(GET_POWER, GET_VOLUME);
    assertThat(state.status()).isEqualTo(Status.ON);
    assertThat(state.lastSeen()).isEqualTo(Instant.ofEpochMilli(20));
    assertThat(state.readings())
        .containsEntry(
            Setting.VOLUME, new DisplayState.Reading(Value.of(20), Instant.ofEpochMilli(20)));
  }

  @Test
  void changesReportEachTransitionOnce() {
    Display display = riva(GATEWAY, 1);
    var statuses = display.changes().map(DisplayState::status).collectList().toFuture();
    for (var answer :
        List.of(reply(IS_ON), reply(IS_ON), reply(IS_OFF), SILENCE, SILENCE, reply(IS_ON))) {
      wire.on(GET_POWER, answer);
      poll(display);
      pass(10_000);
    }
    wire.latest().hangUp(0);
    wire.refuseConnections();
    poll(display);
    display.close();
    assertThat(finish(statuses))
        .containsExactly(Status.ON, Status.STANDBY, Status.SILENT, Status.ON, Status.UNREACHABLE);
  }

  @Test
  void subscriberWithoutDemandMissesChangesButHoldsNothingUp() {
    wire.on(GET_POWER, reply(IS_ON), reply(IS_OFF));
    Display display = riva();
    StepVerifier.create(display.changes().map(DisplayState::status), 0)
        .then(() -> assertThat(poll(display).status()).isEqualTo(Status.ON))
        .thenRequest(2)
        .then(() -> poll(display))
        .expectNext(Status.STANDBY)
        .then(display::close)
        .verifyComplete();
  }

  @Test
  void twoLostRequestsChangeNoStatus() {
    wire.on(GET_POWER, reply(IS_ON), SILENCE, SILENCE, reply(IS_ON));
    Display display = riva();
    poll(display);
    var changes = display.changes().next().toFuture();
    assertThat(poll(display).status()).isEqualTo(Status.ON);
    assertThat(changes).isNotDone();
  }

  @Test
  void secondPollReadsNothingWhileOneIsUnderWay() {
    Display display = riva();
    display.poll(List.of()).subscribe();
    assertThat(display.poll(List.of()).toFuture()).isCompletedWithValue(DisplayState.UNKNOWN);
    assertThat(wire.sent).hasSize(1);
  }

  @Test
  void personWaitsOnlyForTheRequestInFlightAndNoPollComesBetweenTheirSteps() {
    wire.unscripted = LineFixture::obliging;
    Display display = riva(GATEWAY, 1);
    display.poll(List.of(Setting.VOLUME, Setting.MUTE)).subscribe();
    for (int id = 2; id < 50; id++) {
      riva(GATEWAY, id).poll(List.of(Setting.VOLUME)).subscribe();
    }
    finish(display.run(MUTE).then(display.run(MENU)).toFuture());
    assertThat(wire.frames()).startsWith(GET_POWER, SET_MUTE, PRESS_MENU);
  }

  @Test
  void deadDisplayOnACableIsSoonPolledOnceAMinuteAndFoundAgain() {
    wire.unscripted = LineFixture::obliging;
    wire.on(GET_POWER, SILENCE);
    Display dead = riva(GATEWAY, 1);
    Display live = riva(GATEWAY, 2);
    while (now() < 900_000) {
      poll(dead);
      assertThat(poll(live).status()).isEqualTo(Status.ON);
      pass(10_000);
    }
    assertThat(wire.timesOf(GET_POWER)).filteredOn(at -> at > 300_000).hasSizeBetween(8, 10);
    wire.on(GET_POWER, IS_ON);
    pass(60_000);
    assertThat(poll(dead).status()).isEqualTo(Status.ON);
  }

  @Test
  void deadDisplayGetsOneAttemptAndIsServedAfterItsNeighbours() {
    wire.unscripted = frame -> frame.startsWith("01", 6) ? SILENCE : obliging(frame);
    Display dead = riva(GATEWAY, 1);
    Display live = riva(GATEWAY, 2);
    poll(dead);
    wire.sent.clear();
    live.run(MENU).subscribe();
    var hopeless = start(dead, volume(20));
    live.run(Order.of(MUTE, Priority.POLICY)).subscribe();
    assertEnded(finish(hopeless), UNCONFIRMED, "no answer");
    assertThat(wire.frames()).containsExactly("a9 16 02 84 8a", "a9 14 02 01 8a", SET_20);
  }

  @Test
  void oneLostReadInStandbyDoesNotMakeEveryLaterPollHoldTheLine() {
    wire.on(GET_POWER, reply(IS_OFF), SILENCE, reply(IS_OFF));
    wire.unscripted = LineFixture::obliging;
    Display asleep = riva(GATEWAY, 1);
    for (int i = 0; i < 10; i++) {
      pass(1000);
      poll(asleep);
    }
    long asked = now();
    run(riva(GATEWAY, 2), MUTE);
    assertThat(now() - asked).isEqualTo(10);
  }
}
