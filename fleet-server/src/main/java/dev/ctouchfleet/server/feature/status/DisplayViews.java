package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** A display as {@code GET /displays/{id}} and the {@code display} event give it. */
public final class DisplayViews {

  private final ConfigStore config;
  private final FleetStatus statuses;
  private final AddressGuard guard;
  private final Environment env;
  private final List<DisplayRemark> remarks = new CopyOnWriteArrayList<>();

  DisplayViews(ConfigStore config, FleetStatus statuses, AddressGuard guard, Environment env) {
    this.config = config;
    this.statuses = statuses;
    this.guard = guard;
    this.env = env;
  }

  public void add(DisplayRemark remark) {
    remarks.add(remark);
  }

  /** Whether an edit has changed what other features say of a display. */
  public boolean remarksDiffer(String display, Configuration before, Configuration after) {
    return remarks.stream()
        .anyMatch(
            remark -> !remark.sources(display, before).equals(remark.sources(display, after)));
  }

  /** How to show these displays as of now. */
  public Mono<Function<DisplayEntry, ObjectNode>> read(List<DisplayEntry> displays) {
    return statuses.readOrUnknown(displays).map(states -> display -> of(display, states));
  }

  /** Completes when {@link #watched} is up to date, which {@link #watch} then keeps it. */
  public Mono<Void> catchUp() {
    return statuses.catchUp();
  }

  /** The id of each display, at any site, whose view has changed without an edit. */
  public Flux<String> watch() {
    return Flux.merge(
        Integer.MAX_VALUE,
        statuses.watch(),
        Flux.fromIterable(remarks).flatMap(DisplayRemark::changes));
  }

  public ObjectNode watched(DisplayEntry display) {
    return of(display, statuses.watched());
  }

  private ObjectNode of(DisplayEntry display, DisplayStates states) {
    DisplayState state = states.of(display);
    ObjectNode view = StateJson.write(state, display.toJson());
    Configuration current = config.current();
    Instant now = env.now();
    remarks.forEach(remark -> remark.addTo(view, display, state, current, now));
    guard.noteOn(display).ifPresent(note -> view.withArrayProperty("notes").add(note));
    return view;
  }
}
