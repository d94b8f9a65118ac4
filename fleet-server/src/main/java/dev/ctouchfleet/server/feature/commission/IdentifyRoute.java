package dev.ctouchfleet.server.feature.commission;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.OperatorReach;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.StepEvent;
import dev.ctouchfleet.server.feature.model.Identification;
import dev.ctouchfleet.server.feature.status.FleetStatus;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Problem;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** Has one screen show itself for a few seconds. It is a person's job, like any other command. */
final class IdentifyRoute {
  private static final Logger LOG = LoggerFactory.getLogger(IdentifyRoute.class);
  private static final Step SHOWING = new Step.Wait(Duration.ofSeconds(5));
  private static final Step BLINK = new Step.Wait(Duration.ofSeconds(1));

  private final ConfigStore config;
  private final FleetStatus statuses;
  private final JobFeature jobs;

  IdentifyRoute(ConfigStore config, FleetStatus statuses, JobFeature jobs) {
    this.config = config;
    this.statuses = statuses;
    this.jobs = jobs;
  }

  void register(Routes routes) {
    routes.api("POST /displays/{id}/identify", Role.OPERATOR).flags("wait").to(this::identify);
  }

  private Mono<Response> identify(HttpCall call) {
    DisplayEntry display = config.get(DisplayEntry.class, call.id());
    OperatorReach.require(call.caller(), List.of(display));
    Identification way =
        Identification.of(display.model())
            .orElseThrow(
                () ->
                    new Problem(
                        422, "%s has no harmless way to show itself".formatted(display.model())));
    return statuses
        .readOrUnknown(List.of(display))
        .flatMap(states -> show(call, display, way, states.of(display).status()));
  }

  private Mono<Response> show(
      HttpCall call, DisplayEntry display, Identification way, Status status) {
    if (status != Status.ON) {
      throw new Problem(
          409,
          "%s is not known to be on, and identifying switches nothing on".formatted(display.id()));
    }
    requireUndisturbed(display);
    if (way == Identification.INFO_KEY) {
      JobRequest request =
          request(call, display, Identification.PRESS_INFO, SHOWING, Identification.PRESS_INFO);
      return jobs.routes().start(call, request, List.of(display), submit(request, display));
    }
    return submit(request(call, display, Step.get(Setting.SOURCE_INFO)), display)
        .flatMap(this::lastStep)
        .flatMap(reading -> flipLabel(call, display, reading));
  }

  private Mono<Response> flipLabel(HttpCall call, DisplayEntry display, StepResult reading) {
    Value before = reading.value();
    if (before == null || !List.of(Value.ON, Value.OFF).contains(before)) {
      throw new Problem(
          502,
          "%s did not say how its source label is set, so it was left alone"
              .formatted(display.id()));
    }
    requireUndisturbed(display);
    Step back = Step.set(Setting.SOURCE_INFO, before);
    JobRequest request =
        before.equals(Value.OFF)
            ? request(call, display, Step.set(Setting.SOURCE_INFO, Value.ON), SHOWING, back)
            : request(call, display, Step.set(Setting.SOURCE_INFO, Value.OFF), BLINK, back);
    Optional<String> objection = jobs.dispatcher().whyKeptBack(request, display);
    if (objection.isPresent()) {
      throw new Problem(409, "%s cannot show itself: %s".formatted(display.id(), objection.get()));
    }
    JobRequest repair = request(call, display, back);
    return jobs.routes()
        .start(
            call,
            request,
            List.of(display),
            submit(request, display).doOnNext(job -> ensure(job, repair, display)));
  }

  /** A job leaves out its last step if it is cancelled, or if the first was not confirmed. */
  private void ensure(Job job, JobRequest repair, DisplayEntry display) {
    lastStep(job)
        .filter(last -> last.outcome() != Outcome.CONFIRMED && last.outcome() != Outcome.SUPERSEDED)
        .flatMap(last -> submit(repair, display))
        .subscribe(
            null,
            error ->
                LOG.warn(
                    "Cannot put back the source label of {}: {}",
                    display.id(),
                    error.getMessage()));
  }

  /** A second reading would take the first one's label for how it was. */
  private void requireUndisturbed(DisplayEntry display) {
    Target target = Target.ofDisplays(List.of(display.id()));
    if (jobs.jobs().running().stream()
        .map(Job::request)
        .anyMatch(
            other ->
                other.target().terms().equals(target.terms()) && isIdentifying(other.steps()))) {
      throw new Problem(409, display.id() + " is showing itself already");
    }
  }

  private static boolean isIdentifying(List<Step> steps) {
    return steps.stream()
        .anyMatch(
            step ->
                step.equals(Identification.PRESS_INFO)
                    || (step instanceof Step.Set set && set.setting() == Setting.SOURCE_INFO));
  }

  private Mono<StepResult> lastStep(Job job) {
    return jobs.jobs()
        .finished(job.id())
        .thenMany(jobs.history().endings(job.id()))
        .map(StepEvent.Ended::result)
        .last();
  }

  private Mono<Job> submit(JobRequest request, DisplayEntry display) {
    return jobs.jobs().submit(request, List.of(display));
  }

  private static JobRequest request(HttpCall call, DisplayEntry display, Step... steps) {
    return new JobRequest(
        Origin.PERSON,
        call.caller().name(),
        OperatorReach.confine(call.caller(), Target.ofDisplays(List.of(display.id()))),
        List.of(steps));
  }
}
