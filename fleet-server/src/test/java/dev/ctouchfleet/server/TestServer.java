package dev.ctouchfleet.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.protocol.sim.SimulatedNetwork;
import dev.ctouchfleet.server.platform.http.Endpoint;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A real server on a free loopback port and a database file, with its displays in memory. */
public final class TestServer implements AutoCloseable {
  public static final String TOKEN = "test-admin-token-0123456789";

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** An answer of the API. */
  public record Answer(HttpResponse<byte[]> response) {
    public int status() {
      return response.statusCode();
    }

    public String text() {
      return new String(response.body(), StandardCharsets.UTF_8);
    }

    public JsonNode json() {
      return Json.parse(text());
    }

    public String header(String name) {
      return response.headers().firstValue(name).orElse("");
    }

    /** The JSON of an answer that must have been a success. */
    public JsonNode ok() {
      assertThat(status()).as(text()).isLessThan(300);
      return json();
    }

    /** The detail of an answer that must have been a problem with this status. */
    public String problem(int status) {
      assertThat(status()).as(text()).isEqualTo(status);
      assertThat(header("Content-Type")).isEqualTo("application/problem+json");
      return json().path("detail").asString();
    }
  }

  public final SimulatedNetwork network = new SimulatedNetwork(Schedulers.parallel());

  private final Map<String, String> settings = new HashMap<>();
  private final InstantSource clock;
  private FleetServer server;
  private int ports = 10_000;

  /** {@code more} are names and values of settings, in turn. */
  public TestServer(Path data, String... more) {
    this(data, InstantSource.system(), more);
  }

  public TestServer(Path data, InstantSource clock, String... more) {
    this.clock = clock;
    settings.putAll(
        Map.of(
            "data",
            data.toString(),
            "listen",
            "127.0.0.1:0",
            "poll-interval",
            "200ms",
            "power-on-spacing",
            "0s",
            "time-zone",
            "Europe/Amsterdam"));
    for (int i = 0; i < more.length; i += 2) {
      settings.put(more[i], more[i + 1]);
    }
    start();
  }

  /** Starts again after {@link #close}, on the same port and data. */
  public void start() {
    server =
        FleetServer.start(
            new ServerSettings(settings, Optional.of(TOKEN)),
            new Environment(
                Schedulers.parallel(),
                Schedulers.parallel(),
                Schedulers.boundedElastic(),
                clock,
                network,
                network));
    settings.put("listen", "127.0.0.1:" + server.url().getPort());
  }

  @Override
  public void close() {
    server.close();
  }

  public FleetServer server() {
    return server;
  }

  public URI url() {
    return server.url();
  }

  /** Every route, as {@code GET /api/v1/jobs/{id}}. */
  public List<String> routes() {
    return endpoints().stream().map(Endpoint::name).toList();
  }

  public List<Endpoint> endpoints() {
    return server.routes();
  }

  /** Whether the reconciler still follows a run of a schedule, hold or booking. */
  public boolean pursuesRuns() {
    return server
        .storage()
        .database()
        .query(
            sql ->
                sql.first(
                    "SELECT id FROM tracked_run WHERE is_open = TRUE", row -> row.number("id")))
        .hasElement()
        .block();
  }

  /** Lists a new simulated display, on a line of its own and with a MAC address. */
  public SimulatedDisplay add(String id, String model, String... groups) {
    return add(Json.object(), id, model, groups);
  }

  /** The same at this node's site, on a port that the tests' other sites do not use. */
  public SimulatedDisplay addHere(String id, String model, String... groups) {
    String site = settings.get("site");
    ports = Math.max(ports, 20_000 + 100 * Math.floorMod(site.hashCode(), 400));
    return add(Json.object().put("site", site), id, model, groups);
  }

  private SimulatedDisplay add(ObjectNode fields, String id, String model, String... groups) {
    Model kind = Models.builtIn().get(model);
    Address address =
        Address.parse((kind.ownPort() ? "tcp" : "gateway") + "://127.0.0.1:" + ++ports);
    Mac mac = new Mac(0x020000000000L + ports);
    SimulatedDisplay display =
        network
            .add(DisplaySpec.of(kind, address, 1).withMac(mac))
            .bootTime(Duration.ofMillis(100))
            .switchTime(Duration.ZERO);
    fields
        .put("model", model)
        .put("address", address.toString())
        .put("mac", mac.toString())
        .set("groups", Json.texts(List.of(groups)));
    send("PUT", "/api/v1/displays/" + id, Json.bytes(fields), "Authorization", "Bearer " + TOKEN)
        .ok();
    return display;
  }

  /** The simulated line of a listed display. */
  public SimulatedLine line(String id) {
    return network.line(Address.parse(get("/displays/" + id).path("address").asString()));
  }

  /** Runs a job to its end. */
  public JsonNode run(String target, String steps) {
    return call("POST /jobs?wait=true", "{'target':['%s'],'steps':[%s]}".formatted(target, steps))
        .ok();
  }

  public JsonNode get(String path) {
    return call("GET " + path, "").ok();
  }

  /**
   * Calls {@code PUT /policies/x} as the admin. Single quotes in the body stand for double ones.
   */
  public Answer call(String route, String body) {
    return callAs(TOKEN, route, body);
  }

  public Answer callAs(String token, String route, String body) {
    String[] parts = route.split(" ", 2);
    return send(
        parts[0],
        "/api/v1" + parts[1],
        body.replace('\'', '"').getBytes(StandardCharsets.UTF_8),
        "Authorization",
        "Bearer " + token);
  }

  /**
   * Any request; {@code headers} are names and values, in turn. The answer must keep the {@link
   * Contract}.
   */
  public Answer send(String method, String path, byte[] body, String... headers) {
    Answer answer =
        new Answer(exchange(method, path, body, HttpResponse.BodyHandlers.ofByteArray(), headers));
    Contract.check(method, answer);
    return answer;
  }

  /** A request whose answer is read as it comes. */
  public HttpResponse<InputStream> open(
      String method, String path, byte[] body, String... headers) {
    return exchange(method, path, body, HttpResponse.BodyHandlers.ofInputStream(), headers);
  }

  private <T> HttpResponse<T> exchange(
      String method,
      String path,
      byte[] body,
      HttpResponse.BodyHandler<T> handler,
      String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url().resolve(path))
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    try {
      return HTTP.send((headers.length == 0 ? request : request.headers(headers)).build(), handler);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
