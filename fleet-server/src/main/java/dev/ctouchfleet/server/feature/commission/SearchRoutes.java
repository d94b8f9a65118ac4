package dev.ctouchfleet.server.feature.commission;

import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Labels;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.store.Database;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Starting, following and cancelling searches, on any node. */
final class SearchRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(SearchRoutes.class);
  private static final Duration LOOK_EVERY = Duration.ofMillis(150);
  private static final Duration LONGEST_VACANCY = Duration.ofSeconds(10);

  private final Platform platform;
  private final Coordinator coordinator;
  private final SearchTable table;
  private final SearchRunner runner;

  SearchRoutes(Platform platform, SearchTable table, SearchRunner runner) {
    this.platform = platform;
    this.coordinator = platform.coordinator();
    this.table = table;
    this.runner = runner;
  }

  void register(Routes routes) {
    routes.api("POST /searches", Role.ADMIN).flags("wait").to(this::create);
    routes
        .api("GET /searches/{id}", Role.ADMIN)
        .flags("wait")
        .to(call -> answer(call, id(call), 200));
    routes.api("DELETE /searches/{id}", Role.ADMIN).essential().to(this::cancel);
    routes.api("GET /serial-ports", Role.ADMIN).query("site").to(this::serialPorts);
  }

  private Mono<Response> create(HttpCall call) {
    ObjectNode request = SearchRequest.spellOut(call.input(), platform.config());
    SearchRequest.read(JsonInput.of(request), platform.models());
    return start(request)
        .doOnNext(id -> LOG.info("{} started search {}: {}", call.caller().name(), id, request))
        .flatMap(id -> answer(call, id, 202));
  }

  private Mono<Response> cancel(HttpCall call) {
    long id = id(call);
    return find(id)
        .flatMap(search -> table.end(search.ended(StoredSearch.State.CANCELLED, search.report())))
        .then(answer(call, id, 200));
  }

  private Mono<Response> serialPorts(HttpCall call) {
    String site = call.query("site").map(name -> name.as(Labels::site)).orElse(null);
    if (coordinator.isOwn(site) && coordinator.drives()) {
      return Mono.fromSupplier(SerialPortList::read)
          .map(Response::json)
          .onErrorMap(
              LinkException.class,
              failure -> new Problem(502, String.valueOf(failure.getMessage())));
    }
    return start(SearchRequest.forPorts(site))
        .flatMap(this::ended)
        .map(search -> portsIn(search.report()));
  }

  private static Response portsIn(JsonNode report) {
    if (!report.has("ports")) {
      throw new Problem(
          502,
          "the site's node did not list its ports: "
              + report.path("problem").asString("no answer"));
    }
    return Response.json(Json.object().set("items", report.path("ports")));
  }

  private Mono<Long> start(ObjectNode request) {
    String site = siteOf(request);
    if (coordinator.vacancy(site).isPresent()) {
      throw new Problem(
          409, "no node drives the site \"%s\", so nothing can look there".formatted(site));
    }
    return table
        .add(site, request, platform.env().now())
        .doOnNext(id -> runner.poke())
        .onErrorResume(Database::isDuplicateKey, taken -> refuseAsBusy(site));
  }

  private Mono<Long> refuseAsBusy(String site) {
    return table
        .runningAt(site)
        .map(other -> "search " + other.id())
        .defaultIfEmpty("another search")
        .flatMap(
            other ->
                Mono.error(
                    new Problem(
                        409,
                        other
                            + " is still running, and a site takes one at a time; try again when it has ended")));
  }

  private Mono<Response> answer(HttpCall call, long id, int whileRunning) {
    return (call.flag("wait") ? call.whileConnected(ended(id)) : find(id))
        .map(
            search ->
                Response.json(
                    search.state() == StoredSearch.State.RUNNING ? whileRunning : 200,
                    search.toJson()));
  }

  /** The search once it has ended, or as it stands when that is overdue. */
  private Mono<StoredSearch> ended(long id) {
    Scheduler timers = platform.env().timers();
    return find(id)
        .repeatWhen(looks -> looks.delayElements(LOOK_EVERY, timers))
        .takeUntil(search -> search.state() != StoredSearch.State.RUNNING)
        .take(SearchRunner.LONGEST.plus(LONGEST_VACANCY), timers)
        .last();
  }

  /** A node that is gone cannot say so. */
  private Mono<StoredSearch> find(long id) {
    return table
        .find(id)
        .map(search -> isAbandoned(search) ? search.failed("its site has lost its node") : search)
        .switchIfEmpty(Mono.error(() -> Problem.notFound("search", id)));
  }

  private boolean isAbandoned(StoredSearch search) {
    return search.state() == StoredSearch.State.RUNNING
        && coordinator
            .vacancy(siteOf(search.request()))
            .filter(since -> since.compareTo(LONGEST_VACANCY) > 0)
            .isPresent();
  }

  private String siteOf(JsonNode request) {
    return coordinator.siteFor(SearchRequest.siteOf(JsonInput.of(request)));
  }

  private static long id(HttpCall call) {
    if (!call.id().matches("[0-9]{1,18}")) {
      throw Problem.notFound("search", call.id());
    }
    return Long.parseLong(call.id());
  }
}
