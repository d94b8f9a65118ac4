package dev.ctouchfleet.server.store;

import dev.ctouchfleet.protocol.InvalidInputException;
import java.util.Comparator;
import java.util.List;
import org.flywaydb.core.Flyway;
import reactor.core.publisher.Mono;

/** Brings a database to this release's schema. It blocks, and runs before the server listens. */
public final class Migrations {
  /** The number of the last file in {@code db/}. */
  public static final int LATEST = 1;

  private Migrations() {}

  /**
   * Loads Flyway only if there is something to do, since that takes a good part of a second.
   *
   * @param backUp given the version found, before a database that holds data is changed
   */
  public static void apply(
      Backend backend, Database database, java.util.function.IntConsumer backUp) {
    int found = version(database);
    if (found > LATEST) {
      throw new InvalidInputException(
          "the data was written by a newer release of ctouch-fleet (format %d; this one reads up to %d) and was left untouched; install that release"
              .formatted(found, LATEST));
    }
    if (found < LATEST) {
      if (found > 0) {
        backUp.accept(found);
      }
      Flyway.configure().dataSource(backend.jdbc()).locations("classpath:db").load().migrate();
    }
  }

  private static int version(Database database) {
    Mono<List<Integer>> applied =
        database.query(
            sql ->
                sql.list(
                    "SELECT \"version\" FROM \"flyway_schema_history\" WHERE \"success\" AND \"version\" IS NOT NULL",
                    row -> Integer.valueOf(row.text("version"))));
    return applied
        .onErrorReturn(io.r2dbc.spi.R2dbcBadGrammarException.class, List.of())
        .blockOptional()
        .orElseThrow()
        .stream()
        .max(Comparator.naturalOrder())
        .orElse(0);
  }
}
