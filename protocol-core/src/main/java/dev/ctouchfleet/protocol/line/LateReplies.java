package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.codec.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Requests that timed out and may yet be answered. Frames carry no sequence number, so this is what
 * keeps a late reply from being credited to the next request. It relies on one thing: a display
 * answers in the order in which it was asked.
 */
final class LateReplies {
  /** The slowest reply that the manuals know takes 3 s. */
  private static final Duration MEMORY = Duration.ofSeconds(3);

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
  private final Timeline time;
  private long lastPaidUntil;

  LateReplies(Timeline time) {
    this.time = time;
  }

  void expect(Request request) {
    forgetExpired();
    owed.add(new Owed(request, time.in(MEMORY)));
  }

  /**
   * Expects a reply to a request that was completed by a {@link Claim#SHARED} one. More likely the
   * earlier request was lost and nothing is owed, so the doubt ends when that one's would have.
   */
  void expectInstead(Request request) {
    owed.add(new Owed(request, lastPaidUntil));
  }

  /** Credits a reply to the oldest request that it answers, and judges what is left of it. */
  Claim credit(Reply reply, @Nullable Request current) {
    forgetExpired();
    for (int i = 0; i < owed.size(); i++) {
      Owed paid = owed.get(i);
      if (paid.request().isAnsweredBy(reply)) {
        owed.remove(i);
        owed.subList(0, i).removeIf(older -> older.request().setId() == paid.request().setId());
        lastPaidUntil = paid.until();
        return current != null && holdsFor(current, reply, paid.request())
            ? Claim.SHARED
            : Claim.STALE;
      }
    }
    if (current != null && current.isAnsweredBy(reply)) {
      owed.removeIf(older -> older.request().setId() == current.setId());
    }
    return Claim.NONE;
  }

  /** How long a reply to this request could still be mistaken for one to an equal request. */
  Duration doubtAbout(Request request) {
    return owed.stream()
        .filter(earlier -> earlier.request().equals(request))
        .map(earlier -> time.until(earlier.until()))
        .max(Comparator.naturalOrder())
        .orElse(Duration.ZERO);
  }

  private boolean holdsFor(Request current, Reply reply, Request paid) {
    if (current.kind() == Request.Kind.KEY || !current.isAnsweredBy(reply)) {
      return false;
    }
    if (!reply.accepted()) {
      return current.equals(paid);
    }
    // A set to another value that was sent in between may have outdated the reply.
    return owed.stream()
        .map(Owed::request)
        .noneMatch(between -> between.concerns(reply) && !between.isAnsweredBy(reply));
  }

  private void forgetExpired() {
    owed.removeIf(earlier -> time.isPast(earlier.until()));
  }
}
