package dev.ctouchfleet.cli.sim;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.ctouchfleet.cli.api.Api;
import dev.ctouchfleet.cli.api.Login;
import dev.ctouchfleet.cli.api.LoginFile;
import dev.ctouchfleet.cli.api.Logins;
import dev.ctouchfleet.cli.api.Route;
import dev.ctouchfleet.cli.api.ServerUrl;
import dev.ctouchfleet.cli.direct.InventoryRows;
import dev.ctouchfleet.cli.shell.Action;
import dev.ctouchfleet.cli.shell.Failure;
import dev.ctouchfleet.cli.shell.Interruption;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.Screen;
import dev.ctouchfleet.cli.shell.Tone;
import dev.ctouchfleet.cli.shell.Tree;
import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.ServerSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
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
import tools.jackson.databind.node.ObjectNode;

/** {@code demo}. */
@Command(
    name = "demo",
    description = "Try it out on a simulated school; nothing is kept.",
    footer = {"ctouch-fleet demo", "ctouch-fleet demo --displays 1000 --listen 127.0.0.1:9000"})
public final class DemoCommand extends Action implements Runnable {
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
    School school = new School(Simulation.checkCount(displays));
    String token = "ctf_" + UUID.randomUUID();
    try (Interruption interruption = Interruption.catching();
        Scratch data = new Scratch("ctouch-fleet-demo");
        Simulation simulation = new Simulation(school.lines(), 0);
        FleetServer server = start(data.path(), token)) {
      ServerUrl url = ServerUrl.parse(server.url().toString());
      Disposable life = school.comeToLife();
      LoginFile note = LoginFile.ofDemo(terminal());
      try {
        configure(
            new Api(new Login(url, Optional.of(token), "the demo"), terminal()),
            simulation,
            school);
        welcome(server, url, share(note, url, token));
        interruption.await();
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
            ServerSettings.UNSEEN_AFTER.name(),
            "2m");
    return FleetServer.start(new ServerSettings(settings, Optional.of(token)));
  }

  private static void configure(Api api, Simulation simulation, School school) {
    List<ObjectNode> powerOff = List.of(Tree.of("set", "power", "value", "off"));
    api.send(
        Route.post("displays", "import"), "text/csv", InventoryRows.csv(simulation.inventory()));
    api.send(
        Route.put("schedules", "evening-off"),
        Tree.of("target", List.of("all"), "steps", powerOff)
            .set("when", Tree.of("days", List.of("mon-fri"), "at", "18:00")));
    api.send(
        Route.put("policies", "quiet"),
        Tree.of("target", List.of("group:classrooms"), "setting", "volume", "max", 40));
    if (!school.unused().isEmpty()) {
      api.send(Route.post("jobs"), Tree.of("target", school.unused(), "steps", powerOff));
    }
  }

  /** Lets other commands find the demo, and says whether they will. */
  private boolean share(LoginFile note, ServerUrl url, String token) {
    try {
      note.saveWhileAlive(url, token);
    } catch (Failure noHome) {
      terminal().warn("other commands will not find the demo: " + noHome.getMessage());
      return false;
    }
    List<String> overriding =
        Stream.of(Logins.URL, Logins.TOKEN, Logins.DATA)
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
    Screen out = terminal().out();
    out.line(
        "A simulated school of %s is running at %s"
            .formatted(Phrases.count(displays, "display"), url));
    out.line("Classrooms are capped at volume 40, and all go off at 18:00 on weekdays.");
    out.line("");
    server
        .firstSignInLink()
        .ifPresent(
            link ->
                out.line(Tone.HEADING, "Open the dashboard (this link signs in once): " + link));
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
