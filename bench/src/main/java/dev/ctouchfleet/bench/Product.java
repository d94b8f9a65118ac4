package dev.ctouchfleet.bench;

import dev.ctouchfleet.server.platform.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** ctouch-fleet, started by its launcher on a new data directory, with some displays imported. */
final class Product implements AutoCloseable {
  /** With polls, a broadcast would also wait for the reads in flight, which no rival has. */
  static final String NO_POLLS = "24h";

  final Path data = Files.createTempDirectory(Path.of("bench/target"), "data");
  final Samples importing = new Samples();
  final Service service;

  private int volume;

  Product(String pollInterval, Displays... displays) throws IOException, InterruptedException {
    service =
        new Service(
            port ->
                List.of(
                    "./ctouch-fleet",
                    "serve",
                    "--data",
                    data.toString(),
                    "--listen",
                    "127.0.0.1:" + port,
                    "--poll-interval",
                    pollInterval));
    long start = System.nanoTime();
    service.call(
        "/api/v1/displays/import",
        Stream.of(displays)
            .map(Displays::inventory)
            .collect(Collectors.joining("", "id,model,address,setId,groups\n", "")));
    importing.add(start, System.nanoTime());
    awaitFirstPolls();
  }

  void awaitFirstPolls() throws InterruptedException {
    Service.waitUntil(
        "every display has been read",
        () ->
            Json.parse(service.call("/api/v1/displays", ""))
                .path("items")
                .valueStream()
                .allMatch(
                    view ->
                        view.path("settings").has("input")
                            || view.path("status").asString().equals("silent")),
        Duration.ofSeconds(1));
    Thread.sleep(1_000); // Their statuses are being stored.
  }

  /** Sets a volume that differs from the last one, and returns the finished job, unread. */
  byte[] setVolume(String target) {
    volume = volume % 100 + 1;
    return service.call(
        "/api/v1/jobs?wait=true",
        "{\"target\":[\"%s\"],\"steps\":[{\"set\":\"volume\",\"value\":%d}]}"
            .formatted(target, volume));
  }

  void scheduleOff(Instant at) {
    service.call(
        "PUT",
        "/api/v1/schedules/evening",
        "{\"target\":[\"all\"],\"when\":{\"once\":\"%s\"},\"steps\":[{\"set\":\"power\",\"value\":\"off\"}]}"
            .formatted(at));
  }

  static void requireConfirmed(byte[] job, int count) {
    JsonNode json = Json.parse(job);
    if (json.path("results")
            .valueStream()
            .filter(result -> result.path("outcome").asString().equals("confirmed"))
            .count()
        != count) {
      throw new IllegalStateException(
          "expected " + count + " confirmed, but got " + json.path("counts"));
    }
  }

  @Override
  public void close() throws IOException {
    service.close();
    try (Stream<Path> files = Files.walk(data)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
