package dev.ctouchfleet.server.feature.site;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** {@code GET /sites}: each site that has displays, and whether a node drives it. */
public final class SiteFeature implements Feature {
  private final ConfigStore config;
  private final Coordinator coordinator;

  public SiteFeature(Platform platform) {
    config = platform.config();
    coordinator = platform.coordinator();
  }

  @Override
  public void addRoutes(Routes routes) {
    routes
        .api("GET /sites", Role.VIEWER)
        .costly()
        .to(call -> Mono.just(Response.items(displayCounts().entrySet(), this::describe)));
  }

  private Map<String, Long> displayCounts() {
    return Inventory.of(config.current()).all().stream()
        .collect(
            Collectors.groupingBy(
                display -> requireNonNullElse(display.site(), Coordinator.DEFAULT_SITE),
                TreeMap::new,
                Collectors.counting()));
  }

  private JsonNode describe(Map.Entry<String, Long> site) {
    String driver = coordinator.siteFor(site.getKey());
    return Json.object()
        .put("name", site.getKey())
        .put("displayCount", site.getValue())
        .put("hasNode", coordinator.vacancy(driver).isEmpty())
        .put("thisNode", coordinator.isOwn(site.getKey()) && coordinator.drives());
  }
}
