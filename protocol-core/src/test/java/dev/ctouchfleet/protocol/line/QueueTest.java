package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.BUSY;
import static dev.ctouchfleet.protocol.Outcome.CANCELLED;
import static dev.ctouchfleet.protocol.Outcome.CONFIRMED;
import static dev.ctouchfleet.protocol.Outcome.SUPERSEDED;
import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** Order, bounds, superseding and withdrawal. */
class QueueTest extends LineFixture {
  @BeforeEach
  void displaysOblige() {
    wire.unscripted = LineFixture::obliging;
  }

  @Test
  void peopleGoBeforeSchedulesPoliciesAndPolls() {
    riva(GATEWAY, 1).run(MUTE).subscribe();
    riva(GATEWAY, 2).poll(List.of()).subscribe();
    riva(GATEWAY, 3).run(Order.of(MUTE, Priority.POLICY)).subscribe();
    riva(GATEWAY, 4).run(Order.of(MUTE, Priority.SCHEDULE)).subscribe();
    riva(GATEWAY, 5).run(MUTE).subscribe();
    pass(100);
    assertThat(setIds()).containsExactly("01", "05", "04", "03", "02");
  }

  @Test
  void oneDisplaysStepsFollowTheSameOrder() {
    Display display = riva();
    display.run(MUTE).subscribe();
    display.run(Order.of(volume(20), Priority.POLICY)).subscribe();
    display.run(MENU).subscribe();
    pass(100);
    assertThat(wire.frames()).containsExactly(SET_MUTE, PRESS_MENU, SET_20);
  }

  @Test
  void displaysOnACableTakeTurns() {
    for (Display display : List.of(riva(GATEWAY, 1), riva(GATEWAY, 2))) {
      Flux.range(0, 3).flatMap(n -> display.run(MENU)).subscribe();
    }
    pass(100);
    assertThat(setIds()).containsExactly("01", "02", "01", "02", "01", "02");
  }

  @Test
  void neighbourGoesBetweenAnothersRetries() {
    wire.on(SET_20, SILENCE);
    riva(GATEWAY, 1).run(volume(20)).subscribe();
    assertConfirmed(run(riva(GATEWAY, 2), MUTE), "on");
    assertThat(setIds()).startsWith("01", "02");
  }

  @Test
  void endlessStreamOfPeopleStarvesNeitherPolicyNorPoll() {
    Display busy = riva(GATEWAY, 1);
    Flux.range(0, 2).flatMap(n -> busy.run(MENU).repeat()).subscribe();
    var policy = start(busy, MUTE, Priority.POLICY);
    assertThat(poll(riva(GATEWAY, 2)).status()).isEqualTo(Status.ON);
    assertConfirmed(finish(policy), "on");
    assertThat(wire.sent).hasSizeBetween(32, 40);
  }

  @Test
  void policyStepIsHurriedByThePersonWhoWaitsBehindIt() {
    riva(GATEWAY, 2).run(MUTE).subscribe();
    riva(GATEWAY, 3).run(Order.of(MUTE, Priority.SCHEDULE)).subscribe();
    Display display = riva(GATEWAY, 1);
    display.run(Order.of(MUTE, Priority.POLICY)).subscribe();
    run(display, MENU);
    assertThat(setIds()).startsWith("02", "01", "01");
  }

  @Test
  void sixtyFifthWaitingStepIsBusy() {
    Display display = riva();
    var results =
        Flux.range(0, 66).flatMapSequential(n -> display.run(MENU)).map(StepResult::outcome);
    List<Outcome> outcomes = finish(results.collectList().toFuture());
    assertThat(outcomes.subList(0, 65)).containsOnly(CONFIRMED);
    assertThat(outcomes.get(65)).isEqualTo(BUSY);
    assertThat(wire.sent).hasSize(65);
  }

  @Test
  void stepThatIsTurnedAwayAsBusySupersedesNothing() {
    wire.on(SET_20, SILENCE, reply(IS_20));
    Display display = riva();
    var first = start(display, volume(20));
    Flux.range(0, 64).flatMap(n -> display.run(MENU)).subscribe();
    assertEnded(run(display, volume(30)), BUSY, "64 steps");
    assertConfirmed(finish(first), 20);
  }

  @Test
  void fullQueueStillTakesANewerValue() {
    Display display = riva();
    Flux.range(0, 64).flatMap(n -> display.run(MENU)).subscribe();
    var older = start(display, volume(20));
    assertConfirmed(run(display, volume(30)), 30);
    assertEnded(finish(older), SUPERSEDED, "newer value");
  }

  @Test
  void lastOfAHundredSliderMovesWinsAndTheNeighbourIsNotKeptWaiting() {
    Display slider = riva(GATEWAY, 1);
    Display neighbour = riva(GATEWAY, 2);
    var moves =
        Flux.range(1, 100).flatMapSequential(n -> slider.run(volume(n))).collectList().toFuture();
    slider.poll(List.of(Setting.MUTE)).subscribe();
    neighbour.poll(List.of(Setting.MUTE)).subscribe();
    var broadcast = start(slider, MUTE, Priority.SCHEDULE);
    assertConfirmed(finish(start(neighbour, MUTE, Priority.SCHEDULE)), "on");
    assertThat(now()).isEqualTo(30);
    assertConfirmed(finish(broadcast), "on");
    assertThat(finish(moves).subList(1, 99))
        .extracting(StepResult::outcome)
        .containsOnly(SUPERSEDED);
    assertThat(wire.frames())
        .filteredOn(frame -> frame.startsWith("a9 13"))
        .containsExactly("a9 13 01 01 8a", "a9 13 01 64 8a");
  }

  @Test
  void retryNeverOverwritesANewerValue() {
    wire.on(SET_20, SILENCE);
    Display display = riva();
    var older = start(display, volume(20));
    assertConfirmed(run(display, volume(30)), 30);
    assertEnded(finish(older), SUPERSEDED, "newer value");
    pass(10_000);
    assertThat(wire.frames()).containsExactly(SET_20, SET_30);
  }

  @Test
  void waitingOrderCanBeWithdrawnOrCancelled() {
    Display display = riva();
    display.run(MUTE).subscribe();
    Order order = Order.of(volume(20), Priority.PERSON);
    var withdrawn = display.run(order).toFuture();
    display.run(MENU).subscribe().dispose();
    display.withdraw(order);
    assertEnded(finish(withdrawn), CANCELLED, "cancelled");
    pass(1000);
    assertThat(wire.frames()).containsExactly(SET_MUTE);
  }

  @Test
  void orderWithdrawnWhileItWaitsForTheLineSendsNothing() {
    riva(GATEWAY, 2).run(MUTE).subscribe();
    assertEnded(withdrawAtOnce(riva(GATEWAY, 1), volume(20)), CANCELLED, "cancelled");
    pass(1000);
    assertThat(setIds()).containsExactly("02");
  }

  @Test
  void withdrawnRequestThatHasLeftIsHeardOut() {
    assertConfirmed(withdrawAtOnce(riva(), volume(20)), 20);
  }

  @Test
  void withdrawnRequestThatStaysUnansweredMayHaveHappened() {
    wire.on(SET_20, SILENCE);
    assertEnded(withdrawAtOnce(riva(), volume(20)), UNCONFIRMED, "cancelled after it was sent");
    assertThat(wire.sent).hasSize(1);
  }

  @Test
  void waitOfAnyLengthCanBeWithdrawn() {
    assertEnded(
        withdrawAtOnce(riva(), new Step.Wait(Duration.ofDays(999_999_999))),
        CANCELLED,
        "cancelled");
  }

  private StepResult withdrawAtOnce(Display display, Step step) {
    Order order = Order.of(step, Priority.PERSON);
    var result = display.run(order).toFuture();
    display.withdraw(order);
    return finish(result);
  }

  private List<String> setIds() {
    return wire.frames().stream().map(frame -> frame.substring(6, 8)).toList();
  }
}
