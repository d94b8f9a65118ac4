package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.outbound.OutboundClient;
import dev.ctouchfleet.server.platform.outbound.WebAddress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/**
 * Where a calendar is published.
 *
 * @param url null if the calendar came from an export, which names the host alone
 */
public record Subscription(String host, @Nullable WebAddress url) {
  static final String NO_ADDRESS =
      "the feed's address is not known, since exports leave it out; subscribe again with its url";

  private static final int FEED_FAILED = 502;

  public static Optional<Subscription> read(JsonInput fields) {
    return fields
        .find("url")
        .map(WebAddress::read)
        .map(url -> new Subscription(url.host(), url))
        .or(() -> fields.find("host").map(host -> new Subscription(host.text(), null)));
  }

  /** A failure that is the feed's, and not ours. */
  public static Problem failure(String why) {
    return new Problem(FEED_FAILED, why);
  }

  public static boolean isFailure(Throwable error) {
    return error instanceof Problem problem && problem.status() == FEED_FAILED;
  }

  /** What {@code read} makes of the feed as it is now, or a {@link #failure} that says why not. */
  public <T> Mono<T> fetch(OutboundClient web, Function<byte[], T> read) {
    if (url == null) {
      return Mono.error(failure(NO_ADDRESS));
    }
    return web.download(url, Routes.LARGEST_FILE >> 20)
        .map(read)
        .onErrorMap(
            Problem.class,
            unusable ->
                failure("what %s sent cannot be used: %s".formatted(host, unusable.detail())))
        .onErrorMap(IOException.class, error -> failure(String.valueOf(error.getMessage())));
  }

  /** Whether this stands for an earlier one: by the same address, or by naming just its host. */
  public boolean continues(Subscription earlier) {
    return url == null ? host.equalsIgnoreCase(earlier.host) : url.equals(earlier.url);
  }

  /** Tells addresses apart without giving them away. */
  String fingerprint() {
    String address = url == null ? host : url.secret().toString();
    return UUID.nameUUIDFromBytes(address.getBytes(StandardCharsets.UTF_8)).toString();
  }

  public ObjectNode addTo(ObjectNode json, boolean withSecret) {
    return withSecret && url != null
        ? json.put("url", url.secret().toString())
        : json.put("host", host);
  }
}
