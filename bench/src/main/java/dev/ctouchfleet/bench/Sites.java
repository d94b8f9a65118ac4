package dev.ctouchfleet.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How a node's work grows with the number of sites. Every request goes to the leading node, so the
 * last one is a node that nobody asks or watches.
 */
final class Sites {
  private static final int REST_SECONDS = 10;
  private static final int RUNS = 2;

  /** Each run or edit gets this long, so that rest can be subtracted, and nodes store and read. */
  private static final int PAUSE_MILLIS = 3_000;

  private interface Work {
    void round(int number) throws InterruptedException;
  }

  /** What has been used: by the last node, by the leader and by all. */
  private record Use(
      double seconds,
      double statements,
      double rows,
      double cpuMillis,
      double leaderRows,
      double walBytes) {
    Use minus(Use other, double times) {
      return new Use(
          seconds - times * other.seconds,
          statements - times * other.statements,
          rows - times * other.rows,
          cpuMillis - times * other.cpuMillis,
          leaderRows - times * other.leaderRows,
          walBytes - times * other.walBytes);
    }
  }

  private final Map<String, List<String>> table = new LinkedHashMap<>();

  private Sites() {}

  static void run() throws Exception {
    Sites sites = new Sites();
    for (int count : List.of(2, 4, 8)) {
      try (Displays displays = new Displays("on", count * Cluster.PER_SITE);
          Cluster cluster = new Cluster(count, displays)) {
        sites.measure(cluster);
      }
    }
    sites.table.forEach(
        (work, figures) -> Bench.row("2, 4 and 8 sites: " + work, String.join("; ", figures), ""));
  }

  private void measure(Cluster cluster) throws Exception {
    for (int i = 0; i < 2; i++) {
      cluster.saveSchedule("all", 10 + i);
      cluster.saveSchedule("site:site0", 20 + i);
      cluster.runSchedule(10 + i);
      Thread.sleep(PAUSE_MILLIS);
    }
    Use rest = during(cluster, REST_SECONDS, second -> Thread.sleep(1_000));
    note("at rest, a node's statements a second", "%.1f", rest.statements() / rest.seconds());
    note("at rest, a node's share of a core", "%.1f%%", rest.cpuMillis() / rest.seconds() / 10);

    Use all = beyond(rest, cluster, round -> cluster.runSchedule(10 + round % 2));
    note("a run on every site, a node's statements", "%,.0f", all.statements() / RUNS);
    note("the same, its rows read or written", "%,.0f", all.rows() / RUNS);
    note("the same, its processor time", "%,.0f ms", all.cpuMillis() / RUNS);
    note("the same, the leader's rows", "%,.0f", all.leaderRows() / RUNS);
    note("the same, the whole write-ahead log", "%,.0f kB", all.walBytes() / RUNS / 1_000);

    Use other = beyond(rest, cluster, round -> cluster.runSchedule(20 + round % 2));
    note("a run on one other site, a node's rows", "%,.0f", other.rows() / RUNS);

    Use edits = beyond(rest, cluster, round -> cluster.saveSchedule("all", 30 + round));
    note("an edit, a node's rows", "%,.0f", edits.rows() / RUNS);

    note("a node's live heap", "%.1f MB", Cluster.liveMegabytes(last(cluster)));
    note("the leader's live heap", "%.1f MB", Cluster.liveMegabytes(cluster.leader()));
    note("displays that did not confirm at once", "%.0f", cluster.unconfirmed());
    note("connections", "%.0f", (double) cluster.postgres.connections());
  }

  /** What some work uses, less what resting for as long would. */
  private static Use beyond(Use rest, Cluster cluster, Work work) throws InterruptedException {
    Use use =
        during(
            cluster,
            RUNS,
            round -> {
              work.round(round);
              Thread.sleep(PAUSE_MILLIS);
            });
    return use.minus(rest, use.seconds() / rest.seconds());
  }

  private static Use during(Cluster cluster, int rounds, Work work) throws InterruptedException {
    Use before = used(cluster);
    for (int round = 0; round < rounds; round++) {
      work.round(round);
    }
    return used(cluster).minus(before, 1);
  }

  private static Use used(Cluster cluster) {
    Postgres postgres = cluster.postgres;
    String user = "site" + (cluster.nodes.size() - 1);
    return new Use(
        System.nanoTime() / 1e9,
        postgres.sum("calls", user),
        postgres.sum("rows", user),
        last(cluster).cpuTime().toMillis(),
        postgres.sum("rows", "site0"),
        postgres.sum("wal_bytes", "site%"));
  }

  private static Service last(Cluster cluster) {
    return cluster.nodes.get(cluster.nodes.size() - 1);
  }

  private void note(String work, String format, double figure) {
    table.computeIfAbsent(work, key -> new ArrayList<>()).add(format.formatted(figure));
  }
}
