package dev.ctouchfleet.bench;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/** A program under test that serves HTTP on loopback. */
final class Service implements AutoCloseable {
  static final String TOKEN = UUID.randomUUID().toString();

  private static final int PATIENCE_MILLIS = 60_000;

  private final ProcessBuilder command;
  private final int port;
  private Process process;

  /** {@code words} gives the command for a port. */
  Service(IntFunction<List<String>> words) throws IOException, InterruptedException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    command =
        new ProcessBuilder(words.apply(port))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(new File("bench/target/log")));
    command.environment().put("CTOUCH_FLEET_ADMIN_TOKEN", TOKEN);
    process = command.start();
    awaitAnswer();
  }

  static void waitUntil(String what, BooleanSupplier holds, Duration pause)
      throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE_MILLIS * 1_000_000L;
    while (!holds.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("gave up waiting until " + what + "; see bench/target/log");
      }
      Thread.sleep(pause.toMillis());
    }
  }

  /** Stops it, starts it again, and adds the time until it served to {@code starts}. */
  void restart(Samples starts) throws IOException, InterruptedException {
    close();
    long start = System.nanoTime();
    process = command.start();
    awaitAnswer();
    starts.add(start, System.nanoTime());
  }

  Process process() {
    return process;
  }

  int port() {
    return port;
  }

  /** The whole body of a successful answer. An empty {@code body} makes it a GET. */
  byte[] call(String path, String body) {
    return call(body.isEmpty() ? "GET" : "POST", path, body);
  }

  byte[] call(String method, String path, String body) {
    try {
      HttpURLConnection http = open(path);
      http.setRequestMethod(method);
      if (!body.isEmpty()) {
        http.setRequestProperty("Content-Type", "application/json");
        http.setDoOutput(true);
        http.getOutputStream().write(body.getBytes(StandardCharsets.UTF_8));
      }
      try (InputStream answer = http.getInputStream()) {
        return answer.readAllBytes();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  long peakMegabytes() throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
            .filter(row -> row.startsWith("VmHWM"))
            .findFirst()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) / 1024;
  }

  Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().orTimeout(PATIENCE_MILLIS, TimeUnit.MILLISECONDS).join();
  }

  private void awaitAnswer() throws InterruptedException {
    waitUntil(
        "it serves",
        () -> {
          try {
            return open("/healthz").getResponseCode() == 200;
          } catch (IOException notYet) {
            return false;
          }
        },
        Duration.ofMillis(20));
  }

  private HttpURLConnection open(String path) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
    http.setReadTimeout(PATIENCE_MILLIS);
    http.setRequestProperty("Authorization", "Bearer " + TOKEN);
    return http;
  }
}
