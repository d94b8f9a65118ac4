package dev.ctouchfleet.server.file;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.server.calendar.Calendar;
import dev.ctouchfleet.server.config.ConfigStore;
import dev.ctouchfleet.server.http.DocumentRoutes;
import dev.ctouchfleet.server.http.Routes;
import dev.ctouchfleet.server.site.Coordinator;

/** The routes that take or give users' files. */
public final class FileRoutes {
  private final ConfigStore config;

  public FileRoutes(ConfigStore config, Coordinator coordinator, Models models) {
    this.config = config;
  }

  public void register(Routes routes) {
    new DocumentRoutes<>(config, Calendar.class).register(routes);
  }
}
