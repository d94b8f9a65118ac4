package dev.ctouchfleet.server.http;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.server.json.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Serves the dashboard's files from the jar. */
public final class Dashboard {
  private static final String PREACT =
      "/META-INF/resources/webjars/preact/10.28.0/dist/preact.module.js";
  private static final Pattern FILE =
      Pattern.compile("(?:[a-z0-9-]+/)*[a-z0-9-]+\\.(html|js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml");

  private Dashboard() {}

  public static void register(Routes routes) {
    routes.root("GET /", call -> file("index.html"));
    routes.root("GET /assets/*", call -> file(call.id()));
  }

  private static Mono<Response> file(String name) {
    Matcher form = FILE.matcher(name);
    return Mono.fromCallable(
            () ->
                form.matches()
                    ? read(name.equals("vendor/preact.js") ? PREACT : "/dashboard/" + name)
                    : null)
        .map(bytes -> Response.bytes(200, requireNonNull(TYPES.get(form.group(1))), bytes))
        .switchIfEmpty(Mono.error(() -> Problem.notFound("file", name)));
  }

  private static byte @Nullable [] read(String resource) throws IOException {
    try (InputStream in = Dashboard.class.getResourceAsStream(resource)) {
      return in == null ? null : in.readAllBytes();
    }
  }
}
