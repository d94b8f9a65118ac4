package dev.ctouchfleet.server.platform.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.TestPostgres;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.VirtualFleet;
import dev.ctouchfleet.server.platform.store.Database;
import dev.ctouchfleet.server.platform.store.PostgresBackend;
import dev.ctouchfleet.testing.LongProof;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When a node lets go of displays, and when it takes them up. */
class HandOverTest {
  @TempDir Path data;

  @Test
  void aDisplayFromAnotherSiteIsLeftAloneUntilItsNodeMustHaveLetGo() {
    try (VirtualFleet fleet = new VirtualFleet(data, "2027-01-04T09:00", "1s")) {
      fleet.coordination = HandOverTest::withSouthElsewhere;
      fleet.downUntil("2027-01-04T09:01");
      fleet.add("a", "riva-r2");
      fleet.runFor("5s500ms");
      fleet.moveTo("a", "south");
      long sent = fleet.line("a").requestCount();
      assertThat(sent).isPositive();
      fleet.runFor("1m");

      fleet.moveTo("a", "north");
      fleet.runFor("3s999ms");
      assertThat(fleet.line("a").requestCount()).isEqualTo(sent);

      fleet.runFor("2s");
      assertThat(fleet.line("a").requestCount()).isGreaterThan(sent);
    }
  }

  @Test
  @LongProof
  void aNodeThatLacksAModelFileStepsBackOnlyForOneThatHasIt() throws IOException {
    String url = TestPostgres.newDatabase();
    Path models = Files.createDirectory(data.resolve("models"));
    Files.writeString(models.resolve("x.yaml"), "id: riva-x\nextends: riva-r2\n");
    try (TestServer lacking = new TestServer(data.resolve("lacking"), "database", url)) {
      lacking.add("a", "riva-r2");
      // As a node with one more model file would store it.
      Database other = new Database(new PostgresBackend(url));
      SampleFiles.store(other, "displays", "x", "{'model':'riva-x','address':'127.0.0.1:9'}");
      other.close().block();
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> lacking.call("GET /displays/x", "").problem(404).contains("unknown model"));
      await().atMost(Duration.ofSeconds(30)).until(() -> drives(lacking));

      try (TestServer better =
          new TestServer(data.resolve("better"), "database", url, "models", models.toString())) {
        await().atMost(Duration.ofSeconds(30)).until(() -> drives(better));
        assertThat(drives(lacking)).isFalse();
      }
    }
  }

  private static boolean drives(TestServer node) {
    return node.get("/sites").at("/items/0/thisNode").asBoolean();
  }

  private static Coordinator withSouthElsewhere(Coordinator alone) {
    return (Coordinator)
        Proxy.newProxyInstance(
            Coordinator.class.getClassLoader(),
            new Class<?>[] {Coordinator.class},
            (self, method, args) ->
                method.isDefault()
                    ? InvocationHandler.invokeDefault(self, method, args)
                    : method.getName().equals("siteFor") && "south".equals(args[0])
                        ? "south"
                        : method.invoke(alone, args));
  }
}
