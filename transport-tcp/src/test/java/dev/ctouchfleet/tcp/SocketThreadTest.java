package dev.ctouchfleet.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import io.netty.channel.DefaultEventLoop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

class SocketThreadTest {

  @Test
  void everyRequestLeavesWhetherOrNotItsGroupIsFull() {
    var model = Models.builtIn().get("riva-r2");
    var simulated =
        Stream.generate(
                () -> SimulatedLine.ownPort(new SimulatedDisplay(model, 1, Schedulers.parallel())))
            .limit(70)
            .toList();
    var ports = simulated.stream().map(line -> LineListener.listen(line, 0).block()).toList();
    var transport = new TcpTransport();
    try (Lines lines = Lines.over(transport).scheduler(transport.scheduler()).build()) {
      var displays =
          ports.stream()
              .map(port -> lines.attach(DisplaySpec.of(model, port.address(), 1)))
              .toList();
      for (int count : List.of(70, 70, 64, 1)) {
        List<Outcome> outcomes =
            Flux.fromIterable(displays.subList(0, count))
                .flatMap(display -> display.run(Step.set(Setting.VOLUME, count)))
                .subscribeOn(transport.scheduler())
                .map(StepResult::outcome)
                .collectList()
                .block(Duration.ofSeconds(20));

        assertThat(outcomes).hasSize(count).containsOnly(Outcome.CONFIRMED);
      }
    } finally {
      ports.forEach(LineListener::close);
    }
  }

  @Test
  void tasksRunInOrderUnlessTheyOrTheirWorkerAreDisposed() throws Exception {
    var scheduler = new TcpTransport().scheduler();
    var ran = new CopyOnWriteArrayList<String>();
    var last = new CompletableFuture<Boolean>();

    scheduler.schedule(
        () -> {
          var worker = scheduler.createWorker();
          var other = scheduler.createWorker();
          worker.schedule(() -> ran.add("later"), 1, TimeUnit.MILLISECONDS);
          worker.schedule(() -> ran.add("first"));
          worker.schedule(() -> ran.add("withdrawn")).dispose();
          worker.schedule(() -> ran.add("withdrawn"), 1, TimeUnit.MILLISECONDS).dispose();
          worker.schedule(() -> ran.add("second"));
          other.schedule(() -> ran.add("orphan"), 1, TimeUnit.MILLISECONDS);
          other.dispose();
          worker.schedule(() -> last.complete(true), 2, TimeUnit.MILLISECONDS);
        });
    last.get(20, TimeUnit.SECONDS);

    assertThat(ran).containsExactly("first", "second", "later");
  }

  @Test
  void theFailureOfADelayedTaskIsReported() throws Exception {
    var reported = new CompletableFuture<Throwable>();
    var loop =
        new DefaultEventLoop(
            (java.util.concurrent.ThreadFactory)
                task -> {
                  Thread thread = new Thread(task);
                  thread.setUncaughtExceptionHandler((where, error) -> reported.complete(error));
                  return thread;
                });
    try {
      new LoopScheduler(loop)
          .schedule(
              () -> {
                throw new IllegalStateException("ours");
              },
              1,
              TimeUnit.MILLISECONDS);

      assertThat(reported.get(20, TimeUnit.SECONDS)).hasMessage("ours");
    } finally {
      var unused = loop.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }
  }
}
