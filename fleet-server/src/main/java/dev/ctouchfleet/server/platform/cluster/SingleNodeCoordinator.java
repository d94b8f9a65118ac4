package dev.ctouchfleet.server.platform.cluster;

import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.store.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The only node: it drives every display, whatever its site, and has nobody to tell. */
public final class SingleNodeCoordinator implements Coordinator {
  private static final Duration PULSE = Duration.ofMinutes(1);

  private final Path pulseFile;
  private final Environment env;
  private final Optional<Instant> lastPulse;

  /**
   * It marks time on an empty file rather than in the database, which rests while nothing changes.
   */
  public SingleNodeCoordinator(Path directory, Environment env) {
    this.pulseFile = directory.resolve("alive");
    this.env = env;
    long modified = pulseFile.toFile().lastModified();
    this.lastPulse = modified == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(modified));
  }

  @Override
  public String site() {
    return "";
  }

  @Override
  public String siteFor(@Nullable String named) {
    return site();
  }

  @Override
  public Flux<Boolean> driving() {
    return Flux.just(true);
  }

  @Override
  public boolean drives() {
    return true;
  }

  @Override
  public void stepBack() {
    // There is nobody to make way for.
  }

  @Override
  public void cannotRead(int documents) {
    // No other node could do better.
  }

  @Override
  public boolean isAlone() {
    return true;
  }

  @Override
  public boolean leads() {
    return true;
  }

  @Override
  public Optional<Duration> vacancy(String site) {
    return Optional.empty();
  }

  @Override
  public Set<String> sitesWithNodes() {
    return Set.of(site());
  }

  @Override
  public Set<String> settledSites() {
    return sitesWithNodes();
  }

  @Override
  public void settle() {
    // Nobody else reads the stored states.
  }

  @Override
  public Flux<?> losses() {
    return Flux.never();
  }

  @Override
  public <T> Mono<T> whileInTouch(Mono<T> query) {
    return query;
  }

  @Override
  public Mono<Instant> lastDriven() {
    return Mono.justOrEmpty(lastPulse);
  }

  @Override
  public Mono<Void> announce(Sql transaction, Topic topic, String key) {
    return Mono.empty();
  }

  @Override
  public Flux<String> news(Topic topic) {
    return Flux.never();
  }

  @Override
  public Disposable start() {
    return new BackgroundLoop(
            "Marking time", env, () -> Mono.fromCallable(this::pulse).subscribeOn(env.blocking()))
        .start(Flux.never());
  }

  private Duration pulse() throws IOException {
    if (!Files.exists(pulseFile)) {
      Files.createFile(pulseFile);
    }
    Files.setLastModifiedTime(pulseFile, FileTime.from(env.now()));
    return PULSE;
  }
}
