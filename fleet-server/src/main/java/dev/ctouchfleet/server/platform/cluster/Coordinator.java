package dev.ctouchfleet.server.platform.cluster;

import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** How this node gets on with others that share its database. With H2 there are none. */
public interface Coordinator {
  /** The site of a display, or of a node, that names none. */
  String DEFAULT_SITE = "default";

  /** How far the clocks of two nodes may differ without either being wrong. */
  Duration CLOCK_SKEW = Duration.ofMinutes(1);

  /** How long to leave alone a display that comes from another site, whose node must let go. */
  Duration HANDOVER = SiteLease.HANDOVER;

  /** What another node may have changed. */
  enum Topic {
    CONFIG,
    JOBS,
    SEARCHES,
    STATUS,
    /** Results of a job that goes on. */
    PROGRESS;

    /** Whether it is only for people who watch, so that other nodes are not even told. */
    boolean isLive() {
      return this == STATUS || this == PROGRESS;
    }
  }

  /** The site of this node. */
  String site();

  /** The site whose node drives a display that has this {@code site} field. */
  String siteFor(@Nullable String named);

  /** Whether a display that has this {@code site} field belongs to this node's site. */
  default boolean isOwn(@Nullable String named) {
    return siteFor(named).equals(site());
  }

  /** Whether this node may talk to its site's displays: the present answer, then each change. */
  Flux<Boolean> driving();

  /** The same, at this very moment. It is asked before every request. */
  boolean drives();

  /** Gives up the site for a while, to a node that is in a better state to drive it. */
  void stepBack();

  /** Says how many stored documents this node cannot read. It makes way for one that reads more. */
  void cannotRead(int documents);

  /** Whether there can be no other node. */
  boolean isAlone();

  /** Whether this node {@link #drives}, and is the one driver that acts for the whole fleet. */
  boolean leads();

  /** How long a site has been seen without a driving node; empty if it has one. */
  Optional<Duration> vacancy(String site);

  /** The sites that have no {@link #vacancy}. */
  Set<String> sitesWithNodes();

  /** Those of them whose node has taken over, so that their stored states are of its making. */
  Set<String> settledSites();

  /** Says that this node has stored what it knows in place of its forerunner's states. */
  void settle();

  /** Signals whenever this node has lost touch with the database, or failed to regain it. */
  Flux<?> losses();

  /** Fails with a 503 as soon as this node is out of touch, rather than at a query's deadline. */
  <T> Mono<T> whileInTouch(Mono<T> query);

  /** When this site was last known to be driven, before this node took over. */
  Mono<Instant> lastDriven();

  /** Tells the other nodes, if and when {@code transaction} commits. */
  Mono<Void> announce(Sql transaction, Topic topic, String key);

  /**
   * The keys that other nodes announced. An empty key comes every few seconds and means "look at
   * everything", which makes good a lost announcement.
   */
  Flux<String> news(Topic topic);

  /** Runs until disposed. */
  Disposable start();
}
