package dev.ctouchfleet.server.feature.event;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.Contract;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.platform.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** Follows an event stream on a thread of its own. */
public final class EventReader implements AutoCloseable {
  record Received(String name, JsonNode data) {}

  private final BlockingQueue<Received> events = new LinkedBlockingQueue<>();
  private final HttpResponse<InputStream> response;
  private final Thread reader = new Thread(this::read, "events");

  EventReader(HttpResponse<InputStream> response) {
    assertThat(response.statusCode()).isEqualTo(200);
    this.response = response;
    reader.setDaemon(true);
    reader.start();
  }

  public static EventReader of(TestServer server, String token) {
    return new EventReader(
        server.open("GET", "/api/v1/events", new byte[0], "Authorization", "Bearer " + token));
  }

  public Received next() throws InterruptedException {
    Received event = requireNonNull(events.poll(20, TimeUnit.SECONDS), "no event came");
    Contract.checkEvent(event.data());
    return event;
  }

  /** Skips events until one with this name passes. */
  public JsonNode until(String name, Predicate<JsonNode> test) throws InterruptedException {
    for (int i = 0; i < 1_000; i++) {
      Received event = next();
      if (event.name().equals(name) && test.test(event.data())) {
        return event.data();
      }
    }
    throw new AssertionError("no such " + name + " event came");
  }

  public boolean hasEnded() {
    return !reader.isAlive();
  }

  @Override
  public void close() throws IOException {
    response.body().close();
  }

  private void read() {
    String name = "";
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(response.body(), StandardCharsets.UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("event: ")) {
          name = line.substring("event: ".length());
        } else if (line.startsWith("data: ")) {
          events.add(new Received(name, Json.parse(line.substring("data: ".length()))));
        }
      }
    } catch (IOException closed) {
      // hasEnded tells.
    }
  }
}
