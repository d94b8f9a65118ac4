package dev.ctouchfleet.server.feature.booking;

import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.calendar.Subscription;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.http.DocumentRoutes;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** Rooms' calendars, and the alerts for one that cannot be fetched or read. */
public final class BookingFeature implements Feature {
  private static final int SHOWN = 20;

  private final ConfigStore config;
  private final Environment env;
  private final BookingFeeds feeds;

  public BookingFeature(Platform platform, AlertFeature alerts) {
    config = platform.config();
    env = platform.env();
    feeds = new BookingFeeds(platform);
    alerts.tracker().add(new BookingCheck());
  }

  @Override
  public List<DocumentKind<?>> kinds() {
    return List.of(Booking.kind(), BookedTimes.kind());
  }

  @Override
  public void addRoutes(Routes routes) {
    DocumentRoutes<Booking> bookings = new DocumentRoutes<>(config, Booking.class, this::view);
    bookings.addReads(routes);
    bookings.declarePut(routes, Role.ADMIN).costly().to(call -> put(call, bookings));
    bookings
        .declareDelete(routes, Role.ADMIN)
        .to(
            call ->
                bookings.delete(
                    call,
                    (edit, booking) ->
                        BookedTimes.of(booking, edit.before()).ifPresent(edit::remove)));
    routes
        .api("POST /bookings/{id}/refresh", Role.ADMIN)
        .costly()
        .to(call -> refresh(config.get(Booking.class, call.id())));
  }

  @Override
  public Mono<Void> load() {
    return feeds.load();
  }

  @Override
  public Mono<Void> takeOver() {
    return Mono.defer(feeds::catchUp);
  }

  @Override
  public Disposable start() {
    return feeds.start();
  }

  /** A new address that does not work now is not saved, since it is most likely mistyped. */
  private Mono<Response> put(HttpCall call, DocumentRoutes<Booking> bookings) {
    Booking given = bookings.read(call);
    Optional<Booking> earlier = config.current().find(Booking.class, given.id());
    Booking booking = earlier.map(given::replacing).orElse(given);
    boolean sameFeed = earlier.filter(old -> old.feed().equals(booking.feed())).isPresent();
    return feeds
        .fetch(booking)
        .onErrorComplete(failure -> sameFeed && Subscription.isFailure(failure))
        .flatMap(
            copy ->
                bookings.save(
                    call,
                    before -> booking,
                    edit -> edit.put(copy.times()),
                    saved -> view(saved, Optional.of(copy.times()), advice(saved, copy.times()))))
        .switchIfEmpty(Mono.defer(() -> bookings.save(call, before -> booking, this::view)));
  }

  private Mono<Response> refresh(Booking booking) {
    return feeds.refresh(booking).then(Mono.fromSupplier(() -> Response.json(view(booking))));
  }

  private ObjectNode view(Booking booking) {
    return view(booking, BookedTimes.of(booking, config.current()), List.of());
  }

  private ObjectNode view(Booking booking, Optional<BookedTimes> times, List<String> advice) {
    List<Slot> upcoming =
        times.stream()
            .flatMap(known -> known.slots().stream())
            .filter(slot -> slot.end().isAfter(env.now()))
            .limit(SHOWN)
            .toList();
    ObjectNode json =
        booking
            .toJson()
            .set(
                "upcoming",
                Json.array(
                    upcoming,
                    slot ->
                        Json.object()
                            .put("from", slot.start().toString())
                            .put("to", slot.end().toString())));
    Json.putIfPresent(json, "failure", times.map(BookedTimes::failure).orElse(null));
    List<String> warnings = new ArrayList<>();
    times.map(BookedTimes::doubt).ifPresent(warnings::add);
    times.map(BookedTimes::warnings).ifPresent(warnings::addAll);
    warnings.addAll(advice);
    return warnings.isEmpty() ? json : json.set("warnings", Json.texts(warnings));
  }

  /** For whoever has just saved it. */
  private List<String> advice(Booking booking, BookedTimes times) {
    List<String> advice = new ArrayList<>();
    if (!times.hasAnyAfter(env.now())) {
      advice.add("the feed has no event in the next %d days".formatted(BookedTimes.DAYS_AHEAD));
    }
    if (booking.wake() != null && !booking.thenOff()) {
      advice.add(
          "%s switches on but not off, so after the evening's power-off a display can stay on all night"
              .formatted(booking.label()));
    }
    return advice;
  }
}
