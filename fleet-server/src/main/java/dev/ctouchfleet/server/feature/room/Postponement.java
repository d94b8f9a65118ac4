package dev.ctouchfleet.server.feature.room;

import dev.ctouchfleet.server.feature.goal.Forecast;
import dev.ctouchfleet.server.feature.goal.Switching;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.hold.HoldPeriod;
import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.schedule.MorningLimit;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a room's code may do: make its display's next power-off later, but still before the morning.
 * That is judged by the plan with and without the room's hold, so it knows of no schedule, policy
 * or booking. No state and no I/O.
 */
record Postponement(Forecast forecast, DisplayEntry display, Configuration config) {
  private static final String WHY = "asked for on the room's page";
  private static final List<Integer> HOURS_OFFERED = List.of(1, 2, 4);
  private static final int LONGEST_NAME = 54;

  Optional<Instant> nextOff() {
    return forecast.nextOff(display, config).map(Switching::at);
  }

  /** Whole hours that it can be kept on until, each with another outcome. */
  List<Instant> choices() {
    Map<Instant, Instant> byOutcome = new LinkedHashMap<>();
    tonight()
        .ifPresent(
            off -> {
              ZonedDateTime hour =
                  off.at().atZone(off.zone()).plusMinutes(29).truncatedTo(ChronoUnit.HOURS);
              for (int hours : HOURS_OFFERED) {
                Instant until = hour.plusHours(hours).toInstant();
                outcome(hold(off, until), off)
                    .ifPresent(later -> byOutcome.putIfAbsent(later, until));
              }
            });
    return List.copyOf(byOutcome.values());
  }

  /**
   * The hold that keeps it on until a time, or a problem that says why there can be none. Empty if
   * it goes off at that very time already.
   */
  Optional<Hold> until(Instant until) {
    Switching off =
        tonight()
            .orElseThrow(
                () -> new Problem(409, "nothing is going to switch it off before the morning"));
    if (until.equals(off.at())) {
      return Optional.empty();
    }
    if (until.isBefore(off.at()) || !until.isBefore(morning(off))) {
      throw Problem.invalid(
          "until",
          "must be after its power-off at %s, and before %s"
              .formatted(off.onTheClock(), Times.onTheClock(morning(off), off.zone())));
    }
    Hold hold = hold(off, until);
    if (outcome(hold, off).isEmpty()) {
      throw new Problem(409, "it cannot be kept on that long; choose an earlier time");
    }
    return Optional.of(hold);
  }

  private Optional<Switching> tonight() {
    return forecast
        .nextOff(display, config)
        .filter(off -> off.isBeforeMorningAfter(forecast.now()));
  }

  private Instant morning(Switching off) {
    return MorningLimit.lastChance(forecast.now(), off.zone());
  }

  /** When it goes off under a hold, unless that hold would do more than to postpone. */
  private Optional<Instant> outcome(Hold hold, Switching off) {
    return config.find(Hold.class, hold.id()).filter(other -> !isLike(other, hold)).isPresent()
        ? Optional.empty()
        : forecast
            .nextOff(display, config.supposing(hold, forecast.now()))
            .map(Switching::at)
            .filter(at -> !at.isBefore(hold.until()) && at.isBefore(morning(off)));
  }

  /** Anything else under the room's name is somebody's own work, and stays. */
  private static boolean isLike(Hold stored, Hold hold) {
    return stored.target().equals(hold.target())
        && stored.why().equals(WHY)
        && stored.onlyPowerOff()
        && !stored.thenOff();
  }

  private Hold hold(Switching off, Instant until) {
    String id = display.id();
    String name =
        id.length() <= LONGEST_NAME
            ? id
            : id.substring(0, LONGEST_NAME - 9) + "-" + Integer.toHexString(id.hashCode());
    Instant from = firstDue(off.at()).minus(Duration.ofMinutes(1)).truncatedTo(ChronoUnit.MINUTES);
    return new Hold(
        "room-page." + name,
        Target.ofDisplays(List.of(id)),
        from.isAfter(forecast.now()) ? from : null,
        until,
        WHY,
        true,
        false);
  }

  /**
   * The hold begins no sooner than it must, or it would suspend the policies of the day. It reaches
   * back over the holds that the power-off waits for, since those may be lifted.
   */
  private Instant firstDue(Instant off) {
    Instant due = off;
    while (due.isAfter(forecast.now())) {
      Optional<HoldPeriod> before = Holds.of(config).on(display.id(), due.minusMillis(1));
      if (before.isEmpty()) {
        return due;
      }
      due = before.get().from();
    }
    return forecast.now();
  }
}
