package dev.ctouchfleet.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs other programs for a test, with a deadline. */
public final class Programs {
  private Programs() {}

  /** The command that runs a main class on this JVM's class path, after a {@code wrapper}. */
  public static List<String> java(List<String> wrapper, String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return Stream.of(
            wrapper,
            List.of(java, "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")),
            List.of(arguments))
        .flatMap(List::stream)
        .toList();
  }

  /** Everything that a command prints. It must succeed within two minutes. */
  public static String output(List<String> command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("program", ".log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      boolean succeeded = process.waitFor(2, TimeUnit.MINUTES) && process.exitValue() == 0;
      String printed = Files.readString(log);
      if (!succeeded) {
        throw new IOException(command.get(0) + " failed:\n" + printed);
      }
      return printed;
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }
}
