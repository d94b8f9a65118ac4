package dev.ctouchfleet.protocol.line;

import static dev.ctouchfleet.protocol.Outcome.REFUSED;
import static dev.ctouchfleet.protocol.Outcome.UNCONFIRMED;
import static dev.ctouchfleet.protocol.line.ScriptedWire.SILENCE;
import static dev.ctouchfleet.protocol.line.ScriptedWire.after;
import static dev.ctouchfleet.protocol.line.ScriptedWire.hangUp;
import static dev.ctouchfleet.protocol.line.ScriptedWire.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;

/** Which bytes count as the answer to a request. */
class MatchingTest extends LineFixture {
  @Test
  void replyCountsWhenSplitAmidJunkAndAnEcho() {
    wire.on(
        SET_20,
        after(1, SET_20 + " 00 a9 a9").and(after(5, "41 01")).and(after(90, "13 14 8a ff")));
    assertConfirmed(run(riva(), volume(20)), 20);
    assertThat(now()).isEqualTo(90);
  }

  @Test
  void replyCountsWhenMergedWithANeighbours() {
    wire.on(SET_20, "a9 41 02 13 1e 8a " + IS_20);
    assertConfirmed(run(riva(GATEWAY, 1), volume(20)), 20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a9 41 02 13 14 8a", "a9 4e 02 13 02 8a", "a9 41 01 14 14 8a", IS_30, SET_20})
  void otherFrameNeitherCompletesTheRequestNorFreesTheLine(String other) {
    wire.on(SET_20, reply(other).and(after(400, IS_20)));
    Display display = riva();
    var set = start(display, volume(20));
    display.run(MUTE).subscribe();
    assertConfirmed(finish(set), 20);
    assertThat(wire.times()).containsExactly(0L, 400L);
  }

  @Test
  void retryHoldsTheLineUntilTheSecondReply() {
    wire.on(SET_20, after(600, IS_20), after(300, IS_20));
    Display display = riva();
    assertConfirmed(run(display, volume(20)), 20);
    assertThat(now()).isEqualTo(600);
    run(display, MUTE);
    assertThat(wire.times()).startsWith(0L, 500L, 800L);
  }

  @Test
  void retryHoldsTheLineForItsWholeTimeWhenOnlyOneReplyComes() {
    wire.on(SET_20, SILENCE, reply(IS_20));
    Display display = riva();
    assertConfirmed(run(display, volume(20)), 20);
    assertThat(now()).isEqualTo(510);
    run(display, MUTE);
    assertThat(wire.times()).startsWith(0L, 500L, 1000L);
  }

  @Test
  void duplicatedReplyIsNotTakenForTheRetrysOwn() {
    wire.on(SET_20, after(600, IS_20 + " " + IS_20), after(300, IS_20));
    Display display = riva();
    run(display, volume(20));
    run(display, MUTE);
    assertThat(wire.times()).startsWith(0L, 500L, 800L);
  }

  @Test
  void lateReplyDoesNotCompleteNextRequest() {
    wire.on(PRESS_MENU, after(700, "a9 4e 01 16 02 8a"));
    wire.on("a9 16 01 d4 8a", after(300, "a9 41 01 16 d4 8a"));
    Display display = riva();
    assertEnded(run(display, MENU), UNCONFIRMED, "may have happened");
    assertConfirmed(run(display, Step.press("exit")), null);
    assertThat(now()).isEqualTo(800);
  }

  @Test
  void lateAcknowledgementDoesNotConfirmAValueThatWasOverwrittenSince() {
    Display display = riva();
    wire.on(SET_20, after(1200, IS_20), SILENCE);
    display.run(volume(20)).subscribe();
    pass(100);
    display.run(volume(30)).subscribe();
    pass(500);
    assertEnded(run(display, volume(20)), UNCONFIRMED, "no answer");
    assertThat(wire.frames()).startsWith(SET_20, SET_30, SET_20);
  }

  @Test
  void lateReadingBetweenTwoEqualSetsDoesNotConfirmAThird() {
    Display display = riva();
    wire.on(GET_VOLUME, after(1400, IS_20), SILENCE);
    wire.on(SET_30, hangUp(1), SILENCE);
    for (Step step : List.of(volume(30), Step.get(Setting.VOLUME), volume(30))) {
      display.run(step).subscribe().dispose();
      pass(500);
    }
    assertEnded(run(display, volume(20)), UNCONFIRMED, "no answer");
    assertThat(wire.frames()).startsWith(SET_30, GET_VOLUME, SET_30, SET_20);
  }

  @Test
  void lateReadingDoesNotConfirmASetAfterAKeyThatMayHaveChangedIt() {
    Display display = riva();
    wire.on(GET_VOLUME, after(1200, IS_20));
    Disposable read = display.run(Step.get(Setting.VOLUME)).subscribe();
    read.dispose();
    run(display, Step.press("volume-up"));
    wire.on(GET_VOLUME, SILENCE);
    assertEnded(run(display, volume(20)), UNCONFIRMED, "no answer");
  }

  @Test
  void lateAcknowledgementOfAnotherValueDoesNotFreeTheLine() {
    Display display = riva();
    wire.on(SET_30, after(600, IS_20));
    wire.on(GET_VOLUME, after(300, IS_20));
    display.run(volume(30)).subscribe().dispose();
    run(display, Step.get(Setting.VOLUME));
    run(display, MUTE);
    assertThat(wire.times()).startsWith(0L, 500L, 800L);
  }

  @Test
  void replyToARetryIsRememberedAsLongAsAnyOther() {
    Display display = riva(GATEWAY, 1);
    wire.on(SET_20, after(3100, IS_20), after(1300, IS_20), SILENCE);
    display.run(volume(20)).subscribe().dispose();
    pass(3000);
    wire.on(SET_30, SILENCE);
    assertConfirmed(run(display, volume(20)), 20);
    display.run(volume(30)).subscribe();
    pass(500);
    assertEnded(run(display, volume(20)), UNCONFIRMED, "no answer");
  }

  @Test
  void sameKeyWaitsUntilALateReplyCanNoLongerBeTakenForItsOwn() {
    wire.on(PRESS_MENU, after(900, MENU_PRESSED), SILENCE);
    Display display = riva();
    run(display, MENU);
    assertEnded(run(display, MENU), UNCONFIRMED, "no answer");
    assertThat(wire.times()).containsExactly(0L, 3500L);
  }

  @ParameterizedTest
  @CsvSource({"01, does not know this command", "02, does not accept this value", "ff, error 0xff"})
  void refusalIsExplainedAndNotRetried(String error, String words) {
    wire.on(SET_20, "a9 4e 01 13 " + error + " 8a");
    assertEnded(run(riva(), volume(20)), REFUSED, words);
    assertThat(wire.frames()).containsExactly(SET_20);
  }

  @Test
  void soundModeRefusalMayCarryThePictureModesCommand() {
    wire.on("a9 19 01 01 8a", "a9 4e 01 18 02 8a");
    assertEnded(
        run(riva(), Step.set(Setting.SOUND_MODE, Value.of("music"))), REFUSED, "this value");
  }

  @Test
  void pictureModeAcceptanceNeverConfirmsASoundMode() {
    wire.on("a9 19 01 01 8a", "a9 41 01 18 01 8a");
    assertEnded(
        run(riva(), Step.set(Setting.SOUND_MODE, Value.of("music"))), UNCONFIRMED, "no answer");
  }

  @Test
  void codeThatTheModelLacksIsReportedRaw() {
    wire.on("a9 15 01 aa 8a", "a9 41 01 15 0f 8a");
    assertConfirmed(run(riva(), Step.get(Setting.INPUT)), "0x0f");
  }

  @Test
  void setIdZeroTakesAReplyFromAnyId() {
    wire.on("a9 13 00 14 8a", "a9 41 07 13 14 8a");
    assertConfirmed(run(riva(OWN_PORT, 0), volume(20)), 20);
  }

  @Test
  void setToIdZeroIsSentOnceAndStaysUnconfirmed() {
    assertEnded(run(riva(SERIAL, 0), volume(20)), UNCONFIRMED, "ID 0");
    assertThat(wire.frames()).containsExactly("a9 13 00 14 8a");
  }

  @Test
  void inputForIdZeroOnACableIsSentWithoutReadingFirst() {
    run(riva(SERIAL, 0), Step.set(Setting.INPUT, Value.of("dp")));
    assertThat(wire.frames()).containsExactly("a9 15 00 07 8a");
  }
}
