package dev.ctouchfleet.cli.api;

import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * A server and the token that belongs to it.
 *
 * @param source where the token came from, in words
 * @param hasStopped whether that server is known not to run, so that whoever has its port is
 *     another
 */
public record Login(
    ServerUrl url, Optional<String> token, String source, BooleanSupplier hasStopped) {
  public Login(ServerUrl url, Optional<String> token, String source) {
    this(url, token, source, () -> false);
  }

  @Override
  public String toString() {
    return url + " with the token from " + source;
  }
}
