package dev.ctouchfleet.server.platform.cluster;

import dev.ctouchfleet.server.platform.store.Sql;
import java.util.List;
import reactor.core.publisher.Mono;

/**
 * The SQL of each site's two advisory locks, on one session. The first makes its holder the site's
 * driver, which takes the second to show that it has taken over.
 */
record SiteLocks(Sql session, int site) {
  /** The first halves of their keys: "ctfl", and the next number. */
  private static final int DRIVER = 0x6374666c;

  private static final int SETTLED = DRIVER + 1;

  record Holder(String site, boolean isThisSession, boolean isSettled) {}

  Mono<?> claim() {
    return tryLock(DRIVER);
  }

  Mono<?> settle() {
    return tryLock(SETTLED);
  }

  /** Of both locks, at every site. */
  Mono<List<Holder>> holders() {
    return session.list(
        """
        SELECT s.name, l.pid = pg_backend_pid() AS mine, l.classid::bigint = $2 AS settled
        FROM pg_locks l JOIN site s ON l.objid::bigint = s.lock_id
        WHERE l.locktype = 'advisory' AND l.granted AND l.classid::bigint IN ($1, $2)
        AND l.database = (SELECT oid FROM pg_database WHERE datname = current_database())""",
        row -> new Holder(row.text("name"), row.bool("mine"), row.bool("settled")),
        DRIVER,
        SETTLED);
  }

  private Mono<?> tryLock(int kind) {
    return session.list("SELECT pg_try_advisory_lock($1, $2)", row -> true, kind, site);
  }
}
