package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.store.Row;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The SQL of each display's last stored state. Every write counts up its site's version. */
final class StateTable {
  private static final String ROWS = "SELECT display_id, site, body FROM display_state WHERE ";
  private static final String ANSWERED_AT = "answeredAt";
  private static final String ON_SINCE = "onSince";

  /**
   * @param site the site whose node stored it
   * @param answeredAt the address and set ID at which the display has answered; empty if it has not
   *     at its present ones, and null in a row that does not say
   */
  record Stored(
      String display,
      String site,
      DisplayState state,
      @Nullable String answeredAt,
      Optional<Instant> onSince) {}

  private StateTable() {}

  static Mono<List<Map.Entry<String, Long>>> versions(Sql sql) {
    return sql.list(
        "SELECT name, state_version FROM site",
        row -> Map.entry(row.text("name"), row.number("state_version")));
  }

  static Flux<Stored> since(Sql sql, String site, long version) {
    return sql.list(ROWS + "site = $1 AND version > $2", StateTable::read, site, version)
        .flatMapIterable(rows -> rows);
  }

  static Flux<Stored> of(Sql sql, Collection<String> displays) {
    return sql.listIn(ROWS + "display_id IN", displays, StateTable::read);
  }

  /** Stores rows that are all of {@code site}. */
  static Mono<Void> save(Sql sql, String site, List<Stored> rows) {
    return sql.update("UPDATE site SET state_version = state_version + 1 WHERE name = $1", site)
        .then(
            sql.updateIn(
                "DELETE FROM display_state WHERE display_id IN",
                rows.stream().map(Stored::display).toList()))
        .then(
            sql.first(
                "SELECT state_version FROM site WHERE name = $1",
                row -> row.number("state_version"),
                site))
        .flatMap(
            version ->
                sql.insertAll(
                    "display_state (display_id, site, version, body)",
                    rows,
                    row -> Sql.row(row.display(), site, version, body(row))));
  }

  private static ObjectNode body(Stored row) {
    ObjectNode body = StateJson.write(row.state(), Json.object());
    row.onSince().ifPresent(since -> body.put(ON_SINCE, since.toEpochMilli()));
    return Json.putIfPresent(body, ANSWERED_AT, row.answeredAt());
  }

  private static Stored read(Row row) {
    JsonNode body = row.json("body");
    return new Stored(
        row.text("display_id"),
        row.text("site"),
        StateJson.read(body),
        body.path(ANSWERED_AT).stringValue(null),
        body.optional(ON_SINCE).map(time -> Instant.ofEpochMilli(time.asLong())));
  }
}
