package dev.ctouchfleet.bench;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks and prints their table as Markdown. All traffic stays on loopback. */
final class Bench {
  private interface Part {
    void run() throws Exception;
  }

  private Bench() {}

  public static void main(String[] args) throws Exception {
    Map<String, Part> parts = new LinkedHashMap<>();
    parts.put("broadcast", () -> Broadcast.compare(500, 170));
    parts.put("large", () -> Broadcast.compare(5_000, 300));
    parts.put("evening", Evening::run);
    parts.put("growth", Broadcast::growth);
    parts.put("dead", Broadcast::withDead);
    parts.put("cable", Cable::run);
    parts.put("idle", Idle::run);
    parts.put("events", Events::run);
    parts.put("pace", Pace::run);
    parts.put("soak", Soak::run);
    parts.put("dialects", Soak::runOtherDialects);
    parts.put("sites", Sites::run);
    List<String> chosen = args.length == 0 ? List.copyOf(parts.keySet()) : List.of(args);
    if (!parts.keySet().containsAll(chosen)) {
      System.err.println("The parts are: " + String.join(", ", parts.keySet()));
      System.exit(2);
    }
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
    String processor =
        Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
            .filter(line -> line.startsWith("model name"))
            .findFirst()
            .orElse(":unknown")
            .split(":", 2)[1]
            .strip();
    System.out.printf(
        "%d cores of %s, Java %s%n%n",
        Runtime.getRuntime().availableProcessors(), processor, Runtime.version());
    row("Work", "Measured", "Target");
    row("---", "---", "---");
    for (String name : chosen) {
      requireNonNull(parts.get(name)).run();
    }
    System.exit(0);
  }

  static void row(String work, String measured, String target) {
    System.out.println("| " + work + " | " + measured + " | " + target + " |");
  }
}
