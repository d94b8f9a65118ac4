package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.REFUSED;
import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import org.junit.jupiter.api.Test;

class BaudChangeTest extends LineFixture {
  private static final Step TO_4800 = Step.set(Setting.BAUD_RATE, 4800);
  private static final String SET_4800 = "a9 1a 01 02 8a";
  private static final String GET_BAUD = "a9 1a 01 aa 8a";
  private static final String IS_4800 = "a9 41 01 1a 02 8a";
  private static final String IS_9600 = "a9 41 01 1a 03 8a";

  @Test
  void ourSideFollowsAndStaysThere() {
    wire.on(SET_4800, IS_4800);
    wire.on(GET_BAUD, onlyAt(4800, IS_4800));
    wire.on(SET_20, onlyAt(4800, IS_20));
    Display display = riva(SERIAL, 1);
    assertConfirmed(run(display, TO_4800), 4800);
    wire.latest().hangUp(0);
    assertConfirmed(run(display, volume(20)), 20);
    assertThat(wire.sockets).extracting(socket -> socket.baud).containsExactly(9600, 4800, 4800);
  }

  @Test
  void changeWhoseAcknowledgementIsLostIsFoundAtTheNewRate() {
    wire.on(GET_BAUD, onlyAt(4800, IS_4800));
    assertConfirmed(run(riva(SERIAL, 1), TO_4800), 4800);
  }

  /** Error 02 under the mark of an acceptance is, byte for byte, the acknowledgement of 4800. */
  @Test
  void misprintedRefusalFallsBackToTheOldRate() {
    wire.on(SET_4800, IS_4800);
    wire.on(GET_BAUD, onlyAt(9600, IS_9600));
    assertEnded(run(riva(SERIAL, 1), TO_4800), REFUSED, "kept baud-rate 9600");
    assertThat(wire.latest().baud).isEqualTo(9600);
  }

  @Test
  void displayFoundAtNeitherRateIsUnconfirmedAndNoRateIsClaimed() {
    wire.on(SET_4800, IS_4800);
    Display display = riva(SERIAL, 1);
    assertEnded(run(display, TO_4800), UNCONFIRMED, "probe the line");
    assertThat(display.state().value(Setting.BAUD_RATE)).isEmpty();
  }

  @Test
  void changeThatHasLeftIsFinishedEvenIfWithdrawn() {
    wire.on(GET_BAUD, onlyAt(9600, IS_9600));
    Display display = riva(SERIAL, 1);
    Order order = Order.of(TO_4800, Priority.PERSON);
    var result = display.run(order).toFuture();
    display.withdraw(order);
    assertEnded(finish(result), REFUSED, "kept baud-rate 9600");
  }

  @Test
  void plainRefusalLeavesThePortAlone() {
    wire.on(SET_4800, "a9 4e 01 1a 02 8a");
    assertEnded(run(riva(SERIAL, 1), TO_4800), REFUSED, "this value");
    assertThat(wire.sockets).hasSize(1);
  }

  @Test
  void overItsOwnPortItIsConfirmedByReading() {
    wire.on(SET_4800, IS_4800);
    wire.on(GET_BAUD, IS_9600);
    assertEnded(run(riva(), TO_4800), REFUSED, "kept baud-rate 9600");
    assertThat(wire.sockets).hasSize(1);
  }

  @Test
  void changeThatWouldCutOthersOffIsRefusedUnsent() {
    riva(SERIAL, 2);
    assertEnded(run(riva(SERIAL, 1), TO_4800), REFUSED, "cut off the other displays");
    assertEnded(run(riva("serial:COM4", 0), TO_4800), REFUSED, "cut off the other displays");
    assertEnded(run(riva(GATEWAY, 1), TO_4800), REFUSED, "gateway would stay");
    assertThat(wire.dialled).isEmpty();
  }

  private static ScriptedWire.Reaction onlyAt(int baud, String frame) {
    return socket -> (socket.baud == baud ? reply(frame) : SILENCE).to(socket);
  }
}
