package dev.ctouchfleet.server.http;

import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.auth.Accounts;
import dev.ctouchfleet.server.auth.Caller;
import dev.ctouchfleet.server.auth.Role;
import dev.ctouchfleet.server.json.Input;
import dev.ctouchfleet.server.json.Json;
import dev.ctouchfleet.server.json.Problem;
import dev.ctouchfleet.server.runtime.Environment;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;
import reactor.netty.channel.AbortedException;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;
import tools.jackson.databind.node.ObjectNode;

/** Takes a request from the socket to its handler and back: route, access, body, answer. */
public final class Router implements BiFunction<HttpServerRequest, HttpServerResponse, Mono<Void>> {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);

  /** Enough for every job that may run at once to be waited for. */
  private static final int MOST_UNANSWERED = 1_500;

  private static final Map<String, String> ALWAYS =
      Map.of(
          "Cache-Control", "no-store",
          "X-Content-Type-Options", "nosniff",
          "Referrer-Policy", "no-referrer",
          "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");

  private final Routes routes;
  private final Accounts accounts;
  private final Origins origins;
  private final Environment env;
  private final Bodies bodies;
  private final AtomicInteger unanswered = new AtomicInteger();
  private volatile boolean refusing;

  public Router(Routes routes, Accounts accounts, Origins origins, Environment env) {
    this.routes = routes;
    this.accounts = accounts;
    this.origins = origins;
    this.env = env;
    this.bodies = new Bodies(env.timers());
  }

  @Override
  public Mono<Void> apply(HttpServerRequest request, HttpServerResponse response) {
    return Mono.using(
            unanswered::incrementAndGet,
            others ->
                Mono.defer(
                        () ->
                            others > MOST_UNANSWERED
                                ? Mono.error(new RejectedExecutionException())
                                : answer(request))
                    .onErrorResume(error -> Mono.just(failure(request, error)))
                    // A stream counts as answered once it begins, and anything else once it has
                    // been written.
                    .flatMap(
                        answer ->
                            answer.chunks().isPresent()
                                ? Mono.just(answer)
                                : write(answer, response).then(Mono.empty())),
            others -> unanswered.decrementAndGet())
        .flatMap(stream -> write(stream, response));
  }

  void refuseMore() {
    refusing = true;
  }

  /** Completes when no request is waiting for its answer. */
  Mono<Void> answered() {
    return Mono.fromSupplier(unanswered::get)
        .filter(count -> count == 0)
        .repeatWhenEmpty(tries -> tries.delayElements(Duration.ofMillis(10)))
        .then();
  }

  private Mono<Response> answer(HttpServerRequest request) {
    if (refusing) {
      throw new Problem(503, "the server is stopping");
    }
    QueryStringDecoder uri = new QueryStringDecoder(request.uri());
    Input query = query(uri);
    String method = isHead(request) ? "GET" : request.method().name();
    List<Routes.Match> matches = routes.at(uri.path());
    Routes.Match match =
        matches.stream()
            .filter(candidate -> candidate.route().method().equals(method))
            .findFirst()
            .orElse(null);
    admit(request, match == null ? roleForUnknown(uri.path()) : match.route().leastRole());
    if (match == null) {
      String allowed =
          matches.stream().map(other -> other.route().method()).collect(Collectors.joining(", "));
      return matches.isEmpty()
          ? Mono.error(new Problem(404, "there is nothing at " + uri.path()))
          : Mono.just(
              problem(new Problem(405, "%s takes %s".formatted(uri.path(), allowed)))
                  .with("Allow", allowed));
    }
    Origins.Client client = origins.of(request);
    Routes.Route route = match.route();
    return bodies
        .read(
            request,
            route.leastRole().isPresent() ? route.largestBody() : Bodies.SMALL,
            body ->
                Mono.just(body)
                    .publishOn(env.blocking())
                    .flatMap(
                        bytes ->
                            route
                                .handler()
                                .handle(
                                    new Call(
                                        request,
                                        client,
                                        match.id(),
                                        query,
                                        bytes,
                                        () -> identify(request)))))
        .single();
  }

  private static boolean isHead(HttpServerRequest request) {
    return request.method().name().equals("HEAD");
  }

  private static Optional<Role> roleForUnknown(String path) {
    return path.startsWith(Access.API) ? Optional.of(Role.VIEWER) : Optional.empty();
  }

  private void admit(HttpServerRequest request, Optional<Role> least) {
    if (least.isPresent()) {
      Role role =
          identify(request)
              .orElseThrow(
                  () ->
                      new Problem(
                          401,
                          "this needs a valid token in the header Authorization: Bearer TOKEN, or signing in"))
              .grant()
              .role();
      if (!role.includes(least.get())) {
        throw new Problem(
            403,
            "this needs the role %s; yours is %s".formatted(Names.of(least.get()), Names.of(role)));
      }
    }
    // A page of another site can make a browser send our cookie, but not a header of its choosing.
    boolean mayBeForged =
        !request.method().name().equals("GET")
            && !isHead(request)
            && !request.requestHeaders().contains("Authorization");
    if (mayBeForged
        && (!request.requestHeaders().contains("X-Requested-With")
            || "cross-site".equals(request.requestHeaders().get("Sec-Fetch-Site")))) {
      throw new Problem(
          403,
          "a request without a token must come from the dashboard, with the header X-Requested-With");
    }
  }

  private Optional<Caller> identify(HttpServerRequest request) {
    String header = request.requestHeaders().get("Authorization");
    if (header == null) {
      return Call.cookie(request).flatMap(accounts::byCookie);
    }
    String scheme = "Bearer ";
    return header.regionMatches(true, 0, scheme, 0, scheme.length())
        ? accounts.byToken(header.substring(scheme.length()).strip())
        : Optional.empty();
  }

  private static Input query(QueryStringDecoder uri) {
    ObjectNode query = Json.object();
    try {
      uri.path();
      uri.parameters()
          .forEach(
              (name, values) -> query.put(name, values.get(0).isEmpty() ? null : values.get(0)));
    } catch (IllegalArgumentException e) {
      throw new Problem(400, "the URL has a broken percent-escape");
    }
    return Input.of(query);
  }

  private static Response failure(HttpServerRequest request, Throwable error) {
    if (error instanceof Problem problem) {
      return problem(problem);
    }
    if (error instanceof InvalidInputException) {
      return problem(new Problem(422, String.valueOf(error.getMessage())));
    }
    if (error instanceof RejectedExecutionException) {
      return problem(new Problem(429, "the server has too much to do; try again shortly"));
    }
    if (!(error instanceof AbortedException || error instanceof IOException)) {
      LOG.error("A {} request failed", request.method(), error);
    }
    return problem(
        new Problem(500, "something went wrong inside the server; its log has the details"));
  }

  private static Response problem(Problem problem) {
    String title = HttpResponseStatus.valueOf(problem.status()).reasonPhrase();
    Response response =
        Response.bytes(
            problem.status(), "application/problem+json", Json.bytes(problem.toJson(title)));
    return switch (problem.status()) {
      case 401 -> response.with("WWW-Authenticate", "Bearer");
      case 408 -> response.with("Connection", "close");
      case 429, 503 -> response.with("Retry-After", "5");
      default -> response;
    };
  }

  private static Mono<Void> write(Response answer, HttpServerResponse response) {
    response.status(answer.status());
    ALWAYS.forEach(response::header);
    answer.headers().forEach(response::header);
    if (response.method().name().equals("HEAD")) {
      return response.send();
    }
    if (answer.chunks().isPresent()) {
      // Closed here, before the error is passed on: that waits for a client who may never read.
      Flux<byte[]> chunks =
          answer.chunks().get().doOnError(error -> response.withConnection(Connection::dispose));
      return response.sendByteArray(chunks).then().onErrorComplete();
    }
    return answer.body().length == 0
        ? response.send()
        : response.sendByteArray(Mono.just(answer.body())).then();
  }
}
