package dev.ctouchfleet.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;

/** What the server costs while it only polls. */
final class Idle {
  private static final Duration WARM_UP = Duration.ofMinutes(1);
  private static final Duration MEASURED = Duration.ofMinutes(1);

  private Idle() {}

  static void run() throws Exception {
    try (Displays displays = new Displays("on", 500);
        Product product = new Product("10s", displays)) {
      Path database = product.data.resolve("fleet.mv.db");
      Thread.sleep(WARM_UP.toMillis());
      Duration cpu = product.service.cpuTime();
      FileTime written = Files.getLastModifiedTime(database);
      long requests = displays.requests();
      Thread.sleep(MEASURED.toMillis());
      Bench.row(
          "Polling 500 displays every 10 s",
          "%.1f%% of a core for %,d requests a minute; %s"
              .formatted(
                  100.0 * product.service.cpuTime().minus(cpu).toMillis() / MEASURED.toMillis(),
                  displays.requests() - requests,
                  Files.getLastModifiedTime(database).equals(written)
                      ? "no database writes"
                      : "the database was written"),
          "≤ 3% of a core; no writes");

      ProcessBuilder status =
          new ProcessBuilder(
                  "./ctouch-fleet",
                  "status",
                  "--server",
                  "http://127.0.0.1:" + product.service.port())
              .redirectOutput(ProcessBuilder.Redirect.DISCARD);
      status.environment().put("CTOUCH_FLEET_TOKEN", Service.TOKEN);
      Samples runs = new Samples();
      for (int run = 0; run < 11; run++) {
        long start = System.nanoTime();
        if (status.start().waitFor() != 0) {
          throw new IllegalStateException("ctouch-fleet status failed");
        }
        runs.add(start, System.nanoTime());
      }
      Bench.row(
          "`ctouch-fleet status` against that server",
          "%.2f s".formatted(runs.median() / 1000),
          "≤ 0.6 s");
    }
  }
}
