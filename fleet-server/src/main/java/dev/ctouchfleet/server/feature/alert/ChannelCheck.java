package dev.ctouchfleet.server.feature.alert;

import dev.ctouchfleet.server.feature.channel.Channel;
import dev.ctouchfleet.server.feature.channel.ChannelHealth;
import dev.ctouchfleet.server.feature.channel.ChannelStatus;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Instant;
import java.util.List;
import reactor.core.publisher.Flux;

/** Channels that reach nobody. Only admins may read why, so the alert does not say. */
final class ChannelCheck implements AlertCheck {
  private final ChannelHealth health;

  ChannelCheck(ChannelHealth health) {
    this.health = health;
  }

  @Override
  public Flux<AlertFinding> findings(Configuration config, List<Alert> open, Instant now) {
    return Flux.fromIterable(health.inState(ChannelStatus.State.FAILING))
        .map(
            channel ->
                new AlertFinding(
                    Alert.Cause.CHANNEL_FAILING,
                    channel.id(),
                    "channel \"%s\" does not take its messages".formatted(channel.id())));
  }

  /** A channel is not told of its own failure, which would only lengthen its queue. */
  static boolean concerns(Alert alert, Channel channel) {
    return alert.cause() != Alert.Cause.CHANNEL_FAILING || !alert.subject().equals(channel.id());
  }
}
