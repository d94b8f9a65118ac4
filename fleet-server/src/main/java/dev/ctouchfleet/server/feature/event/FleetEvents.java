package dev.ctouchfleet.server.feature.event;

import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.alert.AlertTracker;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.Jobs;
import dev.ctouchfleet.server.feature.status.DisplayViews;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonStream;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import reactor.core.publisher.Flux;

/** Turns what happens in the fleet into events. */
final class FleetEvents {

  private final ConfigStore config;
  private final DisplayViews views;
  private final Jobs jobs;
  private final AlertTracker alerts;
  private final Environment env;

  FleetEvents(
      ConfigStore config, DisplayViews views, Jobs jobs, AlertTracker alerts, Environment env) {
    this.config = config;
    this.views = views;
    this.jobs = jobs;
    this.alerts = alerts;
    this.env = env;
  }

  /** Each display is shown as it is when the client is ready for it. */
  JsonStream snapshot() {
    return new JsonStream(Json.object().put("at", env.now().toString()))
        .list("displays", Inventory.of(config.current()).all(), views::watched)
        .list(
            "jobs",
            Flux.defer(() -> Flux.fromIterable(List.copyOf(jobs.running()))).map(Job::toJson))
        .list("alerts", Flux.defer(() -> Flux.fromIterable(alerts.open())).map(Alert::toJson));
  }

  /** Hot, and at rest while nobody listens. */
  Flux<StreamEvent> events() {
    Flux<StreamEvent> edits =
        Flux.defer(() -> config.changes().startWith(config.current()))
            .buffer(2, 1)
            .flatMapIterable(
                pair -> between(pair.get(0), pair.get(pair.size() - 1)), Integer.MAX_VALUE);
    return Flux.merge(
            Integer.MAX_VALUE,
            views
                .watch()
                .flatMapIterable(
                    id ->
                        Inventory.of(config.current()).find(id).map(this::changed).stream()
                            .toList(),
                    Integer.MAX_VALUE),
            jobs.watch()
                .map(
                    job ->
                        new StreamEvent(
                            "job",
                            "job " + job.id(),
                            job.request().target().terms().size() + job.request().steps().size(),
                            job::toJson)),
            alerts
                .updates()
                .map(alert -> new StreamEvent("alert", "alert " + alert.id(), alert::toJson)),
            edits)
        .publish(Integer.MAX_VALUE)
        .refCount();
  }

  private List<StreamEvent> between(Configuration before, Configuration after) {
    List<StreamEvent> events = new ArrayList<>();
    Inventory was = Inventory.of(before);
    Inventory is = Inventory.of(after);
    was.all().stream()
        .filter(display -> is.find(display.id()).isEmpty())
        .forEach(
            display ->
                events.add(
                    new StreamEvent(
                        "display-removed",
                        "display " + display.id(),
                        () -> Json.object().put("id", display.id()))));
    is.all().stream()
        .filter(
            display ->
                !was.find(display.id()).equals(Optional.of(display))
                    || views.remarksDiffer(display.id(), before, after))
        .forEach(display -> events.add(changed(display)));
    config.kinds().stream()
        .filter(
            kind ->
                kind.audience() == DocumentKind.Audience.VIEWERS
                    && kind.type() != DisplayEntry.class)
        .filter(kind -> after.differsFrom(before, kind.type()))
        .map(DocumentKind::plural)
        .forEach(
            kind ->
                events.add(
                    new StreamEvent(
                        "config", "config " + kind, () -> Json.object().put("kind", kind))));
    return events;
  }

  private StreamEvent changed(DisplayEntry display) {
    return new StreamEvent(
        "display",
        "display " + display.id(),
        () -> views.watched(Inventory.of(config.current()).find(display.id()).orElse(display)));
  }
}
