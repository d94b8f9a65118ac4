package dev.ctouchfleet.server.feature.booking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.SettableClock;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.TestWebsite;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** 4 January 2027 is a Monday. */
class BookingsTest {

  private volatile String feed = "";
  private volatile int status = 200;
  private volatile Runnable onFetch = () -> {};
  private TestWebsite publisher;
  private String url;

  @TempDir Path data;
  private VirtualFleet fleet;
  private SimulatedDisplay room;

  @BeforeEach
  void start() throws IOException {
    fleet = new VirtualFleet(data, "2027-01-04T17:00", "30s");
    room = fleet.add("room", "riva-r2");
    fleet.put(
        Schedule.class,
        "evening",
        "{'target':['all'],'steps':[{'set':'power','value':'off'}],'when':{'at':'18:00'}}");
    publisher = new TestWebsite();
    url =
        publisher.serve(
            "/private-key.ics",
            exchange -> {
              onFetch.run();
              TestWebsite.page(status, "BEGIN:VCALENDAR\r\n" + feed + "END:VCALENDAR\r\n")
                  .handle(exchange);
            });
  }

  @AfterEach
  void stop() {
    fleet.close();
    publisher.close();
  }

  private void until(String time) {
    fleet.runUntil("2027-01-" + time);
  }

  private void goesOffAt(String time) {
    fleet.time.advanceTimeTo(VirtualFleet.at("2027-01-" + time).minusSeconds(1));
    assertThat(room.isOn()).as("on just before " + time).isTrue();
    fleet.runFor("8s");
    assertThat(room.isOn()).as("on just after " + time).isFalse();
  }

  private static String event(String uid, String from, String to, String... more) {
    return "BEGIN:VEVENT\r\nUID:%s\r\nSUMMARY:Talk with Sam's parents\r\nATTENDEE:mailto:sam@example.org\r\nDTSTART;TZID=W. Europe Standard Time:202701%s00\r\nDTEND;TZID=W. Europe Standard Time:202701%s00\r\n%sEND:VEVENT\r\n"
        .formatted(
            uid,
            from,
            to,
            Stream.of(more).map(line -> line + "\r\n").collect(Collectors.joining()));
  }

  private String booking(String more) {
    return "{'target':['room'],'url':'%s'%s}".formatted(url, more);
  }

  private void book(String more) {
    fleet.put(Booking.class, "b", booking(more));
    fleet.runFor("2s");
  }

  @Test
  void anEveningMeetingIsNeverCutOff() {
    feed = event("1", "04T1730", "04T1900");
    book("");

    assertThat(fleet.nextOff("room")).isEqualTo("04T19:10 evening");
    goesOffAt("04T19:10");
    assertThat(publisher.requests).hasSizeBetween(26, 28);
  }

  @Test
  void itWakesBeforeAndSwitchesOffAfterUnlessAnotherFollows() {
    feed =
        event("1", "04T1900", "04T2000")
            + event("2", "04T2015", "04T2100")
            + event("3", "04T2200", "04T2230");
    book(",'wake':'5m','then':'off'");
    goesOffAt("04T18:00");
    until("04T18:54:59");
    assertThat(room.isOn()).isFalse();
    until("04T18:56");

    assertThat(fleet.nextOff("room")).isEqualTo("04T21:10 b");
    goesOffAt("04T21:10");
    until("04T21:57");
    room.byRemote(Setting.POWER, Value.OFF);
    fleet.downUntil("2027-01-04T22:04");
    until("04T22:20");
    assertThat(room.isOn()).as("an event wakes it once").isFalse();
    assertThat(fleet.alerts()).isEmpty();
  }

  @Test
  void anEventWithinDowntimeEndsInAPowerOffButNotOneThatWasOverWhenItWasBooked() {
    feed = event("1", "04T1600", "04T1645") + event("2", "04T1715", "04T1730");
    book(",'then':'off'");
    until("04T17:05");
    assertThat(room.isOn()).isTrue();

    fleet.downUntil("2027-01-04T17:45");
    until("04T17:46");
    assertThat(room.isOn()).isFalse();
  }

  @Test
  void whatWasBookedDuringDowntimeIsKnownBeforeALateRunStarts() {
    book("");
    feed = event("1", "04T1730", "04T1900");
    AtomicReference<Instant> alive = new AtomicReference<>();
    onFetch = () -> alive.set(Instant.ofEpochMilli(data.resolve("alive").toFile().lastModified()));
    fleet.downUntil("2027-01-04T18:02");
    assertThat(fleet.nextOff("room")).isEqualTo("04T19:10 evening");
    assertThat(alive.get()).as("no loop had started").isBefore(fleet.now());

    onFetch = () -> {};
    goesOffAt("04T19:10");
  }

  @Test
  void repeatsCanBeMovedAndCancelled() {
    String id = "RECURRENCE-ID;TZID=W. Europe Standard Time:202701%sT173000";
    feed =
        event("1", "04T1730", "04T1900", "RRULE:FREQ=DAILY")
            + event("1", "05T1745", "05T2000", id.formatted("05"))
            + event("1", "06T1730", "06T1900", id.formatted("06"), "STATUS:CANCELLED");
    book("");

    for (String time : List.of("04T19:10", "05T20:10", "06T18:00", "07T19:10")) {
      room.byRemote(Setting.POWER, Value.ON);
      goesOffAt(time);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fails", "is empty", "drops the event"})
  void nothingIsSwitchedOffByAFeedThat(String mishap) {
    fleet.remove(Schedule.class, "evening");
    feed = event("1", "04T1700", "04T1900");
    book(",'then':'off'");
    until("04T18:00");

    status = mishap.equals("fails") ? 500 : 200;
    feed = mishap.equals("is empty") ? "" : event("2", "08T1000", "08T1100");
    until("04T21:00");

    assertThat(room.isOn()).isTrue();
    assertThat(fleet.alerts())
        .hasSize(status == 500 ? 2 : 1)
        .anyMatch(alert -> alert.cause() == Alert.Cause.STILL_ON);
    room.byRemote(Setting.POWER, Value.OFF);
    until("04T21:10");
    assertThat(fleet.alerts()).noneMatch(alert -> alert.cause() == Alert.Cause.STILL_ON);
  }

  @Test
  void aFeedThatFailsJustAsAnEventEndsOnlyDelaysThePowerOff() {
    feed = event("1", "04T1830", "04T1900");
    book(",'wake':'5m','then':'off'");
    until("04T19:02");
    status = 503;
    until("04T19:13");
    assertThat(fleet.nextOff("room")).isEqualTo("05T18:00 evening");
    status = 200;
    goesOffAt("04T19:15");
    until("04T19:20");
    assertThat(fleet.alerts()).isEmpty();
  }

  @Test
  void anEventThatIsMovedAfterItsWakeRaisesNothingAndEndsInAPowerOff() {
    feed = event("1", "04T1830", "04T1900");
    book(",'wake':'5m','then':'off'");
    until("04T18:27");
    feed = event("1", "04T1930", "04T2000");
    until("04T19:00");
    assertThat(fleet.alerts()).isEmpty();
    goesOffAt("04T20:10");
    until("04T20:15");
    assertThat(fleet.alerts()).isEmpty();
  }

  @Test
  void anEventWhoseEndCannotBeReadHoldsUntilMidnightAndRaisesAnAlertUntilItIsOver() {
    feed = event("1", "04T1730", "04T1x00") + event("old", "01T1730", "01T1x00");
    book(",'wake':'5m','then':'off'");
    until("04T17:10");
    assertThat(fleet.alerts())
        .singleElement()
        .satisfies(
            alert ->
                assertThat(alert.toJson().toString())
                    .contains(
                        "booking-unclear",
                        "1 event could not be read (2027-01-04 17:30, Europe/Amsterdam)")
                    .doesNotContain("Sam"));
    goesOffAt("05T00:10");
    until("06T00:10");
    assertThat(fleet.alerts()).isEmpty();
  }

  @Test
  void anEventThatCanNoLongerBeReadStillHolds() {
    feed = event("1", "04T1730", "04T1900");
    book("");
    feed = event("1", "04T1x30", "04T1900");
    goesOffAt("04T19:10");
    assertThat(fleet.alerts())
        .extracting(Alert::cause)
        .containsExactly(Alert.Cause.BOOKING_UNCLEAR);
    feed = event("2", "08T1000", "08T1100");
    until("04T19:20");
    assertThat(fleet.alerts()).isEmpty();
  }

  @Test
  void aFreeEventHoldsButSwitchesNothingAndLeavesOutTheNights() {
    feed =
        event("1", "04T1700", "04T1715", "X-MICROSOFT-CDO-BUSYSTATUS:FREE")
            + event("2", "04T1900", "04T2000", "TRANSP:TRANSPARENT")
            + "BEGIN:VEVENT\r\nUID:3\r\nDTSTART;VALUE=DATE:20270105\r\nDTEND;VALUE=DATE:20270109\r\nTRANSP:TRANSPARENT\r\nEND:VEVENT\r\n";
    book(",'wake':'5m','then':'off'");
    goesOffAt("04T18:00");
    until("04T19:30");
    assertThat(room.isOn()).isFalse();
    assertThat(fleet.nextOff("room")).isEqualTo("06T00:10 evening");
  }

  @Test
  void theLastGoodCopyStillHoldsAndOtherStepsStillRun() {
    fleet.put(
        Schedule.class,
        "quiet",
        "{'target':['all'],'steps':[{'set':'volume','value':2}],'when':{'at':'17:45'}}");
    feed = event("1", "04T1730", "04T1900");
    book("");
    feed = "";
    fleet.downUntil("2027-01-04T17:10");

    goesOffAt("04T19:10");
    assertThat(room.value(Setting.VOLUME)).isEqualTo(Value.of(2));
  }

  @Test
  void neitherTitlesNorTheAddressAreShownAndAnExportKeepsTheFeed(@TempDir Path data) {
    feed = event("1", "04T1730", "04T1900", "RRULE:FREQ=DAILY");
    try (TestServer server =
        new TestServer(data, new SettableClock(VirtualFleet.at("2027-01-04T17:00")))) {
      server.add("room", "riva-r2");
      TestServer.Answer saved = server.call("PUT /bookings/b", booking(",'wake':'5m'"));
      assertThat(saved.status()).isEqualTo(201);
      assertThat(saved.json().at("/upcoming/0/from").asString()).isEqualTo("2027-01-04T16:30:00Z");
      assertThat(saved.json().path("warnings").toString()).contains("switches on but not off");
      assertThat(server.get("/agenda").at("/holds/0/wakes/0").asString())
          .isEqualTo("2027-01-04T16:25:00Z");
      String export = server.call("GET /export?format=yaml", "").text();
      assertThat(server.call("POST /apply?prune=true", export).ok().path("changes")).isEmpty();
      server.call("POST /bookings/b/refresh", "").ok();

      feed = event("1", "04T1730", "04T1900", "RRULE:FREQ=MINUTELY");
      server.call("POST /bookings/b/refresh", "").ok();
      assertThat(server.get("/bookings/b").at("/warnings/0").asString())
          .contains("1 event could not be read");
      feed = "BEGIN:VEVENT\r\nMETHOD:CANCEL\r\n";
      assertThat(server.call("POST /bookings/b/refresh", "").problem(502))
          .contains("cannot be used");
      assertThat(server.get("/bookings/b").path("upcoming")).isNotEmpty();
      assertThat(export + server.get("/bookings") + server.get("/changes"))
          .contains("bookings")
          .doesNotContain("private-key", "Sam", "sam@");
    }
  }
}
