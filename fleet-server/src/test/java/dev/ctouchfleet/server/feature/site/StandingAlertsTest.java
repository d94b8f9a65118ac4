package dev.ctouchfleet.server.feature.site;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.feature.alert.Alert;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An alert does not clear just because the leading node knows less than it, or another, did. */
class StandingAlertsTest {
  private VirtualFleet fleet;
  private Optional<Duration> southVacant = Optional.empty();

  @BeforeEach
  void start(@TempDir Path data) {
    fleet = new VirtualFleet(data, "2027-01-04T17:50", "1m");
    fleet.coordination = this::withSouthElsewhere;
    fleet.downUntil("2027-01-04T17:51");
    fleet.add("gym", "riva-r2");
  }

  @AfterEach
  void stop() {
    fleet.close();
  }

  @Test
  void aSiteStaysDownUnderALeaderThatHasOnlyJustSeenItVacant() {
    southVacant = Optional.of(Duration.ofMinutes(1));
    fleet.moveTo("gym", "south");
    fleet.runFor("1m");
    List<Alert> raised = fleet.alerts();
    assertThat(raised).extracting(Alert::cause).containsExactly(Alert.Cause.SITE_DOWN);

    southVacant = Optional.of(Duration.ZERO);
    fleet.runFor("1m");
    assertThat(fleet.alerts()).isEqualTo(raised);

    southVacant = Optional.empty();
    fleet.runFor("1m");
    assertThat(fleet.alerts()).isEmpty();
  }

  @Test
  void aDisplayThatWasLostWhileOnStaysReportedWithoutNewsOfIt() {
    fleet.put(
        Policy.class,
        "night",
        "{'target':['all'],'setting':'power','require':'off','during':{'from':'18:00','to':'06:00'}}");
    fleet.runUntil("2027-01-04T17:58");
    fleet.line("gym").unplug();
    fleet.runUntil("2027-01-04T18:40");
    List<Alert> raised = fleet.alerts();
    assertThat(raised).extracting(Alert::cause).containsExactly(Alert.Cause.STILL_ON);

    fleet.moveTo("gym", "south");
    fleet.runFor("2m");

    assertThat(fleet.alerts()).isEqualTo(raised);
  }

  private Coordinator withSouthElsewhere(Coordinator alone) {
    return (Coordinator)
        Proxy.newProxyInstance(
            Coordinator.class.getClassLoader(),
            new Class<?>[] {Coordinator.class},
            (self, method, args) -> {
              boolean ofSouth = args != null && "south".equals(args[0]);
              if (method.isDefault()) {
                return InvocationHandler.invokeDefault(self, method, args);
              }
              return switch (method.getName()) {
                case "isAlone" -> false;
                case "siteFor" -> ofSouth ? "south" : alone.site();
                case "vacancy" -> ofSouth ? southVacant : Optional.empty();
                default -> method.invoke(alone, args);
              };
            });
  }
}
