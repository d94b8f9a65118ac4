package dev.ctouchfleet.server.feature.calendar;

import static dev.ctouchfleet.server.TestWebsite.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.TestWebsite;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class FeedTest {
  private static final String PATH = "/private-key/school.ics";

  @TempDir Path data;
  private TestWebsite site;

  @BeforeEach
  void open() throws IOException {
    site = new TestWebsite();
  }

  @AfterEach
  void close() {
    site.close();
  }

  @Test
  void aFeedIsFollowedUnattendedAndItsLastGoodCopyOutlastsAnOutage() {
    String url = publish("SUMMARY:Closed DTSTART:20270105");
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T08:00", "10m")) {
      fleet.add("a", "riva-r2");
      fleet.put(Calendar.class, "c", "{'url':'%s','only':['closed']}".formatted(url));
      fleet.put(
          Schedule.class,
          "s",
          "{'target':['all'],'when':{'at':'18:00'},'timeZone':'Europe/Amsterdam','steps':[{'get':'power'}],'skip':['c']}");
      fleet.runUntil("2027-01-04T11:00");
      fleet.downUntil("2027-01-04T11:30");
      assertThat(site.requests).as("also across a restart").hasSize(1);

      publish("SUMMARY:Closed DTSTART:20270106 + SUMMARY:Trip DTSTART:20270107");
      fleet.runUntil("2027-01-04T13:00");
      site.serve(PATH, page(500, ""));
      fleet.runUntil("2027-01-06T11:00");
      assertThat(fleet.alerts()).isEmpty();
      fleet.runUntil("2027-01-06T14:00");
      assertThat(fleet.alerts())
          .singleElement()
          .satisfies(
              alert ->
                  assertThat(alert.toJson().toString())
                      .contains("calendar-stale", "status 500")
                      .doesNotContain("private"));

      fleet.runUntil("2027-01-07T19:00");
      assertThat(fleet.runs("s"))
          .containsExactly(
              "2027-01-04T18:00 ran",
              "2027-01-05T18:00 ran",
              "2027-01-06T18:00 skipped",
              "2027-01-07T18:00 ran");
      publish("SUMMARY:Closed DTSTART:20270201");
      fleet.runFor("2h");
      assertThat(fleet.alerts()).isEmpty();

      fleet.remove(Schedule.class, "s");
      fleet.downUntil("2027-01-20T08:00");
      fleet.runFor("1h");
      assertThat(fleet.alerts()).as("being off is not the feed's fault").isEmpty();
      fleet.remove(Calendar.class, "c");
      fleet.runFor("1m");
      assertThat(fleet.config.current().all(FeedStatus.class)).isEmpty();
    }
  }

  @Test
  void onlyTheLeadingNodeFetches() {
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T08:00", "10m")) {
      fleet.coordination =
          real ->
              (Coordinator)
                  java.lang.reflect.Proxy.newProxyInstance(
                      Coordinator.class.getClassLoader(),
                      new Class<?>[] {Coordinator.class},
                      (self, method, arguments) ->
                          method.getName().equals("leads")
                              ? false
                              : method.invoke(real, arguments));
      fleet.downUntil("2027-01-04T08:01");
      fleet.put(Calendar.class, "c", "{'url':'%s'}".formatted(publish("DTSTART:20270105")));
      fleet.runFor("5h");
      assertThat(site.requests).isEmpty();
    }
  }

  @Test
  void aBadAnswerIsNamedAndChangesNothing() {
    try (TestServer server = new TestServer(data)) {
      String subscribe = "{'url':'%s'}".formatted(site.serve(PATH, page(404, "")));
      assertThat(server.call("PUT /calendars/c", subscribe).problem(502)).contains("status 404");
      assertThat(server.get("/calendars").path("items")).isEmpty();
      publish(yearly("Closed"));
      JsonNode good = server.call("PUT /calendars/c", subscribe).ok();
      Map.of(
              "<!doctype html><p>Sign in",
              "a web page",
              "",
              "the file is empty",
              "BEGIN:VCALENDAR\nEND:VCALENDAR",
              "has no events",
              ics(yearly("Cut")).replace("END:VCALENDAR", ""),
              "incomplete",
              ics("DTSTART:20010101"),
              "suddenly has 0 weekdays off",
              ics("DTSTART:20200606 RRULE:FREQ=YEARLY;BYMONTH=6;BYDAY=1SA"),
              "suddenly has 0 weekdays off")
          .forEach(
              (body, cause) -> {
                site.serve(PATH, page(200, body));
                assertThat(server.call("POST /calendars/c/refresh", "").problem(502))
                    .contains(cause);
                JsonNode kept = server.get("/calendars/c");
                assertThat(kept.path("failure").asString()).contains(cause);
                assertThat(kept.path("upcoming")).isNotEmpty().isEqualTo(good.path("upcoming"));
                assertThat(kept.path("fetchedAt")).isEqualTo(good.path("fetchedAt"));
              });
      assertThat(server.get("/changes").path("items")).hasSize(1);
      publish("DTSTART:20010101");
      assertThat(server.call("POST /calendars/c/refresh?force=true", "").ok().path("upcoming"))
          .isEmpty();
    }
  }

  @Test
  void theAddressIsShownNowhereYetExportAndApplyKeepTheSubscription(@TempDir Path other) {
    try (TestServer server = new TestServer(data);
        TestServer stranger = new TestServer(other)) {
      String url = publish(yearly("Closed") + " + " + yearly("Trip"));
      String answer =
          server.call("PUT /calendars/c", "{'url':'%s','except':['trip']}".formatted(url)).text();
      String export = server.call("GET /export?format=yaml", "").text();
      assertThat(
              List.of(
                  answer,
                  export,
                  server.get("/calendars").toString(),
                  server.get("/changes").toString()))
          .allSatisfy(text -> assertThat(text).contains("127.0.0.1").doesNotContain("private"));

      publish(yearly("Newer"));
      server.call("POST /calendars/c/refresh", "").ok();
      assertThat(server.call("POST /apply?prune=true", export).ok().path("changes")).isEmpty();
      assertThat(
              server.call("POST /calendars/c/refresh", "").ok().at("/upcoming/0/name").asString())
          .isEqualTo("Newer");

      assertThat(stranger.call("POST /apply", export).ok().path("warnings").toString())
          .contains("subscribe again");
      assertThat(stranger.get("/calendars/c").at("/upcoming/0/name").asString())
          .isEqualTo("Closed");
    }
  }

  @Test
  void namesAreChosenWithAnUploadOrAfterwards() {
    try (TestServer server = new TestServer(data)) {
      String file = ics(yearly("Closed") + " + " + yearly("Trip"));
      JsonNode chosen = server.call("PUT /calendars/c?only=CLOS,x&except=y", file).ok();
      assertThat(chosen.path("names").findValuesAsString("counts"))
          .containsExactly("true", "false");
      assertThat(chosen.path("warnings").toString()).contains("no schedule skips");
      assertThat(
              server
                  .call("PUT /calendars/c", "{'only':['trip']}")
                  .ok()
                  .at("/upcoming/0/name")
                  .asString())
          .isEqualTo("Trip");
      assertThat(server.call("PUT /calendars/c", file).ok().path("warnings").toString())
          .contains("earlier choice of names no longer applies");
      assertThat(server.call("POST /calendars/c/refresh", "").problem(409)).contains("no address");
    }
  }

  private String publish(String events) {
    return site.serve(PATH, page(200, ics(events)));
  }

  private static String yearly(String name) {
    return "SUMMARY:%s DTSTART:20200601 DURATION:P7D RRULE:FREQ=YEARLY".formatted(name);
  }

  private static String ics(String events) {
    return new String(IcsFileTest.ics(events), StandardCharsets.UTF_8);
  }
}
