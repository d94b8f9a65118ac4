package dev.ctouchfleet.protocol.line;

import java.time.Duration;

/**
 * Where a display is between on and off. Starting and stopping take seconds to half a minute,
 * during which it may be deaf, refuse, or still give its old state. Every phase lapses to {@link
 * Phase#STEADY} by itself.
 *
 * <pre>
 * told to start ─→ STARTING ── says on ────────────────→ STARTED
 * told to stop  ─→ STOPPING ── says off, or goes dark ─→ STOPPED
 * </pre>
 */
final class PowerTransition {
  static final Duration LONGEST_BOOT = Duration.ofSeconds(90);

  /** For a shutdown, and for what is left of a boot once the display says that it is on. */
  static final Duration LONGEST_SETTLING = Duration.ofSeconds(40);

  /** Silence that outlasts the latest reply is the display's own, and not the line's. */
  static final Duration DARK_AFTER = Duration.ofSeconds(4);

  private static final int FEWEST_SILENCES = 3;

  /** A lamp can take minutes to cool. */
  private static final Duration LONGEST_REPORTED = Duration.ofMinutes(5);

  private static final Duration BETWEEN_REPORTS = Duration.ofSeconds(15);

  enum Phase {
    /** What it says holds. */
    STEADY,
    /** Neither silence nor "off" means anything. */
    STARTING,
    /** It is on, and may still drop or refuse other requests. */
    STARTED,
    /** "On" means nothing. */
    STOPPING,
    /** It is off, and may still refuse to start. */
    STOPPED
  }

  private final LineWorker time;
  private Phase phase = Phase.STEADY;
  private Phase reported = Phase.STEADY;
  private long believedUntil;
  private long until;
  private long bootEndsAt;
  private int silences;
  private int firstSilentOn;
  private long darkAt;
  private boolean withheld;
  private long withheldUntil;

  PowerTransition(LineWorker time) {
    this.time = time;
    this.bootEndsAt = time.nanos();
  }

  Phase phase() {
    if (phase != Phase.STEADY && time.isPast(until)) {
      phase = Phase.STEADY;
    }
    return phase;
  }

  boolean is(Phase wanted) {
    return phase() == wanted;
  }

  /** Whether a boot may be under way, even if it has been told to stop since. */
  boolean mayBeBooting() {
    return !time.isPast(bootEndsAt);
  }

  /** How long the phase can last from now. */
  Duration remaining() {
    return is(Phase.STEADY) ? Duration.ZERO : time.until(until);
  }

  void start() {
    enter(Phase.STARTING, LONGEST_BOOT);
    bootEndsAt = until;
  }

  void cameOn() {
    enter(Phase.STARTED, LONGEST_SETTLING);
    bootEndsAt = until;
  }

  /**
   * It says which phase it is in, or with {@code STEADY}, that nothing is under way. A change
   * outlasts the usual limit for as long as it goes on saying so, but not for ever.
   */
  void reported(Phase change) {
    withheld = false;
    if (change != reported) {
      reported = change;
      believedUntil = time.in(LONGEST_REPORTED);
    }
    if (change == Phase.STEADY || time.isPast(believedUntil)) {
      return;
    }
    if (!is(change) || remaining().compareTo(BETWEEN_REPORTS) < 0) {
      enter(change, BETWEEN_REPORTS);
    }
  }

  /** It answered a read of its power with "not now", so it may be changing either way. */
  void withhold() {
    if (!withheld) {
      withheld = true;
      withheldUntil = time.in(LONGEST_BOOT);
    }
  }

  /** Whether it is worth waiting for it to tell its power again. */
  boolean isWithheld() {
    return withheld && !time.isPast(withheldUntil);
  }

  /** There is no reason to wait for this boot any longer. */
  void abandonStart() {
    if (is(Phase.STARTING)) {
      phase = Phase.STEADY;
      bootEndsAt = time.nanos();
    }
  }

  void stop() {
    enter(Phase.STOPPING, LONGEST_SETTLING);
    silences = 0;
  }

  void wentOff() {
    if (is(Phase.STOPPING) || is(Phase.STARTED)) {
      phase = Phase.STOPPED;
    }
  }

  /** Counts an unanswered request about its power. One connection alone may have gone mute. */
  void silentOn(int connection) {
    if (!is(Phase.STOPPING)) {
      return;
    }
    if (silences++ == 0) {
      darkAt = time.in(DARK_AFTER);
      firstSilentOn = connection;
    } else if (silences >= FEWEST_SILENCES && connection != firstSilentOn && time.isPast(darkAt)) {
      wentOff();
    }
  }

  /** Breaks a run of silence. */
  void notDark() {
    silences = 0;
  }

  private void enter(Phase next, Duration longest) {
    phase = next;
    until = time.in(longest);
  }
}
