package dev.ctouchfleet.server.feature.heartbeat;

import dev.ctouchfleet.server.feature.channel.Channel;
import dev.ctouchfleet.server.feature.channel.ChannelFeature;
import dev.ctouchfleet.server.feature.channel.ChannelHealth;
import dev.ctouchfleet.server.feature.channel.ChannelStatus;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.outbound.WebAddress;
import dev.ctouchfleet.server.platform.outbound.WebAnswer;
import dev.ctouchfleet.server.platform.outbound.WebRequest;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Calls {@code heartbeat-url} while this node drives its site, its database works, and alerts can
 * reach somebody. Open alerts do not stop it: one missing display would hide a dead server for
 * weeks.
 */
public final class HeartbeatFeature implements Feature {
  private static final Logger LOG = LoggerFactory.getLogger(HeartbeatFeature.class);
  private static final Duration DATABASE_PATIENCE = Duration.ofSeconds(10);

  private final Platform platform;
  private final ChannelHealth channels;
  private final Optional<WebAddress> monitor;
  private volatile String lastTrouble = "";

  public HeartbeatFeature(Platform platform, ChannelFeature channels) {
    this.platform = platform;
    this.channels = channels.health();
    this.monitor = WebAddress.ofSetting(platform.settings(), ServerSettings.HEARTBEAT_URL);
  }

  @Override
  public Disposable start() {
    Duration interval = platform.settings().get(ServerSettings.HEARTBEAT_INTERVAL);
    return monitor
        .map(
            address ->
                new BackgroundLoop(
                        "The heartbeat", platform.env(), () -> beat(address).thenReturn(interval))
                    .start(Flux.never()))
        .orElseGet(Disposables::disposed);
  }

  private Mono<Void> beat(WebAddress address) {
    if (!platform.coordinator().drives()) {
      return Mono.empty();
    }
    return ownTrouble()
        .switchIfEmpty(call(address))
        .defaultIfEmpty("")
        .doOnNext(this::report)
        .then();
  }

  private Mono<String> ownTrouble() {
    int failing = channels.inState(ChannelStatus.State.FAILING).size();
    if (failing > 0 && failing == platform.config().current().all(Channel.class).size()) {
      return Mono.just("no alert channel takes its messages");
    }
    return platform
        .database()
        .probe()
        .timeout(DATABASE_PATIENCE, platform.env().timers())
        .then(Mono.<String>empty())
        .onErrorReturn("the database cannot be used");
  }

  /** Empty if the monitor took the call, and otherwise why not. */
  private Mono<String> call(WebAddress address) {
    return platform
        .outbound()
        .send(WebRequest.get(address))
        .filter(answer -> !answer.isSuccess())
        .map(WebAnswer::quotedRefusal)
        .onErrorResume(
            IOException.class, failure -> Mono.just(String.valueOf(failure.getMessage())));
  }

  private void report(String trouble) {
    if (trouble.isEmpty() && !lastTrouble.isEmpty()) {
      LOG.info("The heartbeat is back");
    } else if (!trouble.isEmpty() && lastTrouble.isEmpty()) {
      LOG.warn("The heartbeat has stopped: {}", trouble);
    }
    lastTrouble = trouble;
  }
}
