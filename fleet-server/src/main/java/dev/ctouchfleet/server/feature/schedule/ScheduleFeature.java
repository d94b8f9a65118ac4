package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.ConfigRule;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.http.Routes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Runs steps at set times. */
public final class ScheduleFeature implements Feature {
  private final Platform platform;
  private final JobFeature jobs;
  private final ScheduleRunTable runs;
  private final RunStarter starter;
  private final ScheduleTimer timer;

  public ScheduleFeature(
      Platform platform, StatusFeature status, JobFeature jobs, AlertFeature alerts) {
    this.platform = platform;
    this.jobs = jobs;
    runs = new ScheduleRunTable(platform.database());
    starter = new RunStarter(platform, jobs.jobs());
    timer =
        new ScheduleTimer(
            platform,
            jobs.jobs(),
            runs,
            starter,
            new RunPreparation(platform, status.polls(), jobs.standIns()));

    jobs.dispatcher().add(Schedules::rule);
    alerts.tracker().addFleetWide(new MissedRunCheck(runs));
  }

  public ScheduleRunTable runs() {
    return runs;
  }

  public void add(RunListener listener) {
    starter.add(listener);
  }

  /** For each run that starts, how long after its time that was. */
  public Flux<Duration> lags() {
    return starter.lags();
  }

  /** The time, whenever the timer looks at the clock or turns to a run. A failing pass counts. */
  public Flux<Instant> pulse() {
    return timer.pulse();
  }

  @Override
  public List<DocumentKind<?>> kinds() {
    return List.of(Schedule.kind(platform.models(), platform.zone()));
  }

  @Override
  public List<ConfigRule> rules() {
    return List.of(new ScheduleRule());
  }

  @Override
  public void addRoutes(Routes routes) {
    new ScheduleRoutes(platform.config(), starter, jobs.routes(), platform.env()).register(routes);
  }

  @Override
  public Disposable start() {
    return timer.start();
  }

  @Override
  public Mono<Void> prune(Instant cutoff) {
    return runs.prune(cutoff);
  }
}
