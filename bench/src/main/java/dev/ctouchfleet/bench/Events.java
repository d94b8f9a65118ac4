package dev.ctouchfleet.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** From a display's reply to its event at each of 200 clients, one of which never reads. */
final class Events {
  private static final int READERS = 199;

  private final Semaphore arrivals = new Semaphore(0);
  private final Queue<Long> arrivedAt = new ConcurrentLinkedQueue<>();

  private Events() {}

  static void run() throws Exception {
    try (Displays displays = new Displays("on", 500);
        Product product = new Product(Product.NO_POLLS, displays)) {
      Events events = new Events();
      List<Socket> clients = new ArrayList<>(List.of(connect(product)));
      for (int i = 0; i < READERS; i++) {
        Socket client = connect(product);
        clients.add(client);
        Thread reader = new Thread(() -> events.read(client), "client");
        reader.setDaemon(true);
        reader.start();
      }
      events.awaitAll();
      Samples delays = new Samples();
      for (int round = 0; round < 200; round++) {
        events.arrivedAt.clear();
        product.setVolume("on-" + (round % 2));
        events.awaitAll();
        long changedAt = displays.lastReplyAt();
        events.arrivedAt.forEach(time -> delays.add(changedAt, time));
      }
      Bench.row(
          "200 event clients, one stalled: change to event",
          "%.0f ms at the 99th percentile; median %.0f ms"
              .formatted(delays.percentile(99), delays.median()),
          "≤ 100 ms");
      for (Socket client : clients) {
        client.close();
      }
    }
  }

  /** The snapshot of 500 displays alone is far more than this small window takes. */
  private static Socket connect(Product product) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(8_192);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), product.service.port()));
    socket
        .getOutputStream()
        .write(
            ("GET /api/v1/events HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer "
                    + Service.TOKEN
                    + "\r\n\r\n")
                .getBytes(StandardCharsets.US_ASCII));
    return socket;
  }

  private void awaitAll() throws InterruptedException {
    if (!arrivals.tryAcquire(READERS, 60, TimeUnit.SECONDS)) {
      throw new IllegalStateException("an event did not reach every client");
    }
  }

  private void read(Socket client) {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(client.getInputStream(), StandardCharsets.UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("data: {\"id\":\"on-") || line.startsWith("data: {\"at\"")) {
          arrivedAt.add(System.nanoTime());
          arrivals.release();
        }
      }
    } catch (IOException closed) {
      // The run is over.
    }
  }
}
