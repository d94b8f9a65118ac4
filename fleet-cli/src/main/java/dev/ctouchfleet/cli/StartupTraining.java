package dev.ctouchfleet.cli;

import dev.ctouchfleet.cli.api.Login;
import dev.ctouchfleet.cli.api.LoginFile;
import dev.ctouchfleet.cli.shell.ExitStatus;
import dev.ctouchfleet.cli.shell.Terminal;
import dev.ctouchfleet.cli.shell.TerminalInput;
import dev.ctouchfleet.cli.shell.TerminalOutput;
import dev.ctouchfleet.cli.sim.TemporaryFolder;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Runs a small demo and the everyday commands against it, in a home of its own. The launcher has
 * Java archive the classes that this loads, so that every later start is quicker.
 */
final class StartupTraining {
  private static final Duration LONGEST = Duration.ofSeconds(60);

  private static final List<String> COMMANDS =
      List.of(
          "status",
          "set volume 20 --to all",
          "get volume --to lab-1 --json",
          "job list",
          "schedule list",
          "display show lab-1",
          "models",
          "--help");

  private StartupTraining() {}

  public static void main(String[] args) throws InterruptedException {
    Main.tunePicocli();
    Terminal real = Terminal.ofThisProcess();
    TerminalOutput nowhere =
        new TerminalOutput(new PrintStream(OutputStream.nullOutputStream()), false, false, () -> 0);
    int status = ExitStatus.FAILED;
    try (TemporaryFolder home = new TemporaryFolder("ctouch-fleet-rehearsal")) {
      TerminalInput none = new TerminalInput(InputStream.nullInputStream(), false);
      Terminal terminal =
          new Terminal(none, nowhere, nowhere, Map.of(), home.path(), home.path(), real.clock());
      Thread demo =
          new Thread(
              () -> Main.run(terminal, "demo", "--displays", "5", "--listen", "127.0.0.1:0"));
      demo.start();
      LoginFile note = LoginFile.ofDemo(terminal);
      long deadline = System.nanoTime() + LONGEST.toNanos();
      while (note.read().isEmpty() && demo.isAlive() && System.nanoTime() < deadline) {
        Thread.sleep(50);
      }
      Optional<Login> login = note.read();
      if (login.isPresent()) {
        COMMANDS.forEach(command -> run(terminal, login.get(), command));

        run(terminal, login.get(), "schedule add off --to all --set power=off --once 2s");
        Thread.sleep(3_000);
        status = ExitStatus.DONE;
      }
      demo.interrupt();
      demo.join(LONGEST.toMillis());
    }
    System.exit(status);
  }

  /** The server is named, so that nothing can go to another one even if the demo has gone. */
  private static void run(Terminal terminal, Login demo, String command) {
    Main.run(terminal, (command + " --server " + demo.url()).split(" "));
  }
}
