package dev.ctouchfleet.server.dashboard;

import static dev.ctouchfleet.server.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.server.TestServer;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard's main flows, in Chromium, against a real server over simulated displays. */
class DashboardTest {
  private static Browser browser;
  private TestServer server;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void start(@TempDir Path data) {
    server = new TestServer(data);
  }

  @AfterEach
  void stop() {
    browser.driver.get("about:blank");
    server.close();
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void tileFollowsTheDisplay() {
    SimulatedDisplay hall = server.add("hall", "riva-r2");
    String link = server.server().firstSignInLink().orElseThrow();
    browser.open(server.url(), link.substring(link.indexOf("/#")));
    browser.press("Later");
    browser.sees("[data-display=hall] .status", "On");
    hall.byRemote(Setting.VOLUME, Value.of(73));
    browser.sees("[data-display=hall]", "Volume 73");
    eventually(() -> assertThat(browser.driver.getCurrentUrl()).doesNotContain("code="));
  }
}
