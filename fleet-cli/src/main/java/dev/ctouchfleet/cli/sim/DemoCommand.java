package dev.ctouchfleet.cli.sim;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.api.Login;
import dev.ctouchfleet.cli.api.LoginChooser;
import dev.ctouchfleet.cli.api.LoginFile;
import dev.ctouchfleet.cli.api.ServerUrl;
import dev.ctouchfleet.cli.direct.InventoryRows;
import dev.ctouchfleet.cli.shell.Colour;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.ShutdownGuard;
import dev.ctouchfleet.cli.shell.TerminalCommand;
import dev.ctouchfleet.cli.shell.TerminalOutput;
import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import reactor.core.Disposable;
import reactor.core.Disposables;
import tools.jackson.databind.node.ObjectNode;

/** {@code demo}. */
@Command(
    name = "demo",
    description = "Try it out on a simulated school; nothing is kept.",
    footer = {"ctouch-fleet demo", "ctouch-fleet demo --displays 1000 --listen 127.0.0.1:9000"})
public final class DemoCommand extends TerminalCommand implements Runnable {
  private static final int USUAL_PORT = 8080;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where to serve (default 127.0.0.1:8080, or a free port if that is taken).")
  @Nullable String listen;

  @Option(names = "--displays", paramLabel = "N", description = "How many (default 200).")
  int displays = 200;

  @Override
  public void run() {
    DemoSchool school = new DemoSchool(SimulatedFleet.checkCount(displays));
    ZonedDateTime born = ZonedDateTime.now(terminal().clock());
    String token = "ctf_" + UUID.randomUUID();
    try (ShutdownGuard guard = ShutdownGuard.catching();
        TemporaryFolder data = new TemporaryFolder("ctouch-fleet-demo");
        SimulatedFleet simulation = new SimulatedFleet(school.lines(), 0);
        FleetServer server = start(data.path(), token)) {
      ServerUrl url = ServerUrl.parse(server.url().toString());
      Disposable.Swap life = Disposables.swap();
      LoginFile note = LoginFile.ofDemo(terminal());
      try {
        ApiClient api = new ApiClient(new Login(url, Optional.of(token), "the demo"), terminal());
        configure(api, simulation);
        welcome(server, url, share(note, url, token));
        // After the welcome, so that nobody waits for it.
        List<String> ids =
            simulation.inventory().stream().map(row -> JsonTree.text(row, "id")).toList();
        server.pretend(DemoPast.of(ids, school, born));
        if (!school.unused().isEmpty()) {
          api.send(
              ApiRequest.post("jobs"), JsonTree.of("target", school.unused(), "steps", powerOff()));
        }
        life.update(school.comeToLife());
        guard.await();
      } finally {
        life.dispose();
        if (note.read().filter(login -> login.url().equals(url)).isPresent()) {
          note.delete();
        }
      }
    } catch (RuntimeException e) {
      // Ctrl-C while starting breaks whatever was being waited for, and is no failure.
      if (!Thread.interrupted()) {
        throw e;
      }
    }
  }

  private FleetServer start(Path data, String token) {
    // The dead displays are dead on purpose, and their warnings would bury the link.
    ((Logger) LoggerFactory.getLogger("dev.ctouchfleet")).setLevel(Level.ERROR);
    String where = listen != null ? listen : "127.0.0.1:" + (isFree(USUAL_PORT) ? USUAL_PORT : 0);
    Map<String, String> settings =
        Map.of(
            ServerSettings.DATA.name(),
            data.toString(),
            ServerSettings.LISTEN.name(),
            where,
            ServerSettings.POLL_INTERVAL.name(),
            displays <= 1_000 ? "5s" : "10s",
            ServerSettings.ENERGY_PRICE.name(),
            "0.30 EUR",
            ServerSettings.TIME_ZONE.name(),
            terminal().clock().getZone().getId(),
            ServerSettings.UNSEEN_AFTER.name(),
            "2m");
    return FleetServer.start(new ServerSettings(settings, Optional.of(token)));
  }

  private static List<ObjectNode> powerOff() {
    return List.of(JsonTree.of("set", "power", "value", "off"));
  }

  private static void configure(ApiClient api, SimulatedFleet simulation) {
    api.send(
        ApiRequest.post("displays", "import"),
        "text/csv",
        InventoryRows.csv(simulation.inventory()));
    api.send(
        ApiRequest.put("schedules", DemoPast.SCHEDULE),
        JsonTree.of("target", List.of("all"), "steps", powerOff())
            .set("when", JsonTree.of("days", List.of("mon-fri"), "at", DemoPast.OFF)));
    api.send(
        ApiRequest.put("policies", "quiet"),
        JsonTree.of("target", List.of("group:classrooms"), "setting", "volume", "max", 40));
  }

  /** Lets other commands find the demo, and says whether they will. */
  private boolean share(LoginFile note, ServerUrl url, String token) {
    try {
      note.saveWhileAlive(url, token);
    } catch (CommandFailure noHome) {
      terminal().warn("other commands will not find the demo: " + noHome.getMessage());
      return false;
    }
    List<String> overriding =
        Stream.of(LoginChooser.URL, LoginChooser.TOKEN, LoginChooser.DATA)
            .filter(name -> terminal().variable(name).isPresent())
            .toList();
    if (!overriding.isEmpty()) {
      terminal()
          .warn(
              "other commands will not talk to the demo until you unset "
                  + Phrases.join(overriding));
    }
    return overriding.isEmpty();
  }

  private void welcome(FleetServer server, ServerUrl url, boolean shared) {
    TerminalOutput out = terminal().out();
    out.line(
        "A simulated school of %s is running at %s"
            .formatted(Phrases.count(displays, "display"), url));
    out.line("Classrooms are capped at volume 40, and all go off at 18:00 on weekdays.");
    out.line(
        "Its last two weeks are made up, so that usage, results and timelines show something.");
    out.line("");
    server
        .firstSignInLink()
        .ifPresent(
            link ->
                out.line(Colour.HEADING, "Open the dashboard (this link signs in once): " + link));
    if (shared) {
      """

      While it runs, commands in another terminal talk to it:

        ctouch-fleet status
        ctouch-fleet set volume 80 --to group:science
        ctouch-fleet schedule run evening-off
        ctouch-fleet set power on --to all
        ctouch-fleet user link admin        # another link
      """
          .lines()
          .forEach(out::line);
    }
    out.line("");
    out.line("Ctrl-C stops the demo and deletes its data.");
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}
