package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.codec.Dialect;
import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.codec.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Requests that timed out and may yet be answered. Frames carry no sequence number, so this is what
 * keeps a late reply from being credited to the next request. It relies on one thing: a display
 * answers in the order in which it was asked.
 */
final class LateReplies {
  /** The slowest reply that the manuals know takes 3 s. */
  private static final Duration MEMORY = Duration.ofSeconds(3);

  /** A reply that follows its twin this closely may be a duplicate, and must not count twice. */
  private static final Duration TWIN = Duration.ofMillis(10);

  /** A reading may be the first of the replies that a stalled display owes, which then follow. */
  private static final Duration BACKLOG = Duration.ofMillis(500);

  /** Whose a reply is. */
  enum Claim {
    /** No earlier request could have caused it. */
    NONE,
    /** It may be an earlier request's, and what it says holds for the current one too. */
    SHARED,
    /** It may be an earlier request's, and says nothing about the current one. */
    STALE
  }

  private record Owed(Request request, long until) {}

  private final List<Owed> owed = new ArrayList<>(0);

  /** The set IDs from which an acknowledgement that fits any key may come, however late. */
  private final Set<Integer> owingAcknowledgement = new HashSet<>(0);

  /** For those that have answered a read since, when the last such one can have come. */
  private final Map<Integer, Long> backlogUntil = new HashMap<>(0);

  private final LineWorker time;
  private @Nullable Reply previous;
  private long twinUntil;

  LateReplies(LineWorker time) {
    this.time = time;
  }

  /** A request is leaving, which may well earn the same reply as the last one. */
  void sending() {
    previous = null;
  }

  void expect(Dialect dialect, Request request) {
    if (request.kind() != Request.Kind.READ && !dialect.acknowledgementProves()) {
      owingAcknowledgement.add(request.setId());
    }
    forgetExpired();
    owed.add(new Owed(request, time.in(MEMORY)));
  }

  /**
   * Credits a reply to the oldest request that may have caused it, and judges what is left of it.
   */
  Claim credit(Dialect dialect, Reply reply, @Nullable Request current) {
    boolean twin = reply.equals(previous) && !time.isPast(twinUntil);
    previous = reply;
    twinUntil = time.in(TWIN);
    if (twin) {
      return Claim.STALE;
    }
    forgetExpired();
    for (int i = 0; i < owed.size(); i++) {
      Owed paid = owed.get(i);
      if (mayCause(dialect, paid.request(), reply)) {
        owed.remove(i);
        owed.subList(0, i).removeIf(older -> older.request().setId() == paid.request().setId());
        return current != null && holdsFor(dialect, current, reply, paid.request())
            ? Claim.SHARED
            : Claim.STALE;
      }
    }
    if (current != null && mayCause(dialect, current, reply)) {
      if (current.kind() == Request.Kind.KEY && owesAcknowledgement(current.setId())) {
        return Claim.STALE;
      }
      if (current.kind() == Request.Kind.READ
          && reply.accepted()
          && owingAcknowledgement.remove(current.setId())) {
        backlogUntil.put(current.setId(), time.in(BACKLOG));
      }
      owed.removeIf(older -> older.request().setId() == current.setId());
    }
    return Claim.NONE;
  }

  /** Whether no acknowledgement from a display can confirm a key until it has answered a read. */
  boolean owesAcknowledgement(int setId) {
    return owingAcknowledgement.contains(setId);
  }

  /** How long an old acknowledgement may still follow the reading that ended the doubt. */
  Duration backlog(int setId) {
    Long until = backlogUntil.get(setId);
    return until == null ? Duration.ZERO : time.until(until);
  }

  /** How long a reply to any earlier request may still come from a display. */
  Duration doubtAbout(int setId) {
    return doubtAbout(earlier -> earlier.setId() == setId);
  }

  /** How long a reply to this request could still be mistaken for one to an equal request. */
  Duration doubtAbout(Request request) {
    return doubtAbout(request::equals);
  }

  private Duration doubtAbout(Predicate<Request> which) {
    return owed.stream()
        .filter(earlier -> which.test(earlier.request()))
        .map(earlier -> time.until(earlier.until()))
        .max(Comparator.naturalOrder())
        .orElse(Duration.ZERO);
  }

  /** The unanswered sets for the display and command of a request. */
  List<Request> owedSets(Request about) {
    forgetExpired();
    return owed.isEmpty()
        ? List.of()
        : owed.stream()
            .map(Owed::request)
            .filter(earlier -> earlier.kind() == Request.Kind.SET)
            .filter(set -> set.setId() == about.setId() && set.command() == about.command())
            .toList();
  }

  /** A display with a maximum of its own acknowledges a set with another value. */
  private static boolean mayCause(Dialect dialect, Request request, Reply reply) {
    Dialect.Fit fit = dialect.fit(request, reply);
    return request.kind() == Request.Kind.SET ? fit != Dialect.Fit.UNRELATED : fit.answers();
  }

  private boolean holdsFor(Dialect dialect, Request current, Reply reply, Request paid) {
    if (current.kind() == Request.Kind.KEY || !mayCause(dialect, current, reply)) {
      return false;
    }
    Stream<Request> since =
        owed.stream().map(Owed::request).filter(later -> later.setId() == paid.setId());
    if (reply.accepted() && dialect.fit(current, reply) == Dialect.Fit.SETTLES) {
      return since.noneMatch(later -> mayOutdate(later, reply));
    }
    // Any other reply says something only about the very request that it answers.
    return current.equals(paid)
        && since.filter(later -> mayCause(dialect, later, reply)).allMatch(current::equals);
  }

  /** A key can change any setting; a set changes its own, unless to the value in the reply. */
  private static boolean mayOutdate(Request later, Reply reply) {
    return later.kind() == Request.Kind.KEY
        || (later.kind() == Request.Kind.SET
            && later.command() == reply.command()
            && later.data() != reply.data());
  }

  private void forgetExpired() {
    owed.removeIf(earlier -> time.isPast(earlier.until()));
  }
}
