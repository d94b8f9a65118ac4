package dev.ctouchfleet.cli;

import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP server on loopback that is not ours, and notes the tokens that it is given. */
final class Stranger implements AutoCloseable {
  /** One for each request. */
  final List<String> authorizations = new CopyOnWriteArrayList<>();

  private final HttpServer http;

  Stranger(HttpHandler handler) throws IOException {
    http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    http.createContext(
        "/",
        call -> {
          authorizations.add(
              requireNonNullElse(call.getRequestHeaders().getFirst("Authorization"), "none"));
          try (call) {
            call.getRequestBody().readAllBytes();
            handler.handle(call);
          }
        });
    http.start();
  }

  static Stranger answering(int status, String body) throws IOException {
    return new Stranger(
        call -> {
          call.sendResponseHeaders(status, 0);
          call.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
        });
  }

  String url() {
    return "http://127.0.0.1:" + http.getAddress().getPort();
  }

  @Override
  public void close() {
    http.stop(0);
  }
}
