package dev.ctouchfleet.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;

/** One volume to every display, each on a port of its own. */
final class Broadcast {
  private static final int WARM_UP = 40;
  private static final int ROUNDS = 41;

  /** Until the last display has answered, and until the caller has all the results. */
  record Times(Samples answered, Samples returned) {
    Times() {
      this(new Samples(), new Samples());
    }

    <T> T add(Displays displays, Callable<T> broadcast) throws Exception {

      Thread.sleep(150);
      long start = System.nanoTime();
      T result = broadcast.call();
      returned.add(start, System.nanoTime());
      answered.add(start, displays.lastReplyAt());

      return result;
    }
  }

  private interface Round {
    void run(Times into) throws Exception;
  }

  private Broadcast() {}

  static void compare(int count, int memoryTarget) throws Exception {
    try (Displays displays = new Displays("on", count);
        Product product = new Product(Product.NO_POLLS, displays);
        Service peer = startPeer();
        Floor floor = new Floor(displays.ports())) {
      String order = "{\"volume\":12,\"ports\":" + displays.ports() + "}";
      List<Round> contestants =
          List.of(
              into -> into.add(displays, floor::broadcast),
              into ->
                  Product.requireConfirmed(
                      into.add(displays, () -> product.setVolume("all")), count),
              into -> into.add(displays, () -> peer.call("/broadcast", order)));
      takeTurns(contestants, WARM_UP);
      List<Times> times = takeTurns(contestants, ROUNDS);
      Samples least = times.get(0).answered();
      String size = "%,d displays".formatted(count);
      Bench.row(
          size + ": the last one has answered",
          "%s; floor %.0f ms".formatted(times.get(1).answered().against(least), least.median()),
          "≤ 1.15× floor");
      Bench.row(
          size + ": the same, against the peer",
          "%s; peer %.0f ms"
              .formatted(
                  times.get(1).answered().ratioTo(times.get(2).answered()),
                  times.get(2).answered().median()),
          "< 1×");
      Bench.row(
          size + ": the same, 90th percentile",
          "%.0f ms; floor %.0f ms; peer %.0f ms"
              .formatted(
                  times.get(1).answered().percentile(90),
                  least.percentile(90),
                  times.get(2).answered().percentile(90)),
          "");
      Bench.row(
          size + ": job stored, all results returned",
          times.get(1).returned().against(least),
          "≤ 1.6× floor");
      Bench.row(
          size + ": peak resident memory",
          "%d MB; peer %d MB".formatted(product.service.peakMegabytes(), peer.peakMegabytes()),
          "≤ " + memoryTarget + " MB");
      cold(displays, product, size, count == 500 ? "≤ 2.5 s" : "");
    }
  }

  static void growth() throws Exception {
    for (int count : List.of(500, 2_000, 5_000, 10_000)) {
      try (Displays displays = new Displays("on", count);
          Product product = new Product(Product.NO_POLLS, displays)) {
        for (int round = 0; round < WARM_UP; round++) {
          product.setVolume("all");
        }
        Times times = rounds(displays, product, count, 15);
        Bench.row(
            "Growth: %,d displays".formatted(count),
            "answered %.0f ms; returned %.0f ms; %d MB; imported in %.1f s"
                .formatted(
                    times.answered().median(),
                    times.returned().median(),
                    product.service.peakMegabytes(),
                    product.importing.median() / 1000),
            "");
      }
    }
  }

  /** The dead accept connections and never answer, which costs more than refusing them. */
  static void withDead() throws Exception {
    try (Displays healthy = new Displays("on", 450);
        Displays dead = new Displays("standby", 50);
        Product product = new Product(Product.NO_POLLS, healthy, dead)) {
      String onlyHealthy = "group:on";
      for (int round = 0; round < 2 * WARM_UP; round++) {
        product.setVolume(onlyHealthy);
      }
      Times usual = new Times();
      Times hindered = new Times();
      for (int round = 0; round < 15; round++) {
        Product.requireConfirmed(usual.add(healthy, () -> product.setVolume(onlyHealthy)), 450);
        Product.requireConfirmed(hindered.add(healthy, () -> product.setVolume("all")), 450);
      }
      Bench.row(
          "A tenth of 500 dead: the last healthy one has answered",
          hindered.answered().against(usual.answered()),
          "≤ 1.2× their usual time");
    }
  }

  /** In an order that changes, so that none always follows the same one. */
  private static List<Times> takeTurns(List<Round> contestants, int rounds) throws Exception {
    List<Times> times = contestants.stream().map(each -> new Times()).toList();
    for (int round = 0; round < rounds; round++) {
      for (int turn = 0; turn < contestants.size(); turn++) {
        int next = (round + turn) % contestants.size();
        contestants.get(next).run(times.get(next));
      }
    }
    return times;
  }

  private static void cold(Displays displays, Product product, String size, String startTarget)
      throws Exception {
    Samples starts = new Samples();
    Times first = new Times();
    for (int round = 0; round < 3; round++) {
      product.service.restart(starts);
      product.awaitFirstPolls();
      Product.requireConfirmed(
          first.add(displays, () -> product.setVolume("all")), displays.ports().size());
    }
    Bench.row(size + ": start to serving", "%.1f s".formatted(starts.median() / 1000), startTarget);
    Bench.row(
        size + ": first broadcast after a start",
        "answered %.0f ms; returned %.0f ms"
            .formatted(first.answered().median(), first.returned().median()),
        "");
  }

  private static Times rounds(Displays displays, Product product, int count, int rounds)
      throws Exception {
    Times times = new Times();
    for (int round = 0; round < rounds; round++) {
      Product.requireConfirmed(times.add(displays, () -> product.setVolume("all")), count);
    }
    return times;
  }

  private static Service startPeer() throws IOException, InterruptedException {
    String home = Path.of("bench/target/peer").toAbsolutePath().toString();
    return new Service(
        port ->
            List.of(
                "node",
                home + "/node_modules/node-red/red.js",
                "--no-telemetry",
                "--userDir",
                home,
                "--settings",
                home + "/settings.json",
                "--port",
                Integer.toString(port)));
  }
}
