package dev.ctouchfleet.server;

import dev.ctouchfleet.server.runtime.Environment;
import dev.ctouchfleet.server.site.Alone;
import dev.ctouchfleet.server.site.Coordinator;
import dev.ctouchfleet.server.site.SharedDatabase;
import dev.ctouchfleet.server.store.Backend;
import dev.ctouchfleet.server.store.DataDirectory;
import dev.ctouchfleet.server.store.Database;
import dev.ctouchfleet.server.store.H2Backend;
import dev.ctouchfleet.server.store.Migrations;
import dev.ctouchfleet.server.store.PostgresBackend;
import java.time.Duration;
import java.util.Optional;

/** The data directory, the database, and the way that nodes sharing it get on. It blocks. */
record Storage(DataDirectory directory, Database database, Coordinator coordinator)
    implements AutoCloseable {
  static Storage open(ServerSettings settings, Environment env) {
    String url = settings.get(ServerSettings.DATABASE);
    Optional<PostgresBackend> postgres =
        url.isEmpty() ? Optional.empty() : Optional.of(new PostgresBackend(url));
    DataDirectory directory = DataDirectory.claim(settings.get(ServerSettings.DATA));
    Backend backend = postgres.isPresent() ? postgres.get() : new H2Backend(directory.path());
    Database database = new Database(backend);
    Coordinator coordinator =
        postgres.isPresent()
            ? new SharedDatabase(postgres.get(), database, settings.get(ServerSettings.SITE), env)
            : new Alone(directory.path(), env);
    Storage storage = new Storage(directory, database, coordinator);
    try {
      Migrations.apply(backend, database, version -> {});
      return storage;
    } catch (RuntimeException e) {
      storage.close();
      throw e;
    }
  }

  @Override
  public void close() {
    try {
      database.close().onErrorComplete().block(Duration.ofSeconds(2));
    } finally {
      directory.close();
    }
  }
}
