package dev.ctouchfleet.server.feature.event;

import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.http.Routes;

/** The live view. A new kind of document that viewers may see is announced without more ado. */
public final class EventFeature implements Feature {
  private final EventStream stream;

  public EventFeature(
      Platform platform, StatusFeature status, JobFeature jobs, AlertFeature alerts) {
    FleetEvents events =
        new FleetEvents(
            platform.config(), status.views(), jobs.jobs(), alerts.tracker(), platform.env());

    stream =
        new EventStream(
            status.views().catchUp(),
            events.events(),
            events::snapshot,
            platform.config(),
            platform.env());
  }

  @Override
  public void addRoutes(Routes routes) {
    stream.register(routes);
  }
}
