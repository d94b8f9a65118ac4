package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.http.Routes;
import java.time.Instant;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** Sends steps to displays, for people and for other features, and keeps the results. */
public final class JobFeature implements Feature {
  private final StepDispatcher dispatcher;
  private final Jobs jobs;
  private final StandIns standIns;
  private final JobHistory history;
  private final JobRoutes jobRoutes;

  public JobFeature(Platform platform, StatusFeature status) {
    dispatcher = new StepDispatcher(status.driven(), platform.config(), platform.env());
    jobs =
        new Jobs(
            platform.database(),
            platform.config(),
            platform.coordinator(),
            dispatcher,
            platform.env());
    standIns = new StandIns(dispatcher, platform.env());
    history = new JobHistory(platform.database());
    jobRoutes =
        new JobRoutes(
            jobs,
            history,
            new JobAnswers(jobs, platform.database()),
            dispatcher,
            platform.config(),
            platform.models());
  }

  public Jobs jobs() {
    return jobs;
  }

  public StandIns standIns() {
    return standIns;
  }

  public JobHistory history() {
    return history;
  }

  public StepDispatcher dispatcher() {
    return dispatcher;
  }

  /** For routes of other features that start a job. */
  public JobRoutes routes() {
    return jobRoutes;
  }

  @Override
  public void addRoutes(Routes routes) {
    jobRoutes.register(routes);
  }

  @Override
  public Disposable listen() {
    return jobs.start();
  }

  @Override
  public Mono<Void> takeOver() {
    return jobs.takeOver();
  }

  /** Results that cannot be stored now keep trying by themselves. */
  @Override
  public Mono<Void> letGo() {
    return Mono.fromRunnable(jobs::interrupt);
  }

  @Override
  public Mono<Void> prune(Instant cutoff) {
    return history.prune(cutoff);
  }

  @Override
  public Mono<Void> stop() {
    return jobs.interrupt();
  }
}
