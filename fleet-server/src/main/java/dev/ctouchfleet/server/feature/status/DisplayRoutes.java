package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.DisplayIds;
import dev.ctouchfleet.server.feature.inventory.DisplayPatch;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.http.DocumentRoutes;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import reactor.core.publisher.Mono;

/** Displays with their state, and their wire trace. */
final class DisplayRoutes {
  private final ConfigStore config;
  private final DisplayViews views;
  private final DrivenDisplays fleet;

  DisplayRoutes(ConfigStore config, DisplayViews views, DrivenDisplays fleet) {
    this.config = config;
    this.views = views;
    this.fleet = fleet;
  }

  void register(Routes routes) {
    DocumentRoutes<DisplayEntry> displays =
        new DocumentRoutes<>(config, config.kind(DisplayEntry.class), views::read)
            .chosenBy(
                "target",
                (current, terms) -> Inventory.of(current).require(Target.readQuery(terms)));
    displays.register(routes, "force");
    routes
        .api("PATCH /displays/{id}", Role.ADMIN)
        .flags("dryRun", "force")
        .to(call -> patch(call, displays));
    routes
        .api("POST /displays", Role.ADMIN)
        .flags("dryRun", "force")
        .to(call -> add(call, displays));
    routes
        .api("GET /displays/{id}/trace", Role.VIEWER)
        .to(call -> trace(config.get(DisplayEntry.class, call.id())));
  }

  private Mono<Response> patch(HttpCall call, DocumentRoutes<DisplayEntry> displays) {
    DisplayPatch patch = DisplayPatch.of(call.input());
    DocumentKind<DisplayEntry> kind = config.kind(DisplayEntry.class);
    return displays.save(call, before -> patch.applyTo(kind.in(before, call.id()), kind));
  }

  /** It gets the id that an import would give it. */
  private Mono<Response> add(HttpCall call, DocumentRoutes<DisplayEntry> displays) {
    JsonInput fields = call.input();
    String id = fields.get("name").as(DisplayIds::derive);
    DisplayEntry display = config.kind(DisplayEntry.class).read(id, fields);
    return config
        .edit(
            call.editor(),
            edit -> {
              if (edit.before().find(DisplayEntry.class, id).isPresent()
                  || edit.before().unreadable(DisplayEntry.class, id).isPresent()) {
                throw new Problem(
                    409, "there is a display \"%s\" already; choose another name".formatted(id));
              }
              edit.put(display);
            })
        .zipWhen(
            edited -> displays.show(display),
            (edited, shown) -> Response.json(201, edited.addWarningsTo(shown)));
  }

  private Mono<Response> trace(DisplayEntry entry) {
    Display display =
        fleet
            .display(entry.id())
            .orElseThrow(
                () ->
                    new Problem(
                        409,
                        "a trace stays on the node that drives the display; ask the driving node of its site"));
    return display
        .trace()
        .map(
            events ->
                Response.json(
                    Json.items(
                        events,
                        event ->
                            Json.object()
                                .put("at", event.at().toString())
                                .put("direction", Names.of(event.direction()))
                                .put("hex", event.hex())
                                .put("meaning", event.meaning()))));
  }
}
