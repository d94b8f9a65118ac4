package dev.ctouchfleet.server.store;

import io.r2dbc.spi.ConnectionFactory;
import javax.sql.DataSource;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** What differs between the databases. The SQL does not. */
public interface Backend {
  ConnectionFactory connections();

  /** For migrations, which know only JDBC. */
  DataSource jdbc();

  /** Where statements are subscribed. */
  Scheduler threads();

  /** Forces what has been committed onto the disk. */
  Mono<Void> sync(Sql sql);

  /** A failure of the database in words for the operator, without secrets. */
  String explain(Throwable error);

  void close();
}
