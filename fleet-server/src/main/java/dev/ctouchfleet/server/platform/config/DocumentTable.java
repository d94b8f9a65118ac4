package dev.ctouchfleet.server.platform.config;

import static java.util.stream.Collectors.joining;

import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.store.Row;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** The SQL of {@link ConfigStore}. */
final class DocumentTable {
  /** Without a body, it says only that a known document is still there. */
  private record Head(String kind, String id, long revision, Instant at, @Nullable String body) {
    static Head unchanged(DocumentKind<?> kind, String id) {
      return new Head(kind.plural(), id, 0, Instant.EPOCH, null);
    }
  }

  private static final String CHANGE =
      "config_change (made_at, made_by, kind, document_id, body_before, body_after)";

  private final List<DocumentKind<?>> kinds;

  DocumentTable(List<DocumentKind<?>> kinds) {
    this.kinds = kinds;
  }

  DocumentKind<?> kindOf(Class<?> type) {
    return kinds.stream().filter(kind -> kind.type() == type).findFirst().orElseThrow();
  }

  Mono<Long> lock(Sql sql) {
    return sql.first("SELECT n FROM revision FOR UPDATE", row -> row.number("n"));
  }

  /** The stored configuration. Documents that {@code known} has already are not read again. */
  Mono<Configuration> load(Sql sql, Configuration known) {
    return sql.first("SELECT n FROM revision", row -> row.number("n"))
        .flatMap(
            revision ->
                revision == known.revision()
                    ? Mono.just(known)
                    : changedSince(sql, known)
                        .switchIfEmpty(Mono.defer(() -> listAll(sql, known)))
                        .map(heads -> assemble(revision, heads, known)));
  }

  /**
   * The known documents with the newer rows laid over them. That is all there is unless something
   * was deleted, which leaves no row, but shows in the count; then this is empty.
   */
  private Mono<List<Head>> changedSince(Sql sql, Configuration known) {
    if (known == Configuration.EMPTY) {
      return Mono.empty();
    }
    String ofKnownKind =
        kinds.stream().map(DocumentKind::plural).collect(joining("', '", "kind IN ('", "')"));
    return sql.list(
            "SELECT kind, id, revision, saved_at, body, (SELECT COUNT(*) FROM document WHERE %s) AS total FROM document WHERE %s AND revision > $1"
                .formatted(ofKnownKind, ofKnownKind),
            row -> Map.entry(head(row), row.number("total")),
            known.revision())
        .filter(rows -> !rows.isEmpty())
        .flatMap(
            rows ->
                Mono.just(overlay(known, rows.stream().map(Map.Entry::getKey).toList()))
                    .filter(heads -> heads.size() == rows.get(0).getValue()));
  }

  private List<Head> overlay(Configuration known, List<Head> newer) {
    Map<List<String>, Head> heads = new LinkedHashMap<>();
    Consumer<Head> put = head -> heads.put(List.of(head.kind(), head.id()), head);
    for (DocumentKind<?> kind : kinds) {
      known.saved(kind.type()).keySet().forEach(id -> put.accept(Head.unchanged(kind, id)));
    }
    known.unreadable().forEach(old -> put.accept(Head.unchanged(old.kind(), old.id())));
    newer.forEach(put);
    return List.copyOf(heads.values());
  }

  private static Mono<List<Head>> listAll(Sql sql, Configuration known) {
    return sql.list(
        "SELECT kind, id, revision, saved_at, CASE WHEN revision > $1 THEN body END AS body FROM document",
        DocumentTable::head,
        known.revision());
  }

  private static Head head(Row row) {
    return new Head(
        row.text("kind"),
        row.text("id"),
        row.number("revision"),
        row.instant("saved_at"),
        row.textOrNull("body"));
  }

  Mono<Void> save(Sql sql, EditResult edited, String by, Instant at) {
    long revision = edited.after().revision();
    List<DocumentChange> changes = edited.changes();
    return Flux.fromIterable(kinds)
        .concatMap(
            kind ->
                sql.updateIn(
                    "DELETE FROM document WHERE kind = $1 AND id IN",
                    outdated(kind, edited),
                    kind.plural()))
        .then(
            sql.insertAll(
                "document (kind, id, revision, saved_at, body)",
                changes.stream()
                    .filter(change -> change.after() != null)
                    .map(DocumentChange::subject)
                    .toList(),
                document ->
                    Sql.row(
                        kindOf(document.getClass()).plural(),
                        document.id(),
                        revision,
                        edited.after().savedAt(document),
                        document.toStoredJson())))
        .then(
            sql.insertAll(
                CHANGE,
                changes.stream()
                    .filter(
                        change ->
                            kindOf(change.subject().getClass()).audience()
                                != DocumentKind.Audience.NOBODY)
                    .toList(),
                change ->
                    Sql.row(
                        at,
                        by,
                        kindOf(change.subject().getClass()).plural(),
                        change.subject().id(),
                        shown(change.before()),
                        shown(change.after()))))
        .then(
            sql.insertAll(
                CHANGE,
                edited.discarded().stream()
                    .filter(document -> document.kind().audience() != DocumentKind.Audience.NOBODY)
                    .filter(
                        document ->
                            edited.after().find(document.kind().type(), document.id()).isEmpty())
                    .toList(),
                document ->
                    Sql.row(
                        at,
                        by,
                        document.kind().plural(),
                        document.id(),
                        Json.object().put("id", document.id()).put("unreadable", document.why()),
                        null)))
        .then(sql.update("UPDATE revision SET n = $1", revision))
        .then();
  }

  /** The ids whose rows an edit replaces or deletes. */
  private static List<String> outdated(DocumentKind<?> kind, EditResult edited) {
    return Stream.concat(
            edited.changes().stream()
                .map(DocumentChange::before)
                .filter(kind.type()::isInstance)
                .map(Document::id),
            edited.discarded().stream()
                .filter(document -> document.kind().type() == kind.type())
                .map(UnreadableDocument::id))
        .toList();
  }

  private Configuration assemble(long revision, List<Head> heads, Configuration known) {
    Map<Class<?>, SortedMap<String, Configuration.Saved>> byType = new HashMap<>();
    List<UnreadableDocument> unreadable = new ArrayList<>();
    for (DocumentKind<?> kind : kinds) {
      SortedMap<String, Configuration.Saved> documents = new TreeMap<>();
      Set<String> stillUnreadable = new HashSet<>();
      for (Head head : heads) {
        if (!head.kind().equals(kind.plural())) {
          continue;
        }
        Configuration.Saved unchanged = known.saved(kind.type()).get(head.id());
        if (head.body() != null) {
          read(kind, head, head.body(), unreadable::add)
              .ifPresent(saved -> documents.put(head.id(), saved));
        } else if (unchanged != null) {
          documents.put(head.id(), unchanged);
        } else {
          stillUnreadable.add(head.id());
        }
      }
      known.unreadable().stream()
          .filter(old -> old.kind().type() == kind.type() && stillUnreadable.contains(old.id()))
          .forEach(unreadable::add);
      byType.put(kind.type(), documents);
    }
    return new Configuration(revision, byType, unreadable);
  }

  private static Optional<Configuration.Saved> read(
      DocumentKind<?> kind, Head head, String body, Consumer<UnreadableDocument> setAside) {
    JsonNode fields = Json.object().missingNode();
    try {
      fields = Json.parse(body);
      return Optional.of(
          new Configuration.Saved(
              kind.read(head.id(), JsonInput.of(fields)), head.revision(), head.at()));
    } catch (RuntimeException error) {
      // Only our own messages are known to quote no secret.
      setAside.accept(
          new UnreadableDocument(
              kind,
              head.id(),
              fields,
              error instanceof Problem problem ? problem.detail() : "it is damaged"));
      return Optional.empty();
    }
  }

  private static @Nullable JsonNode shown(@Nullable Document document) {
    return document == null ? null : document.toJson();
  }
}
