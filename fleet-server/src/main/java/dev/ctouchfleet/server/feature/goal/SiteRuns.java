package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * The open runs in which this node has a hand. It reads another site's once, and then keeps only
 * its id. For one pass at a time.
 */
final class SiteRuns {
  /** All that decides whose a run is. Only the leading node stands in for a site without a node. */
  private record Division(Inventory inventory, boolean leads, Set<String> sitesWithNodes) {}

  private final TrackedRunTable table;
  private final ConfigStore config;
  private final Coordinator coordinator;
  private final Set<Long> foreign = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Division judgedBy;

  SiteRuns(TrackedRunTable table, Platform platform) {
    this.table = table;
    this.config = platform.config();
    this.coordinator = platform.coordinator();
  }

  Mono<List<TrackedRun>> read() {
    Division now = division();
    if (!now.equals(judgedBy)) {
      foreign.clear();
      judgedBy = now;
    }
    return table
        .openExcept(foreign)
        .doOnNext(
            runs ->
                runs.stream()
                    .filter(run -> !isOurs(run, now))
                    .forEach(run -> foreign.add(run.id())))
        .map(runs -> runs.stream().filter(run -> !foreign.contains(run.id())).toList());
  }

  /** Whether another site's run may fall to this node, as by a move or the loss of its node. */
  boolean mayInherit() {
    return !coordinator.isAlone() && (!foreign.isEmpty() || !division().equals(judgedBy));
  }

  /** Any node may strike a display that has been removed. */
  private boolean isOurs(TrackedRun run, Division by) {
    return run.progress().isEmpty()
        || run.progress().keySet().stream()
            .anyMatch(
                id ->
                    by.inventory()
                        .find(id)
                        .map(display -> isOurs(coordinator.siteFor(display.site()), by))
                        .orElse(true));
  }

  private boolean isOurs(String site, Division by) {
    return site.equals(coordinator.site()) || (by.leads() && !by.sitesWithNodes().contains(site));
  }

  private Division division() {
    boolean leads = coordinator.leads();
    return new Division(
        Inventory.of(config.current()),
        leads,
        leads ? Set.copyOf(coordinator.sitesWithNodes()) : Set.of());
  }
}
