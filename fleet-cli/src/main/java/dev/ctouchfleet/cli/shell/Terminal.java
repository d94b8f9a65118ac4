package dev.ctouchfleet.cli.shell;

import static java.util.Objects.requireNonNullElse;

import java.io.Console;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * Everything that a command knows of the world it was started in.
 *
 * @param out for results
 * @param err for progress, questions, warnings and errors
 * @param systemData where a server that was installed as a service keeps its data
 */
public record Terminal(
    TerminalInput in,
    TerminalOutput out,
    TerminalOutput err,
    Map<String, String> environment,
    Path home,
    Path systemData,
    Clock clock) {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  public static Terminal ofThisProcess() {
    return new Terminal(
        new TerminalInput(System.in, isTerminal(0)),
        screen(System.out, 1),
        screen(System.err, 2),
        System.getenv(),
        Path.of(System.getProperty("user.home")),
        Path.of(System.getProperty("ctouchfleet.serviceData", "/var/lib/ctouch-fleet")),
        Clock.system(ZoneId.systemDefault()));
  }

  /** An environment variable; an empty one counts as absent. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
  }

  /** Whether the Debian package is installed, as hints should then assume. */
  public boolean hasService() {
    return !WINDOWS && Files.isDirectory(systemData);
  }

  public TimeText times() {
    return new TimeText(clock);
  }

  public void warn(String text) {
    err.line(Colour.DOUBT, "warning: " + text);
  }

  /** Whether a person is there to answer a question. */
  public boolean isAttended() {
    return in.isTerminal() && err.isTerminal();
  }

  public boolean agrees(String question) {
    err.stream().print(TerminalOutput.clean(question) + " [y/N] ");
    err.stream().flush();
    return in.line().strip().matches("(?i)y|yes");
  }

  /** From a variable, else from a prompt that does not show it, else from standard input. */
  public String secret(String what, String variable) {
    String secret =
        variable(variable).orElseGet(() -> in.isTerminal() ? askUnseen(what) : in.line());
    if (secret.isBlank()) {
      throw CommandFailure.wrongInput(
          "no %s was given; type it at the prompt, pipe it in, or set %s"
              .formatted(what, variable));
    }
    return secret;
  }

  /** The next line of standard input, unless that is a terminal or the line is blank. */
  public Optional<String> pipedLine() {
    return in.isTerminal()
        ? Optional.empty()
        : Optional.of(in.line()).filter(line -> !line.isBlank());
  }

  private static String askUnseen(String what) {
    return console()
        .map(console -> console.readPassword("Enter the %s: ", what))
        .map(String::new)
        .orElse("");
  }

  private static TerminalOutput screen(PrintStream system, int descriptor) {
    boolean terminal = isTerminal(descriptor) && !"dumb".equals(System.getenv("TERM"));
    boolean coloured =
        terminal
            && requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty()
            && (!WINDOWS || System.getenv("WT_SESSION") != null);
    // Under LANG=C, Java 17 would print every accent as a question mark.
    Charset charset =
        console().filter(console -> WINDOWS).map(Console::charset).orElse(StandardCharsets.UTF_8);
    return new TerminalOutput(
        new PrintStream(system, true, charset), terminal, coloured, Terminal::columns);
  }

  /** Java cannot tell; picocli asks {@code stty} or {@code mode con}, or keeps the width it has. */
  private static int columns() {
    String given = requireNonNullElse(System.getenv("COLUMNS"), "");
    return given.matches("[0-9]{1,4}")
        ? Integer.parseInt(given)
        : new UsageMessageSpec().width(Integer.MAX_VALUE).autoWidth(true).width();
  }

  /** Java tells only whether input and output are both terminals; Linux tells it of each. */
  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/")
          || device.startsWith("/dev/tty")
          || device.equals("/dev/console");
    } catch (IOException notLinux) {
      return console().isPresent();
    }
  }

  /** Java 22 to 24 have a console even without a terminal, and a method that says so. */
  private static Optional<Console> console() {
    return Optional.ofNullable(System.console())
        .filter(
            console -> {
              try {
                return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
              } catch (ReflectiveOperationException beforeJava22) {
                return true;
              }
            });
  }
}
