package dev.ctouchfleet.server.feature.room;

import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.goal.GoalFeature;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.json.Problem;
import java.time.Instant;
import java.util.Optional;

/** What a room's page does, for a fleet in virtual time, which has no socket. */
public final class RoomPhone {
  private RoomPhone() {}

  /** The hold that was placed, or none if the request was refused or changed nothing. */
  public static Optional<Hold> keepOn(VirtualFleet fleet, String display, Instant until) {
    try {
      Optional<Hold> hold = pageOf(fleet, display).until(until);
      hold.ifPresent(placed -> fleet.edit(edit -> edit.put(placed)));
      return hold;
    } catch (Problem refused) {
      return Optional.empty();
    }
  }

  static Postponement pageOf(VirtualFleet fleet, String display) {
    return new Postponement(
        fleet
            .controller
            .feature(GoalFeature.class)
            .forecast(fleet.config.get(DisplayEntry.class, display))
            .block(),
        fleet.config.get(DisplayEntry.class, display),
        fleet.config.current());
  }
}
