package dev.ctouchfleet.protocol.line;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The one test of a line on real threads. */
class ThreadsTest {
  @Test
  void callersOnManyThreadsGetTheirResultsOnTheLinesWorker() {
    Scheduler scheduler = Schedulers.newParallel("line", 2);
    Set<String> threads = ConcurrentHashMap.newKeySet();
    Lines lines =
        Lines.over((address, baud) -> Mono.just(new Obliging())).scheduler(scheduler).build();
    Model riva = Models.builtIn().get("riva-r2");
    try {
      List<Outcome> outcomes =
          Flux.range(1, 8)
              .map(setId -> lines.attach(DisplaySpec.of(riva, "gateway://192.0.2.20:4001", setId)))
              .flatMap(
                  display ->
                      Flux.range(0, 100)
                          .flatMap(
                              level ->
                                  display
                                      .run(Step.set(Setting.VOLUME, level))
                                      .doOnNext(
                                          result -> threads.add(Thread.currentThread().getName()))
                                      .subscribeOn(Schedulers.parallel())))
              .map(StepResult::outcome)
              .collectList()
              .delayUntil(all -> lines.closeGracefully())
              .block(Duration.ofMinutes(1));
      assertThat(outcomes)
          .hasSize(800)
          .isSubsetOf(Outcome.CONFIRMED, Outcome.SUPERSEDED)
          .contains(Outcome.CONFIRMED);
      assertThat(threads).singleElement().asString().startsWith("line");
    } finally {
      scheduler.dispose();
    }
  }

  /** Acknowledges every request, from another thread. */
  private static final class Obliging implements Connection {
    private final Sinks.Many<byte[]> replies = Sinks.many().unicast().onBackpressureBuffer();

    @Override
    public Flux<byte[]> received() {
      return replies.asFlux().publishOn(Schedulers.single());
    }

    @Override
    public Mono<Void> send(byte[] request) {
      return Mono.fromRunnable(
          () ->
              replies.tryEmitNext(
                  new byte[] {request[0], 0x41, request[2], request[1], request[3], request[4]}));
    }

    @Override
    public Mono<Void> close() {
      return Mono.fromRunnable(replies::tryEmitComplete);
    }
  }
}
