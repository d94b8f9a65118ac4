package dev.ctouchfleet.server.platform.cluster;

import dev.ctouchfleet.server.platform.cluster.Coordinator.Topic;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import dev.ctouchfleet.server.platform.store.Sql;
import io.r2dbc.postgresql.api.Notification;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * What nodes tell each other with {@code NOTIFY}. Live topics have a channel of their own, to which
 * a node listens only while something on it follows one.
 */
final class Announcements {
  private static final String CHANNEL = "ctouch_fleet";
  private static final String LIVE_CHANNEL = "ctouch_fleet_live";

  private record News(Topic topic, String key) {}

  private final String node = UUID.randomUUID().toString();
  private final Notifier<News> news = new Notifier<>();
  private final AtomicInteger liveFollowers = new AtomicInteger();
  private volatile boolean listensLive;

  Mono<Void> send(Sql transaction, Topic topic, String key) {
    return transaction
        .list(
            "SELECT pg_notify($1, $2)",
            row -> true,
            topic.isLive() ? LIVE_CHANNEL : CHANNEL,
            node + " " + topic.name() + " " + key)
        .then();
  }

  /** The keys that other nodes announce. */
  Flux<String> of(Topic topic) {
    Flux<String> keys = news.flux().filter(item -> item.topic() == topic).map(News::key);
    return topic.isLive()
        ? keys.doFirst(liveFollowers::incrementAndGet)
            .doFinally(signal -> liveFollowers.decrementAndGet())
        : keys;
  }

  /** Begins on a new session. */
  Mono<?> listen(Sql session) {
    listensLive = false;
    return session.update("LISTEN " + CHANNEL);
  }

  /** Joins or leaves the live channel, as is needed now. */
  Mono<?> adjust(Sql session) {
    boolean wanted = liveFollowers.get() > 0;
    if (wanted == listensLive) {
      return Mono.empty();
    }
    listensLive = wanted;
    return session.update((wanted ? "LISTEN " : "UNLISTEN ") + LIVE_CHANNEL);
  }

  void hear(Notification notification) {
    String[] words = String.valueOf(notification.getParameter()).split(" ", 3);
    if (words.length == 3 && !words[0].equals(node)) {
      Stream.of(Topic.values())
          .filter(topic -> topic.name().equals(words[1]))
          .forEach(topic -> news.emit(new News(topic, words[2])));
    }
  }
}
