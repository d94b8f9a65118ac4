package dev.ctouchfleet.cli.api;

import java.util.Optional;

/**
 * A server and the token that belongs to it.
 *
 * @param source where the token came from, in words
 */
public record Login(ServerUrl url, Optional<String> token, String source) {
  @Override
  public String toString() {
    return url + " with the token from " + source;
  }
}
