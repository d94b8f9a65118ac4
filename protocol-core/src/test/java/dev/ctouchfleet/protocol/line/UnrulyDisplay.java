package dev.ctouchfleet.protocol.line;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/**
 * A display behind a gateway that drops, delays, loses and repeats at random, but answers in order
 * and within 3.5 s. It knows the truth that outcomes are held against.
 */
final class UnrulyDisplay {
  static final int VOLUME = 0x13;
  static final int MUTE = 0x14;
  static final int INPUT = 0x15;
  static final int KEY = 0x16;
  static final int LOUDEST = 3;

  final Map<Integer, Integer> settings =
      new HashMap<>(Map.of(0x11, 1, VOLUME, 0, MUTE, 0, INPUT, 5));
  int faultPercent;
  boolean repeats;
  int keysHeard;
  boolean lastKeyTook;

  private final int setId;
  private final Random random;
  private final LineFixture fixture;
  private long lastReplyAt;

  UnrulyDisplay(int setId, Random random, LineFixture fixture) {
    this.setId = setId;
    this.random = random;
    this.fixture = fixture;
  }

  /** {@code answered} runs when the reply to this very request goes out. */
  void hear(int command, int data, Runnable answered) {
    boolean dropped = fault();
    if (command == KEY) {
      keysHeard++;
      lastKeyTook = !dropped;
    }
    if (dropped) {
      return;
    }
    String frame = "a9 %s %02x %02x %02x 8a";
    String reply =
        fault() && command != KEY
            ? frame.formatted("4e", setId, command, 0xFF)
            : frame.formatted("41", setId, command, apply(command, data));
    if (fault()) {
      fixture.wire.latest().hangUp(random.nextInt(20));
    }
    if (fault()) {
      return;
    }
    String bytes = (fault() ? "ff 00 a9 " : "") + reply + (repeats && fault() ? " " + reply : "");
    long now = fixture.now();
    lastReplyAt =
        Math.max(
            lastReplyAt + 1, now + (fault() ? 400 + random.nextInt(3000) : 1 + random.nextInt(30)));
    int cut = 3 * (1 + random.nextInt(5));
    fixture.clock.schedule(
        () -> {
          answered.run();
          fixture.wire.latest().say(0, bytes.substring(0, cut - 1));
          fixture.wire.latest().say(0, bytes.substring(cut));
        },
        lastReplyAt - now,
        TimeUnit.MILLISECONDS);
  }

  private int apply(int command, int data) {
    if (command == KEY) {
      settings.compute(MUTE, (code, muted) -> data == 0xDF ? 1 - muted : muted);
      return data;
    }
    if (data != 0xAA) {
      settings.put(command, command == VOLUME ? Math.min(data, LOUDEST) : data);
    }
    return settings.get(command);
  }

  private boolean fault() {
    return random.nextInt(100) < faultPercent;
  }
}
