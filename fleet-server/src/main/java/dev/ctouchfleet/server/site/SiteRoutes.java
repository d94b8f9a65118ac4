package dev.ctouchfleet.server.site;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.server.config.ConfigStore;
import dev.ctouchfleet.server.http.Response;
import dev.ctouchfleet.server.http.Routes;
import dev.ctouchfleet.server.inventory.Inventory;
import dev.ctouchfleet.server.json.Json;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import reactor.core.publisher.Mono;

/** {@code GET /sites}: each site that has displays, and whether a node drives it. */
public final class SiteRoutes {
  private SiteRoutes() {}

  public static void register(Routes routes, ConfigStore config, Coordinator coordinator) {
    routes.api(
        "GET /sites",
        call -> {
          Map<String, Long> sites =
              Inventory.of(config.current()).all().stream()
                  .collect(
                      Collectors.groupingBy(
                          display -> requireNonNullElse(display.site(), Coordinator.DEFAULT_SITE),
                          TreeMap::new,
                          Collectors.counting()));
          return Mono.just(
              Response.json(
                  Json.items(
                      sites.entrySet(),
                      site -> {
                        String driver = coordinator.siteFor(site.getKey());
                        return Json.object()
                            .put("name", site.getKey())
                            .put("displayCount", site.getValue())
                            .put("hasNode", coordinator.vacancy(driver).isEmpty())
                            .put(
                                "thisNode",
                                driver.equals(coordinator.site()) && coordinator.drives());
                      })));
        });
  }
}
