package dev.ctouchfleet.server.file;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.server.calendar.Calendar;
import dev.ctouchfleet.server.config.ConfigStore;
import dev.ctouchfleet.server.http.Call;
import dev.ctouchfleet.server.http.DocumentRoutes;
import dev.ctouchfleet.server.http.Response;
import dev.ctouchfleet.server.http.Routes;
import dev.ctouchfleet.server.inventory.DisplayEntry;
import dev.ctouchfleet.server.json.Csv;
import dev.ctouchfleet.server.site.Coordinator;
import reactor.core.publisher.Mono;

/** The routes that take or give users' files. */
public final class FileRoutes {
  static final int LARGEST_FILE = 10 << 20;

  private final ConfigStore config;
  private final Coordinator coordinator;
  private final Models models;

  public FileRoutes(ConfigStore config, Coordinator coordinator, Models models) {
    this.config = config;
    this.coordinator = coordinator;
    this.models = models;
  }

  public void register(Routes routes) {
    routes.api("POST /displays/import", LARGEST_FILE, this::importSheet);
    routes.api("GET /export", this::export);
    new DocumentRoutes<>(config, Calendar.class).register(routes);
  }

  private Mono<Response> importSheet(Call call) {
    boolean prune = call.flag("prune");
    SheetImport sheet = new SheetImport(call.body(), models, coordinator);
    return config
        .edit(call.editor(), edit -> sheet.applyTo(edit, prune))
        .map(edited -> Response.json(sheet.report(edited).put("dryRun", call.flag("dryRun"))));
  }

  private Mono<Response> export(Call call) {
    return Mono.just(
        Response.bytes(200, Csv.TYPE, CsvExport.of(config.current().all(DisplayEntry.class)))
            .asFile("displays.csv"));
  }
}
