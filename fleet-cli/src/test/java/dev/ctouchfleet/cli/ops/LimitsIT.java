package dev.ctouchfleet.cli.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.tcp.LineListener;
import dev.ctouchfleet.testing.LongProof;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.scheduler.Schedulers;

/** Every route at the limits that docs/operating.md states, under the launchers' heap. */
@LongProof
class LimitsIT {
  private static final List<String> USUAL_HEAP =
      List.of(
          "env",
          "_JAVA_OPTIONS=-XX:NewRatio=1 -XX:MaxNewSize=84m -XX:SurvivorRatio=6 -Xmx512m -XX:TieredStopAtLevel=4");
  private static final int DISPLAYS = 10_000;
  private static final String MUTE = "{'set':'mute','value':'on'}";
  private static final String ALL_BY_ID =
      IntStream.range(1, DISPLAYS)
          .mapToObj(n -> "'building-room-" + n + "'")
          .collect(Collectors.joining(",", "[", "]"));

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final List<Socket> stalled = new ArrayList<>();
  private ServerProcess server;

  @AfterEach
  void hangUp() throws IOException {
    for (Socket socket : stalled) {
      socket.close();
    }
    stalled.clear();
  }

  @Test
  void aFloodOnEveryRouteEndsNothingAndKeepsNoScheduleFromRunning(@TempDir Path folder)
      throws Exception {
    SimulatedDisplay display =
        new SimulatedDisplay(Models.builtIn().get("riva-r2"), 1, Schedulers.parallel());
    try (Socket refusing = new Socket();
        LineListener port = LineListener.listen(SimulatedLine.ownPort(display), 0).block();
        ServerProcess started = new ServerProcess(folder, USUAL_HEAP, "POLL_INTERVAL=1h")) {
      server = started;
      refusing.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String inventory = inventory(DISPLAYS, refusing);
      expect(200, "POST /displays/import", inventory);
      expect(
          201, "PUT /displays/a", "{'model':'riva-r2','address':'%s'}".formatted(port.address()));
      expect(
          422,
          "PUT /displays/b",
          "{'model':'riva-r2','address':'127.25.99.1:%d'}".formatted(refusing.getLocalPort()));
      fillHistoryAndConfiguration();
      List<String> callers = List.of(token("one"), token("two"));

      repeatUntil(
          429, n -> "POST /jobs", "{'target':['all'],'steps':[{'wait':'50m'},%s]}".formatted(MUTE));
      repeatUntil(
          429,
          n -> "POST /jobs",
          "{'target':['building-room-1'],'steps':[{'wait':'50m'},%s]}".formatted(MUTE));
      for (String route : reads()) {
        flood(callers, route, "");
      }
      flood(callers, "POST /jobs?dryRun=true", job("['all']", MUTE, 50));
      flood(callers, "POST /jobs/1/retry?dryRun=true", "");
      flood(callers, "POST /displays/import?dryRun=true", inventory);
      flood(
          callers,
          "POST /apply?dryRun=true",
          expect(200, "GET /export?format=yaml", "").split("\ncalendars:", 2)[0]);
      flood(
          callers,
          "POST /agenda/preview",
          "{'target':%s,'steps':[%s],'when':{'at':'03:00'}}".formatted(ALL_BY_ID, MUTE));

      for (String path : List.of("/agenda?days=62", "/export?format=yaml", "/jobs/1")) {
        for (int i = 0; i < 100; i++) {
          stall(1, path, callers.get(0));
          Thread.sleep(20);
          hangUp();
        }
      }
      stall(490, "/events", callers.get(0));
      for (String path : List.of("/displays", "/jobs/1", "/jobs?limit=500", "/holds/h0")) {
        stall(300, path, callers.get(0));
      }
      expect(
          201,
          "PUT /schedules/evening",
          "{'target':['all'],'steps':[{'set':'power','value':'off'}],'when':{'once':'%s'}}"
              .formatted(Instant.now().plusSeconds(20)));
      await().atMost(Duration.ofMinutes(3)).until(() -> !display.isOn());
      hangUp();
      expect(200, "GET /displays", "");
      assertThat(server.log()).doesNotContain("ERROR");
    }
  }

  /** With a quarter of the usual heap, and so of every limit, which takes a quarter of the time. */
  @Test
  void asManyOpenRunsAsAreAcceptedFitAndAllStart(@TempDir Path folder) throws Exception {
    List<String> heap = List.of("env", "_JAVA_OPTIONS=-Xmx128m");
    try (Socket refusing = new Socket();
        ServerProcess started = new ServerProcess(folder, heap, "POLL_INTERVAL=1h")) {
      server = started;
      refusing.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      expect(200, "POST /displays/import", inventory(DISPLAYS / 8, refusing));
      String schedule = job("['all']", MUTE, 20).replaceFirst("}$", ",'when':{%s}}");
      expect(422, "PUT /schedules/often", schedule.formatted("'cron':'* * * * *'"));
      String soon = schedule.formatted("'once':'%s'".formatted(Instant.now().plusSeconds(10)));
      repeatUntil(422, n -> "PUT /schedules/s" + n, soon);
      assertThat(expect(422, "POST /displays/import", inventory(DISPLAYS / 4, refusing)))
          .contains("too many to follow");
      for (int n = 0; n < 24; n++) {
        expect(
            201,
            "PUT /holds/h" + n,
            "{'target':['all'],'until':'%s','only':'power-off','then':'off'}"
                .formatted(Instant.now().plus(Duration.ofDays(1))));
      }
      repeatUntil(429, n -> "POST /schedules/s0/run?wait=true", "");

      List<String> accepted =
          Json.parse(expect(200, "GET /schedules", "")).path("items").findValuesAsString("id");
      assertThat(accepted).hasSize(8);
      for (String id : accepted) {
        await()
            .atMost(Duration.ofMinutes(3))
            .pollInterval(Duration.ofSeconds(1))
            .pollDelay(Duration.ZERO)
            .until(
                () ->
                    expect(200, "GET /schedules/" + id + "/runs", "").contains("\"pending\":1249"));
      }
      assertThat(server.log()).doesNotContain("ERROR", "Too many runs");
    }
  }

  /** One short of {@code size} displays, each of which refuses connections. */
  private static String inventory(int size, Socket refusing) {
    return "id,model,address,groups\n"
        + IntStream.range(1, size)
            .mapToObj(
                n ->
                    "building-room-%d,riva-r2,127.25.%d.%d:%d,g%d\n"
                        .formatted(n, n / 250, n % 250 + 1, refusing.getLocalPort(), n % 1_000))
            .collect(Collectors.joining());
  }

  private void fillHistoryAndConfiguration() throws Exception {
    // These go first, since every edit is slower once all displays have many holds and policies.
    repeatUntil(
        422,
        n -> "PUT /calendars/c" + n,
        "{'events':[%s]}"
            .formatted(String.join(",", Collections.nCopies(5_000, "{'from':'2099-01-01'}"))));
    repeatUntil(
        422,
        n -> "PUT /schedules/s" + n,
        job("['a']", MUTE, 100).replaceFirst("}$", ",'when':{'cron':'* * * * *'},'paused':true}"));
    expect(204, "DELETE /schedules/s1", "");
    // Each display fails in its own words, so no two share a stored result.
    expect(200, "POST /jobs?wait=true", job("['all']", "{'get':'mute'}", 50));
    expect(422, "POST /jobs", job("['all']", MUTE, 51));
    expect(
        201,
        "PUT /policies/lock",
        "{'target':['all','not:a'],'setting':'key-lock','require':'on'}");
    for (int i = 0; i < 120; i++) {
      expect(200, "POST /jobs?wait=true", job(ALL_BY_ID, "{'set':'key-lock','value':'off'}", 1));
    }
    repeatUntil(
        422,
        n -> "PUT /holds/h" + n,
        "{'target':%s,'until':'%s'}".formatted(ALL_BY_ID, Instant.now().plus(Duration.ofDays(1))));
    repeatUntil(422, n -> "PUT /policies/p" + n, "{'target':['all'],'setting':'volume','max':100}");
  }

  /** Every GET of the API that takes a token and ends, with the most that it can be asked for. */
  private List<String> reads() throws Exception {
    Map<String, String> ids =
        Map.of(
            "displays",
            "a",
            "jobs",
            "1",
            "holds",
            "h0",
            "policies",
            "p0",
            "calendars",
            "c0",
            "schedules",
            "s0",
            "tokens",
            "one");
    Stream<String> plain =
        Json.parse(expect(200, "GET /openapi.json", ""))
            .path("paths")
            .propertyStream()
            .filter(
                path ->
                    path.getValue().has("get")
                        && path.getKey().matches("/api/v1/(?!events|room$).*"))
            .map(path -> path.getKey().substring("/api/v1".length()))
            .map(path -> path.replace("{id}", ids.getOrDefault(path.split("/", 3)[1], "none")));
    return Stream.concat(
            plain,
            Stream.of(
                "/jobs?limit=500",
                "/jobs?limit=500&display=a",
                "/jobs?format=csv&display=a",
                "/changes?limit=500",
                "/changes?format=csv",
                "/alerts?limit=500",
                "/agenda?days=62",
                "/export?format=yaml",
                "/schedules/s0/next?count=1000",
                "/usage?from=" + LocalDate.now(ZoneOffset.UTC).minusDays(290)))
        .map(path -> "GET " + path)
        .toList();
  }

  private void flood(List<String> callers, String route, String body) throws IOException {
    String[] parts = route.split(" ", 2);
    URI url = server.url().resolve("/api/v1" + parts[1]);
    List<CompletableFuture<Integer>> answers =
        IntStream.range(0, 8)
            .mapToObj(
                n ->
                    HttpRequest.newBuilder(url)
                        .header("Authorization", "Bearer " + callers.get(n % callers.size()))
                        .method(
                            parts[0], HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                        .build())
            .map(
                request ->
                    http.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                        .thenApply(HttpResponse::statusCode))
            .toList();
    // A backup that loses the race for the last place is cut off.
    assertThat(
            answers.stream()
                .map(
                    answer ->
                        answer.exceptionally(cut -> route.endsWith("backup") ? 429 : 0).join()))
        .as(route)
        .isSubsetOf(200, 404, 429)
        .anyMatch(status -> status != 429);
  }

  private void stall(int clients, String path, String token) throws IOException {
    int port = server.url().getPort();
    for (int i = 0; i < clients; i++) {
      Socket socket = new Socket();
      stalled.add(socket);
      socket.setReceiveBufferSize(1_024);
      socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      socket
          .getOutputStream()
          .write(
              "GET /api/v1%s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\n\r\n"
                  .formatted(path, token)
                  .getBytes(StandardCharsets.US_ASCII));
    }
  }

  private void repeatUntil(int refusal, IntFunction<String> route, String body) throws Exception {
    int status = 200;
    for (int n = 0; n <= 2_000 && status < 300; n++) {
      status = call(route.apply(n), body).statusCode();
    }
    assertThat(status).as(route.apply(0)).isEqualTo(refusal);
  }

  private String token(String name) throws Exception {
    return Json.parse(expect(201, "PUT /tokens/" + name, "{'role':'admin'}"))
        .path("token")
        .asString();
  }

  private String expect(int status, String route, String body) throws Exception {
    HttpResponse<String> answer = call(route, body);
    assertThat(answer.statusCode()).as(() -> route + ": " + answer.body()).isEqualTo(status);
    return answer.body();
  }

  private HttpResponse<String> call(String route, String body) throws Exception {
    return server.call(route.replace(" /", " /api/v1/"), body);
  }

  private static String job(String target, String step, int times) {
    return "{'target':%s,'steps':[%s]}"
        .formatted(target, String.join(",", Collections.nCopies(times, step)));
  }
}
