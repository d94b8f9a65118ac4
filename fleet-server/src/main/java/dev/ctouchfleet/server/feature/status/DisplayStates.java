package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.status.StateTable.Stored;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * What is known of displays: first-hand where this node drives them, and otherwise what their own
 * nodes had stored when {@link FleetStatus} was asked. Whatever was not read, or may be out of
 * date, is unknown. It is for use at once, and does no I/O.
 */
public final class DisplayStates {
  /** What has been read of other nodes' displays. */
  interface Rows {
    Optional<Stored> of(String display);

    /** Whether a site's rows were read, so that one which is missing has not been stored. */
    boolean areCurrent(String site);
  }

  private final DrivenDisplays driven;
  private final SiteMemory memory;
  private final Coordinator coordinator;
  private final Rows rows;

  DisplayStates(DrivenDisplays driven, SiteMemory memory, Coordinator coordinator, Rows rows) {
    this.driven = driven;
    this.memory = memory;
    this.coordinator = coordinator;
    this.rows = rows;
  }

  public DisplayState of(DisplayEntry display) {
    return driven
        .state(display.id())
        .map(state -> memory.withLastSeen(display.id(), state))
        .or(() -> currentRow(display).map(Stored::state))
        .orElseGet(() -> unknown(display));
  }

  /**
   * Since when a display has been seen on without a break. A restart is a break, and a clock that
   * jumps adds no time.
   */
  public Optional<Instant> onSince(DisplayEntry display) {
    return driven.state(display.id()).isPresent()
        ? memory.onSince(display.id())
        : currentRow(display).flatMap(Stored::onSince);
  }

  /** False where a display is unknown only for want of word from a node that drives it. */
  public boolean hasNewsOf(DisplayEntry display) {
    return driven.state(display.id()).isPresent() || currentRow(display).isPresent();
  }

  /** Nobody keeps a row up once its display has moved to another site. */
  private Optional<Stored> currentRow(DisplayEntry display) {
    String site = coordinator.siteFor(display.site());
    return rows.of(display.id())
        .filter(row -> row.site().equals(site) && rows.areCurrent(site))
        .filter(row -> coordinator.settledSites().contains(site));
  }

  private DisplayState unknown(DisplayEntry display) {
    String site = coordinator.siteFor(display.site());
    String unread = rows.areCurrent(site) ? null : "this node has no news of site " + site;
    Instant stored = rows.of(display.id()).map(row -> row.state().lastSeen()).orElse(null);
    return new DisplayState(
        Status.UNKNOWN,
        coordinator.vacancy(site).isPresent() ? "no node is known to drive site " + site : unread,
        memory.lastSeen(display.id(), stored),
        Map.of());
  }
}
