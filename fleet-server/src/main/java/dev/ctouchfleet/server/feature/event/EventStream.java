package dev.ctouchfleet.server.feature.event;

import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.JsonStream;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/**
 * {@code GET /events}. Every stream starts with a snapshot, so a client that reconnects is right
 * again.
 */
final class EventStream {
  private static final int MOST_CLIENTS = 500;

  private final Mono<Void> catchUp;
  private final Flux<StreamEvent> events;
  private final Supplier<JsonStream> snapshot;
  private final ConfigStore config;
  private final Environment env;
  private final AtomicInteger clients = new AtomicInteger();
  private final AtomicInteger places = new AtomicInteger();

  /** {@code catchUp} comes before each stream. {@code events} is hot, and shared by all clients. */
  EventStream(
      Mono<Void> catchUp,
      Flux<StreamEvent> events,
      Supplier<JsonStream> snapshot,
      ConfigStore config,
      Environment env) {
    this.catchUp = catchUp;
    this.events = events;
    this.snapshot = snapshot;
    this.config = config;
    this.env = env;
  }

  void register(Routes routes) {
    routes
        .api("GET /events", Role.VIEWER)
        .to(call -> catchUp.then(Mono.fromSupplier(() -> answer(call))));
  }

  private Response answer(HttpCall call) {
    if (clients.get() >= MOST_CLIENTS) {
      throw new Problem(429, MOST_CLIENTS + " event streams are open already");
    }
    // Without this header, nginx holds events back until its buffer is full.
    return Response.stream("text/event-stream", open(call::isStillAllowed))
        .with("X-Accel-Buffering", "no");
  }

  /** Ends when the caller's access is revoked or changed, and fails if the client stalls. */
  Flux<byte[]> open(BooleanSupplier stillAllowed) {
    Sinks.Empty<Void> following = Sinks.empty();
    // The snapshot is begun only once no later change can be missed.
    Flux<byte[]> first =
        following
            .asMono()
            .thenMany(Flux.defer(() -> snapshot.get().pieces("event: snapshot\ndata: ", "\n\n")))
            .subscribeOn(env.timers());
    return Flux.mergeSequential(1, first, changes(stillAllowed, following::tryEmitEmpty));
  }

  private Flux<byte[]> changes(BooleanSupplier stillAllowed, Runnable following) {
    return Flux.create(
        sink -> {
          clients.incrementAndGet();
          // The worker is left undisposed: a late event may still try to schedule a drain on it.
          Scheduler.Worker worker = env.timers().createWorker();
          EventBacklog outbox = new EventBacklog(sink, worker, places);
          Runnable recheck =
              () -> {
                if (!stillAllowed.getAsBoolean()) {
                  sink.complete();
                }
              };
          long beat = EventBacklog.HEARTBEAT.toMillis();

          Disposable.Composite feeds =
              Disposables.composite(clients::decrementAndGet, outbox::close);
          sink.onDispose(feeds).onRequest(demand -> outbox.drainSoon());
          worker.schedule(
              () -> {
                Stream.of(
                        events.subscribe(outbox::add),
                        config.changes().subscribe(next -> recheck.run()),
                        worker.schedulePeriodically(
                            () -> {
                              recheck.run();
                              outbox.beat();
                            },
                            beat,
                            beat,
                            TimeUnit.MILLISECONDS))
                    .filter(feed -> !feeds.add(feed))
                    .forEach(Disposable::dispose);
                following.run();
              });
        },
        FluxSink.OverflowStrategy.ERROR);
  }
}
