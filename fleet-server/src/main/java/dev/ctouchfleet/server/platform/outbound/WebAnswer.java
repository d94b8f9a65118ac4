package dev.ctouchfleet.server.platform.outbound;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What another server answered. */
public final class WebAnswer {
  private final WebAddress from;
  private final HttpResponse<byte[]> response;

  WebAnswer(WebAddress from, HttpResponse<byte[]> response) {
    this.from = from;
    this.response = response;
  }

  public int status() {
    return response.statusCode();
  }

  Optional<String> header(String name) {
    return response.headers().firstValue(name);
  }

  /** The start of the body; of a success, at most what {@link WebRequest#keeping} asked for. */
  public byte[] body() {
    return response.body();
  }

  public boolean isSuccess() {
    return status() / 100 == 2;
  }

  /** The failure that this answer is, if it is no success. */
  IOException refusal() {
    return new IOException(
        status() == 407
            ? "the proxy wants a user name and password for %s (status 407)".formatted(from)
            : "%s answered with status %d".formatted(from, status()));
  }

  /** The {@link #refusal} with the start of the body, without the address or {@code secrets}. */
  public String quotedRefusal(String... secrets) {
    String said =
        Excerpt.of(
            new String(body(), StandardCharsets.UTF_8),
            Stream.concat(from.secretParts(), Stream.of(secrets)));
    return refusal().getMessage() + (said.isEmpty() ? "" : ": " + said);
  }

  /** Whether the same request would be refused again later. */
  public boolean isFinalRefusal() {
    return status() >= 300 && status() < 500 && !Set.of(407, 408, 425, 429).contains(status());
  }

  /** How long {@code Retry-After} asks us to wait, if it is there and makes sense. */
  public Optional<Duration> retryAfter(Instant now) {
    try {
      return header("Retry-After")
          .map(String::strip)
          .map(
              text ->
                  text.matches("[0-9]{1,12}")
                      ? Duration.ofSeconds(Long.parseLong(text))
                      : Duration.between(
                          now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from)));
    } catch (DateTimeParseException unreadable) {
      return Optional.empty();
    }
  }
}
