package dev.ctouchfleet.server;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Somebody else's web server, on a free loopback port. */
public final class TestWebsite implements AutoCloseable {
  /** Each request so far. */
  public final List<HttpExchange> requests = new CopyOnWriteArrayList<>();

  private final Map<String, HttpHandler> pages = new ConcurrentHashMap<>();
  private final HttpServer server;

  public TestWebsite() throws IOException {
    this(HttpServer.create());
  }

  public TestWebsite(HttpServer unbound) throws IOException {
    server = unbound;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange);
          pages.getOrDefault(exchange.getRequestURI().getPath(), page(404, "")).handle(exchange);
        });
    server.start();
  }

  /** Gives the page's address. */
  public String serve(String path, HttpHandler page) {
    pages.put(path, page);
    return "%s://127.0.0.1:%d%s"
        .formatted(
            server instanceof HttpsServer ? "https" : "http", server.getAddress().getPort(), path);
  }

  /** {@code headers} are names and values, in turn. */
  public static HttpHandler page(int status, String body, String... headers) {
    return exchange -> {
      try (exchange) {
        for (int i = 0; i < headers.length; i += 2) {
          exchange.getResponseHeaders().add(headers[i], headers[i + 1]);
        }
        exchange.sendResponseHeaders(status, 0);
        exchange.getResponseBody().write(SampleFiles.utf8(body));
      }
    };
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
