package dev.ctouchfleet.server.platform.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.server.RoomCalendars;
import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.H2Backend;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What holds for every kind of document: it reads back, has a tag, and cannot stop the server. */
class StoredDocumentsTest {
  @AutoClose
  private final RoomCalendars rooms =
      new RoomCalendars().publish("a", Instant.EPOCH, Instant.EPOCH.plusSeconds(60));

  /** One of each kind that can be put. A new kind fails the tests until it is here. */
  private final Map<String, String> samples =
      Map.of(
          "displays",
          "{'name':'n','model':'laser','address':'gateway://127.0.0.1:9','setId':2,'groups':['g'],'site':'s','mac':'02:00:00:00:00:01','wakeAddress':'127.0.0.1:9','watts':9}",
          "schedules",
          "{'target':['a'],'steps':[{'wait':'5s'},{'set':'volume','value':3}],'when':{'once':'2099-01-01T00:00:00Z'},'timeZone':'UTC','catchUp':'5m'}",
          "policies",
          "{'target':['a'],'setting':'volume','max':90,'during':[{'days':['mon'],'from':'08:00','to':'09:00'}],'timeZone':'UTC'}",
          "bookings",
          "{'target':['a','group:g'],'url':'%s','wake':'5m','then':'off'}"
              .formatted(rooms.urlOf("a")),
          "holds",
          "{'target':['a'],'within':['g'],'until':'%s','why':'w'}"
              .formatted(Instant.now().plus(Duration.ofDays(9))),
          "calendars",
          "{'ranges':[{'from':'2030-01-01','to':'2030-01-02','name':'n'}],'events':[{'name':'e','from':'2030-01-31T08:00','to':'2030-01-31T17:00','timeZone':'UTC','repeat':'FREQ=YEARLY','except':['2031-01-31']}]}",
          "channels",
          "{'email':{'server':'127.0.0.1:9','from':'a@example.org','to':['b@example.org'],'user':'u','password':'p'}}",
          "users",
          "{'role':'operator','groups':['g']}",
          "role-mappings",
          "{'appRole':'r','role':'operator','groups':['g']}",
          "tokens",
          "{'role':'operator','groups':['g']}");

  /** Other shapes of those kinds, some of which only the server writes. */
  private static final Map<String, List<String>> SHAPES =
      Map.of(
          "channels",
              List.of(
                  "{'webhook':{'url':'http://127.0.0.1:9/h','format':'slack','secret':'sixteen or more letters'},'morning':{'at':'07:30','days':['mon']}}",
                  "{'email':{'server':'127.0.0.1:9','from':'a@example.org','to':['b@example.org'],'oauth':{'tenant':'t','clientId':'c','clientSecret':'s','tokenUrl':'http://127.0.0.1:9/t','scope':'s'}}}"),
          "users",
              List.of(
                  "{'role':'viewer','email':'a@example.org','identity':{'issuer':'i','subject':'s'}}"),
          "role-mappings", List.of("{'providerGroup':'p','role':'viewer'}"));

  private static final List<String> ODD =
      List.of(
          "\u0130".repeat(64),
          "\u00df".repeat(64),
          "Party \ud83c",
          "\udf89x",
          "\ud83c\udf89".repeat(64),
          "x".repeat(500),
          " x\u2028",
          "",
          "0",
          "+5",
          "0s",
          "1h",
          "24h",
          "24:00",
          "0:00:01",
          "+18:00",
          "[::1]",
          "0000-01-01",
          "9999-12-31",
          "9999-12-31T23:59",
          "1970-01-01T00:00:00+18:00",
          "9999-12-31T23:59:59-05:00",
          "2099-01-01T00:00:00.0000001Z",
          "serial:/dev/none?baud=9600",
          "group: g",
          "not:all");

  @TempDir Path data;

  @Test
  void everyKindHasASample() {
    try (TestServer server = new TestServer(data)) {
      assertThat(
              server.routes().stream()
                  .filter(route -> route.matches("PUT /api/v1/[\\w-]+/\\{id}"))
                  .map(route -> route.split("/", -1)[3]))
          .containsExactlyInAnyOrderElementsOf(samples.keySet());
    }
  }

  @Test
  void whateverIsAcceptedIsTheSameAfterARestart() {
    try (VirtualFleet fleet =
        new VirtualFleet(data, LocalDateTime.now(VirtualFleet.ZONE).toString(), "1h")) {
      fleet.add("a", "riva-r2", "g");
      for (DocumentKind<?> kind :
          fleet.config.kinds().stream().filter(any -> samples.containsKey(any.plural())).toList()) {
        for (String shape :
            Stream.concat(
                    Stream.of(samples.get(kind.plural())),
                    SHAPES.getOrDefault(kind.plural(), List.of()).stream())
                .toList()) {
          ObjectNode sample = (ObjectNode) Json.parse(shape.replace('\'', '"'));
          List<JsonNode> variants =
              variants(kind.plural().equals("tokens") ? sample.put("digest", "d") : sample)
                  .toList();
          assertThat(variants.stream().filter(fields -> readsBackIfAccepted(fleet, kind, fields)))
              .as(shape)
              .hasSizeGreaterThan(3);
        }
      }
    }
  }

  @Test
  void aDocumentThatWouldNotReadBackIsRefused() {
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T09:00", "1h")) {
      fleet.add("a", "riva-r2");
      assertThatThrownBy(() -> fleet.moveTo("a", "x".repeat(65)))
          .hasMessageContaining("would not read back: site");
      assertThatThrownBy(() -> fleet.moveTo("a", "North"))
          .hasMessageContaining("would not read back the same");
    }
  }

  @Test
  void aStaleTagChangesNothing() {
    try (TestServer server = new TestServer(data)) {
      server.add("a", "riva-r2", "g");
      samples.forEach(
          (kind, sample) -> {
            String path = "/" + kind + "/x";
            assertThat(write(server, "PUT", path, sample, "If-Match", "*").problem(412))
                .contains("removed");
            String first = write(server, "PUT", path, sample, "If-None-Match", "*").header("ETag");
            assertThat(server.call("GET " + path, "").header("ETag"))
                .isEqualTo(first)
                .matches("\".+\"");
            write(server, "PUT", path, sample, "If-None-Match", "*").problem(412);
            assertThat(
                    write(server, "DELETE", path, "", "If-Match", "\"other\", W/" + first).status())
                .isLessThan(300);

            String second = server.call("PUT " + path, sample).header("ETag");
            write(server, "PUT", path, sample, "If-Match", first).problem(412);
            write(server, "DELETE", path, "", "If-Match", first).problem(412);
            assertThat(server.call("GET " + path, "").header("ETag")).isEqualTo(second);
            write(server, "PUT", path, sample, "If-Match", second).ok();
            server.call("DELETE " + path, "");
          });
      write(server, "POST", "/apply", "displays: {}", "If-Match", "*").problem(412);
    }
  }

  @Test
  void whatCannotBeReadIsSetAsideUntilAnAdminReplacesOrDeletesIt() {
    try (TestServer server = new TestServer(data)) {
      server.add("a", "riva-r2", "g");
      String operator =
          server.call("PUT /tokens/o", "{'role':'operator'}").ok().path("token").asString();
      whileStopped(
          server,
          database ->
              samples
                  .keySet()
                  .forEach(
                      kind -> {
                        SampleFiles.store(database, kind, "x", "{'colour':1}");
                        SampleFiles.store(database, kind, "y", "{not JSON");
                      }));

      assertThat(server.callAs(operator, "DELETE /holds/x", "").problem(403))
          .contains("only an admin");
      assertThat(server.call("GET /export?format=yaml", "").text())
          .contains("# schedule \"x\" cannot be read");
      samples.forEach(
          (kind, sample) -> {
            assertThat(server.call("GET /" + kind + "/x", "").problem(404))
                .contains("cannot be read");
            assertThat(server.call("PUT /" + kind + "/x", sample).status()).isEqualTo(201);
            assertThat(server.call("DELETE /" + kind + "/y", "").status()).isEqualTo(204);
          });
      assertThat(server.get("/changes?document=y").findValuesAsString("action"))
          .hasSize(samples.size())
          .containsOnly("removed");
      whileStopped(server, database -> {});
      samples
          .keySet()
          .forEach(
              kind -> {
                server.get("/" + kind + "/x");
                assertThat(server.call("GET /" + kind + "/y", "").problem(404))
                    .startsWith("there is no");
              });
    }
  }

  @Test
  void halfAnEmojiAndTheEndsOfTimeThatAreStoredAlreadyOpen() {
    try (TestServer server = new TestServer(data)) {
      server.add("a", "riva-r2", "g");
      whileStopped(
          server,
          database -> {
            SampleFiles.store(
                database, "holds", "h", samples.get("holds").replace("'w'", "'Party \\ud83c'"));
            SampleFiles.store(
                database,
                "schedules",
                "past",
                samples.get("schedules").replace("2099-01-01T00", "1969-12-31T23"));
            SampleFiles.store(
                database,
                "schedules",
                "future",
                samples.get("schedules").replace("2099", "+10000"));
            database
                .update(
                    "INSERT INTO config_change (made_at, made_by, kind, document_id, body_after) VALUES (0, 'x', 'holds', 'h', $1)",
                    "{\"why\":\"\\ud83c\"}")
                .block();
          });

      assertThat(server.get("/displays").at("/items/0/hold/why").asString())
          .isEqualTo("Party \ufffd");
      assertThat(server.get("/changes").at("/items/0/after/why").asString()).isEqualTo("\ufffd");
      assertThat(server.get("/schedules").path("items")).hasSize(2);
      assertThat(server.call("GET /backup", "").status()).isEqualTo(200);
      assertThat(
              server
                  .call("PUT /holds/h", samples.get("holds").replace("'w'", "'\\udf89!'"))
                  .ok()
                  .path("why")
                  .asString())
          .isEqualTo("\ufffd!");
    }
  }

  private static boolean readsBackIfAccepted(
      VirtualFleet fleet, DocumentKind<?> kind, JsonNode fields) {
    try {
      fleet.edit(edit -> edit.put(kind.read("x", JsonInput.of(fields))));
    } catch (Problem refused) {
      return false;
    }
    Document saved = fleet.config.get(kind.type(), "x");
    Configuration loaded =
        fleet
            .database
            .query(sql -> new DocumentTable(fleet.config.kinds()).load(sql, Configuration.EMPTY))
            .block();
    assertThat(loaded.unreadable()).isEmpty();
    assertThat(Json.bytes(kind.in(loaded, "x").toStoredJson()))
        .isEqualTo(Json.bytes(saved.toStoredJson()));
    fleet.remove(kind.type(), "x");
    return true;
  }

  /** The same JSON with one value made odd, in every way. */
  private static Stream<JsonNode> variants(JsonNode json) {
    if (json instanceof ObjectNode object) {
      return object
          .propertyStream()
          .flatMap(
              field ->
                  variants(field.getValue())
                      .map(odd -> object.deepCopy().set(field.getKey(), odd)));
    }
    if (json instanceof ArrayNode array) {
      return IntStream.range(0, array.size())
          .boxed()
          .flatMap(i -> variants(array.get(i)).map(odd -> array.deepCopy().set(i, odd)));
    }
    return ODD.stream().map(Json.object()::stringNode);
  }

  private void whileStopped(TestServer server, Consumer<Database> change) {
    server.close();
    Database database = new Database(new H2Backend(data));
    change.accept(database);
    database.close().block();
    server.start();
  }

  private static TestServer.Answer write(
      TestServer server, String method, String path, String body, String header, String tag) {
    return server.send(
        method,
        "/api/v1" + path,
        SampleFiles.utf8(body.replace('\'', '"')),
        "Authorization",
        "Bearer " + TestServer.TOKEN,
        header,
        tag);
  }
}
