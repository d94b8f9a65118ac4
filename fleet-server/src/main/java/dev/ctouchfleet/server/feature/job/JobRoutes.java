package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.OperatorReach;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import java.util.Collection;
import java.util.List;
import reactor.core.publisher.Mono;

/** Starting, reading, cancelling and repeating jobs. */
public final class JobRoutes {
  private final Jobs jobs;
  private final JobHistory history;
  private final JobAnswers answers;
  private final StepDispatcher dispatcher;
  private final ConfigStore config;
  private final Models models;

  JobRoutes(
      Jobs jobs,
      JobHistory history,
      JobAnswers answers,
      StepDispatcher dispatcher,
      ConfigStore config,
      Models models) {
    this.jobs = jobs;
    this.history = history;
    this.answers = answers;
    this.dispatcher = dispatcher;
    this.config = config;
    this.models = models;
  }

  public void register(Routes routes) {
    routes.api("POST /jobs", Role.OPERATOR).flags("wait", "dryRun").to(this::create);
    routes
        .api("GET /jobs/{id}", Role.VIEWER)
        .flags("wait")
        .to(call -> orNotFound(call, answers.of(call, id(call), 200)));
    routes.api("DELETE /jobs/{id}", Role.OPERATOR).flags("wait").essential().to(this::cancel);
    routes.api("POST /jobs/{id}/retry", Role.OPERATOR).flags("wait", "dryRun").to(this::retry);
  }

  private Mono<Response> create(HttpCall call) {
    JsonInput fields = call.input().fields("target", "steps");
    JobRequest request =
        new JobRequest(
            Origin.PERSON,
            call.caller().name(),
            OperatorReach.confine(call.caller(), Target.read(fields.get("target"))),
            Steps.read(fields.get("steps"), models));
    return start(call, request);
  }

  private Mono<Response> start(HttpCall call, JobRequest request) {
    List<DisplayEntry> displays =
        Inventory.of(config.current()).require(request.target().keptWithin(List.of()));
    OperatorReach.require(call.caller(), displays);
    return start(call, request, displays, jobs.submit(request, displays));
  }

  /** Subscribes to {@code submission}, or with {@code ?dryRun=true} tells what it would do. */
  public Mono<Response> start(
      HttpCall call, JobRequest request, List<DisplayEntry> displays, Mono<Job> submission) {

    JobAdmission.requireFeasible(request, displays.size());
    if (call.flag("dryRun")) {
      return call.takeTurn()
          .thenReturn(Response.items(displays, display -> dispatcher.preview(request, display)));
    }
    return jobs.admission()
        .admit(request, displays.size(), submission)
        .flatMap(job -> answers.ofStarted(call, job));
  }

  private Mono<Response> cancel(HttpCall call) {
    long id = id(call);
    return orNotFound(
        call,
        history
            .displays(id)
            .doOnNext(ids -> OperatorReach.require(call.caller(), existing(ids)))
            .then(jobs.cancel(id))
            .then(answers.of(call, id, 202)));
  }

  private Mono<Response> retry(HttpCall call) {
    long id = id(call);
    Mono<JobRequest> repeat =
        orNotFound(call, history.find(id))
            .zipWhen(job -> history.summaries(id), (job, results) -> repeat(call, job, results));
    return call.inTurn(repeat).flatMap(request -> start(call, request));
  }

  private JobRequest repeat(HttpCall call, Job job, List<ResultSummary> results) {
    List<String> faulty =
        results.stream().filter(ResultSummary::fault).map(ResultSummary::display).toList();
    List<String> failed = existing(faulty).stream().map(DisplayEntry::id).toList();
    if (!job.isFinished() || failed.isEmpty()) {
      throw new Problem(
          409,
          "job %d %s"
              .formatted(
                  job.id(),
                  job.isFinished() ? "has no failed display to try again" : "is still running"));
    }
    return JobRequest.repeating(
        job, call.caller().name(), OperatorReach.confine(call.caller(), Target.ofDisplays(failed)));
  }

  private List<DisplayEntry> existing(Collection<String> ids) {
    return Inventory.of(config.current()).select(Target.ofDisplays(ids));
  }

  private static long id(HttpCall call) {
    if (!call.id().matches("[0-9]{1,18}")) {
      throw Problem.notFound("job", call.id());
    }
    return Long.parseLong(call.id());
  }

  private static <T> Mono<T> orNotFound(HttpCall call, Mono<T> found) {
    return found.switchIfEmpty(Mono.error(() -> Problem.notFound("job", call.id())));
  }
}
