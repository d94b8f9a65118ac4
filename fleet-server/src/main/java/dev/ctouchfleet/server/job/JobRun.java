package dev.ctouchfleet.server.job;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.server.runtime.Environment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** This node's share of a job: its displays side by side, and on each the steps in order. */
final class JobRun {
  private static final Logger LOG = LoggerFactory.getLogger(JobRun.class);
  private static final StepResult LEFT_OUT =
      StepResult.of(Outcome.SKIPPED, "left out, because an earlier step failed");
  private static final StepResult CANCELLED = StepResult.of(Outcome.CANCELLED, "cancelled");
  private static final StepResult STOPPED =
      StepResult.of(Outcome.CANCELLED, "the server stopped before it was sent");

  /**
   * {@code flatMap} scans all its inner publishers whenever one ends, so thousands go in groups.
   */
  private static final int GROUP = 64;

  private static final StepResult STALE =
      StepResult.of(Outcome.CANCELLED, "its time had long passed");

  /** Time for queues and wake-ups. A job that is later still has slept, along with its machine. */
  private static final Duration LEEWAY = Duration.ofHours(1);

  private final JobRequest request;
  private final Environment env;
  private final Instant staleAt;
  private final Dispatcher dispatcher;
  private final List<Lane> lanes;
  private volatile Job.State ending = Job.State.DONE;

  JobRun(Job job, List<String> displays, Dispatcher dispatcher, Environment env) {
    this.request = job.request();
    this.env = env;
    this.staleAt = job.createdAt().plus(Steps.waits(request.steps())).plus(LEEWAY);
    this.dispatcher = dispatcher;
    this.lanes = displays.stream().map(Lane::new).toList();
  }

  int size() {
    return lanes.size();
  }

  Job.State ending() {
    return ending;
  }

  /** Starts on subscription, and gives one result for each display as it ends. */
  Flux<DisplayResult> results() {
    return Flux.fromIterable(lanes)
        .buffer(GROUP)
        .flatMap(
            group -> Flux.fromIterable(group).flatMap(Lane::run, GROUP), lanes.size() / GROUP + 1);
  }

  /** Sends nothing more. Requests that have left are still heard out. */
  void stop(Job.State why) {
    if (ending == Job.State.DONE) {
      ending = why;
      lanes.forEach(lane -> lane.stop.tryEmitEmpty());
    }
  }

  private final class Lane {
    private final String display;
    private final List<DisplayResult.StepReport> reports = new ArrayList<>(request.steps().size());
    private final Sinks.Empty<Void> stop = Sinks.empty();

    Lane(String display) {
      this.display = display;
    }

    Mono<DisplayResult> run() {
      List<Step> steps = request.steps();
      if (reports.size() == steps.size()) {
        return end(LEFT_OUT);
      }
      if (ending != Job.State.DONE) {
        return end(ending == Job.State.CANCELLED ? CANCELLED : STOPPED);
      }
      if (env.now().isAfter(staleAt)) {
        return end(STALE);
      }
      Step step = steps.get(reports.size());
      return Mono.defer(() -> dispatcher.send(step, display, request.origin(), stop.asMono()))
          .onErrorResume(this::failed)
          .flatMap(
              report -> {
                reports.add(report);
                return report.result().halts(step) && ending == Job.State.DONE
                    ? end(LEFT_OUT)
                    : run();
              });
    }

    private Mono<DisplayResult> end(StepResult rest) {
      reports.addAll(
          Collections.nCopies(
              request.steps().size() - reports.size(), DisplayResult.StepReport.of(rest)));
      return Mono.just(DisplayResult.of(display, request.steps(), reports));
    }

    /** A fault of ours on one display must not cost the others their results. */
    private Mono<DisplayResult.StepReport> failed(Throwable error) {
      LOG.error("A step on {} failed", display, error);
      return Mono.just(
          DisplayResult.StepReport.of(
              StepResult.of(Outcome.UNCONFIRMED, "an internal error; see the server's log")));
    }
  }
}
