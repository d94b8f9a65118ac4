package dev.ctouchfleet.bench;

import dev.ctouchfleet.server.platform.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** One server process for each site on one PostgreSQL. Site n's node is the user {@code siten}. */
final class Cluster implements AutoCloseable {
  static final int PER_SITE = 200;
  private static final int STARTED_AT_ONCE = 3;

  final List<Service> nodes = new ArrayList<>();
  final Postgres postgres;
  private final Path folder = Files.createTempDirectory(Path.of("bench/target"), "sites");
  private int unconfirmed;

  Cluster(int sites, Displays displays)
      throws IOException, InterruptedException, ExecutionException {
    postgres = new Postgres(folder.resolve("postgres"));
    ExecutorService starting = Executors.newFixedThreadPool(STARTED_AT_ONCE);
    try {
      nodes.add(start("site0")); // It makes the tables.
      for (Future<Service> node :
          starting.invokeAll(
              IntStream.range(1, sites)
                  .<Callable<Service>>mapToObj(i -> () -> start("site" + i))
                  .toList())) {
        nodes.add(node.get());
      }
    } finally {
      starting.shutdown();
    }
    leader()
        .call(
            "/api/v1/displays/import",
            IntStream.range(0, sites * PER_SITE)
                .mapToObj(
                    i ->
                        "on-%d,riva-r2,tcp://127.0.0.1:%d,site%d\n"
                            .formatted(i, displays.ports().get(i), i / PER_SITE))
                .collect(Collectors.joining("", "id,model,address,site\n", "")));
    Service.waitUntil(
        "every display has been read",
        () ->
            Json.parse(leader().call("/api/v1/displays", ""))
                .path("items")
                .valueStream()
                .allMatch(view -> view.path("settings").has("input")),
        Duration.ofSeconds(2));
  }

  Service leader() {
    return nodes.get(0);
  }

  void saveSchedule(String target, int volume) {
    leader()
        .call(
            "PUT",
            "/api/v1/schedules/v" + volume,
            "{'target':['%s'],'steps':[{'set':'volume','value':%d}],'when':{'once':'2099-01-01T00:00:00Z'}}"
                .formatted(target, volume)
                .replace('\'', '"'));
  }

  void runSchedule(int volume) {
    JsonNode job =
        Json.parse(
            leader().call("POST", "/api/v1/schedules/v%d/run?wait=true".formatted(volume), ""));
    unconfirmed += job.path("results").size() - job.at("/counts/confirmed").asInt(0);
  }

  /** Displays that did not confirm a run at once. Their retries add to the figures. */
  int unconfirmed() {
    return unconfirmed;
  }

  /** After a full collection, which the histogram brings about. */
  static double liveMegabytes(Service node) throws IOException {
    Process jcmd =
        new ProcessBuilder("jcmd", Long.toString(node.process().pid()), "GC.class_histogram")
            .start();
    String total =
        jcmd.inputReader()
            .lines()
            .filter(line -> line.startsWith("Total"))
            .findFirst()
            .orElseThrow();
    return Long.parseLong(total.substring(total.lastIndexOf(' ') + 1)) / 1e6;
  }

  @Override
  public void close() throws IOException {
    nodes.forEach(Service::close);
    postgres.close();
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  /** Without the optimising compiler, whose work would drown that of a young node. */
  private Service start(String site) throws IOException, InterruptedException {
    String url = postgres.addUser(site);
    return new Service(
        port ->
            List.of(
                "env",
                "CTOUCH_FLEET_JAVA_OPTS=-XX:TieredStopAtLevel=1",
                "./ctouch-fleet",
                "serve",
                "--site",
                site,
                "--database",
                url,
                "--data",
                folder.resolve(site).toString(),
                "--listen",
                "127.0.0.1:" + port,
                "--poll-interval",
                "10s"));
  }
}
