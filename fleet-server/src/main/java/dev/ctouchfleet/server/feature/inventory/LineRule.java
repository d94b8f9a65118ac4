package dev.ctouchfleet.server.feature.inventory;

import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigRule;
import dev.ctouchfleet.server.platform.config.ProposedEdit;
import dev.ctouchfleet.server.platform.json.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Displays that share an address must be able to share a line. */
public final class LineRule implements ConfigRule {
  /** A display that cannot be on its line, because of another one there. */
  public record Conflict(String display, String other, String why) {
    @Override
    public String toString() {
      return "%s and %s are on one line, but %s".formatted(other, display, why);
    }
  }

  /** The first conflict of each display with one that comes before it. It blocks. */
  static List<Conflict> conflicts(Collection<DisplayEntry> displays, Coordinator coordinator) {
    Map<List<String>, List<DisplayEntry>> lines = new HashMap<>();
    List<Conflict> conflicts = new ArrayList<>();
    for (DisplayEntry display : displays) {
      // Each site has its own machine, and may have its own private network.
      List<String> line =
          List.of(coordinator.siteFor(display.site()), display.spec().address().line());
      List<DisplayEntry> neighbours = lines.computeIfAbsent(line, key -> new ArrayList<>(1));
      neighbours.stream()
          .flatMap(
              other ->
                  display
                      .spec()
                      .whyNotBeside(other.spec())
                      .map(why -> new Conflict(display.id(), other.id(), why))
                      .stream())
          .findFirst()
          .ifPresentOrElse(conflicts::add, () -> neighbours.add(display));
    }
    return conflicts;
  }

  private final Coordinator coordinator;

  public LineRule(Coordinator coordinator) {
    this.coordinator = coordinator;
  }

  /** Only saved displays are judged, so that a link which has moved cannot block other edits. */
  @Override
  public List<String> check(ProposedEdit proposal) {
    Set<String> saved =
        proposal.saved(DisplayEntry.class).stream()
            .map(DisplayEntry::id)
            .collect(Collectors.toSet());
    if (!saved.isEmpty()) {
      for (Conflict conflict : conflicts(Inventory.of(proposal.after()).all(), coordinator)) {
        if (saved.contains(conflict.display()) || saved.contains(conflict.other())) {
          throw Problem.invalid("address", conflict.toString());
        }
      }
    }
    return List.of();
  }
}
