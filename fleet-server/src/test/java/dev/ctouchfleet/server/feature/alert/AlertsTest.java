package dev.ctouchfleet.server.feature.alert;

import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetupTest;
import com.sun.net.httpserver.HttpServer;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.channel.Channel;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class AlertsTest {
  private static final String SECRET = "a-secret-of-some-length";

  private record Post(String body, String signature) {
    String text() {
      return Json.parse(body).path("text").asString();
    }
  }

  private final List<Post> posts = new CopyOnWriteArrayList<>();
  private final AtomicInteger status = new AtomicInteger(200);
  private HttpServer hook;
  private VirtualFleet fleet;
  private SimulatedDisplay a;
  private SimulatedDisplay b;

  VirtualFleet newFleet(Path data, String start, String pollInterval) {
    return new VirtualFleet(data, start, pollInterval);
  }

  @BeforeEach
  void start(@TempDir Path data) throws IOException {
    hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.createContext(
        "/",
        exchange -> {
          posts.add(
              new Post(
                  new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8),
                  exchange.getRequestHeaders().getFirst("X-Ctouch-Fleet-Signature")));
          exchange.sendResponseHeaders(status.get(), -1);
          exchange.close();
        });
    hook.start();
    fleet = newFleet(data, "2027-01-04T17:00", "1m");
    a = fleet.add("a", "riva-r2");
    b = fleet.add("b", "laser");
    fleet.put(
        Channel.class,
        "chat",
        "{'webhook':{'url':'http://127.0.0.1:%d/hook','secret':'%s'}}"
            .formatted(hook.getAddress().getPort(), SECRET));
    fleet.put(
        Schedule.class,
        "off",
        "{'target':['all'],'steps':[{'set':'power','value':'off'}],'when':{'at':'18:00'}}");
  }

  @AfterEach
  void stop() {
    fleet.close();
    hook.stop(0);
  }

  private List<String> texts() {
    return posts.stream().map(Post::text).toList();
  }

  private void leaveBothOn() {
    Stream.of("a", "b")
        .forEach(id -> fleet.line(id).faults().atRate(1, 0, List.of(Fault.KEPT_VALUE)));
    fleet.runUntil("2027-01-04T18:01");
  }

  @Test
  void displaysStillOnMakeOneSignedDigestAndOneNoticeWhenItClears() throws Exception {
    leaveBothOn();
    fleet.runUntil("2027-01-04T19:00");
    fleet.downUntil("2027-01-04T19:01");
    fleet.runUntil("2027-01-04T20:00");
    assertThat(texts()).containsExactly("2 displays still on after schedule \"off\": a, b");

    Stream.of(a, b).forEach(display -> display.byRemote(Setting.POWER, Value.OFF));
    fleet.runFor("5m");
    assertThat(texts()).hasSize(2).last().asString().startsWith("Cleared: ");

    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(SECRET.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
    assertThat(posts.get(0).signature())
        .isEqualTo(
            "sha256="
                + HexFormat.of()
                    .formatHex(mac.doFinal(posts.get(0).body().getBytes(StandardCharsets.UTF_8))));
  }

  @Test
  void weeksOfStandbyAndDisplaysOnHoldOrSwitchedOnByAJobRaiseNothing() {
    fleet.put(
        Hold.class,
        "h",
        "{'target':['b'],'until':'%s'}".formatted(VirtualFleet.at("2027-01-04T22:00")));
    fleet.runUntil("2027-01-04T19:00");
    fleet.run("a", "{'set':'power','value':'on'}");
    fleet.runUntil("2027-01-08T12:00");
    fleet.downUntil("2027-01-08T12:01");
    fleet.runUntil("2027-01-14T12:00");

    assertThat(texts()).isEmpty();
  }

  @Test
  void aDisplayThatWentOffAndIsSwitchedOnLaterIsNoAlert() {
    fleet.runUntil("2027-01-04T20:00");
    a.byRemote(Setting.POWER, Value.ON);
    fleet.runFor("2h");

    assertThat(texts()).isEmpty();
  }

  @Test
  void aPortThatClosesInStandbyIsNotMissing() {
    fleet.runUntil("2027-01-04T18:01");
    fleet.line("a").unplug();
    fleet.runUntil("2027-01-09T12:00");

    assertThat(texts()).isEmpty();
  }

  @Test
  void aDisplayThatWasOnForDaysIsNotMissingRightAfterAPowerCut() {
    fleet.remove(Schedule.class, "off");
    fleet.runUntil("2027-01-09T12:00");
    fleet.line("a").unplug();
    fleet.downUntil("2027-01-09T12:10");
    fleet.runFor("1h");

    assertThat(texts()).isEmpty();
  }

  @Test
  void editingADisplayThatIsOutOfReachKeepsWhenItWasLastSeen() {
    fleet.runFor("1m");
    fleet.downUntil("2027-01-04T17:02");
    fleet.runUntil("2027-01-09T11:30");
    b.byRemote(Setting.POWER, Value.ON);
    fleet.runFor("30m");
    fleet.line("b").unplug();
    fleet.runFor("10m");
    DisplayEntry old = fleet.config.get(DisplayEntry.class, "b");
    Instant lastSeen =
        fleet.controller.feature(StatusFeature.class).statuses().firstHand().of(old).lastSeen();

    fleet.put(
        DisplayEntry.class,
        "b",
        "{'model':'laser','address':'%s','setId':2}".formatted(old.spec().address()));
    fleet.runFor("1h");

    assertThat(texts()).isEmpty();
    assertThat(
            fleet.controller.feature(StatusFeature.class).statuses().firstHand().of(old).lastSeen())
        .isEqualTo(lastSeen)
        .isAfter(VirtualFleet.at("2027-01-09T11:00"));
  }

  @Test
  void aLateRunDoesNotHideTheOnesMissedBeforeIt() {
    fleet.put(
        Schedule.class,
        "off",
        "{'target':['all'],'steps':[{'get':'power'}],'when':{'cron':'0 * * * *'}}");
    fleet.downUntil("2027-01-04T22:05");
    fleet.runFor("5m");

    assertThat(texts()).singleElement().asString().contains("missed its run of 2027-01-04 21:00");
  }

  @Test
  void aDisplayNotSeenForDaysIsReportedOnceAcrossRestarts() {
    fleet.remove(Schedule.class, "off");
    fleet.runFor("1m");
    fleet.line("b").unplug();
    fleet.runUntil("2027-01-06T12:00");
    fleet.downUntil("2027-01-06T12:01");
    fleet.runUntil("2027-01-07T16:00");
    assertThat(texts()).isEmpty();
    fleet.runUntil("2027-01-08T12:00");
    fleet.downUntil("2027-01-08T12:01");
    fleet.runFor("1h");
    assertThat(texts()).containsExactly("1 display not seen for more than 3d: b");

    fleet.line("b").plugIn();
    fleet.runFor("3m");
    assertThat(texts()).last().isEqualTo("Cleared: 1 display not seen for more than 3d: b");
  }

  @Test
  void aMissedRunIsReportedUntilTheNextOneRuns() {
    fleet.downUntil("2027-01-05T09:00");
    fleet.runUntil("2027-01-05T17:00");
    assertThat(texts())
        .containsExactly(
            "schedule \"off\" missed its run of 2027-01-04 18:00: the server could not run it within 15m");

    fleet.runUntil("2027-01-05T18:01");
    assertThat(fleet.alerts()).isEmpty();
  }

  @Test
  void aFailedDeliveryIsTriedAgainAfterARestartAndInOrder() {
    status.set(503);
    leaveBothOn();
    fleet.runUntil("2027-01-04T18:10");
    Stream.of(a, b).forEach(display -> display.byRemote(Setting.POWER, Value.OFF));
    fleet.runFor("3m");
    fleet.downUntil("2027-01-04T18:20");
    posts.clear();
    status.set(204);
    fleet.runFor("1h");

    assertThat(texts()).extracting(text -> text.split(" ", 2)[0]).containsExactly("2", "Cleared:");
  }

  @Test
  void aChannelThatStaysDownIsGivenUp() {
    status.set(500);
    fleet.downUntil("2027-01-04T19:00");
    fleet.runUntil("2027-01-05T17:00");

    assertThat(posts).hasSize(9);
  }

  @Test
  void alertsGoOutByMail() throws Exception {
    GreenMail mail = new GreenMail(ServerSetupTest.SMTP.dynamicPort());
    mail.start();
    try {
      mail.setUser("it@school.example", "it", "mail-password");
      fleet.put(
          Channel.class,
          "mail",
          "{'email':{'server':'127.0.0.1:%d','security':'none','from':'fleet@school.example','to':['it@school.example'],'user':'it','password':'mail-password'}}"
              .formatted(mail.getSmtp().getPort()));
      leaveBothOn();
      fleet.runFor("10m");

      assertThat(mail.getReceivedMessages()).hasSize(1);
      assertThat(mail.getReceivedMessages()[0].getSubject())
          .isEqualTo("[ctouch-fleet] 2 displays still on after schedule \"off\": a, b");
    } finally {
      mail.stop();
    }
  }
}
