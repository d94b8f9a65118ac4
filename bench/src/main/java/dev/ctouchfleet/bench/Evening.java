package dev.ctouchfleet.bench;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** What a school sees: the first power-off of a server that has done nothing but poll. */
final class Evening {
  private static final int DISPLAYS = 500;
  private static final int ROUNDS = 9;
  private static final Duration POLLING = Duration.ofSeconds(30);

  private Evening() {}

  static void run() throws Exception {
    Samples evenings = new Samples();
    Samples floors = new Samples();
    try (Displays displays = new Displays("on", DISPLAYS)) {
      // Real displays have no compiler to wait for.
      evening(displays, Duration.ofSeconds(5), new Samples());
      long peak = 0;
      for (int round = 0; round < ROUNDS; round++) {
        floors.addMedianOf(floor(displays));
        peak = Math.max(peak, evening(displays, POLLING, evenings));
      }
      Bench.row(
          "500 displays: a schedule's first power-off, from its time until the last has answered",
          "%s; floor %.0f ms; at most %d MB"
              .formatted(evenings.against(floors), floors.median(), peak),
          "≤ 2× floor");
    }
  }

  /** Gives the server's peak memory. */
  private static long evening(Displays displays, Duration polling, Samples times) throws Exception {
    try (Product product = new Product("10s", displays)) {
      Instant due = Instant.now().plus(polling).truncatedTo(ChronoUnit.SECONDS);
      product.scheduleOff(due);
      long dueAt = System.nanoTime() + Duration.between(Instant.now(), due).toNanos();
      Thread.sleep(Duration.between(Instant.now(), due).toMillis() + 2_000);
      if (displays.switchedOn() > 0) {
        throw new IllegalStateException(displays.switchedOn() + " displays are still on");
      }
      times.add(dueAt, displays.lastReplyAt());
      return product.service.peakMegabytes();
    } finally {
      displays.switchOn();
    }
  }

  private static Samples floor(Displays displays) throws Exception {
    try (Floor floor = new Floor(displays.ports())) {
      for (int round = 0; round < 40; round++) {
        floor.broadcast();
      }
      Broadcast.Times times = new Broadcast.Times();
      for (int round = 0; round < 11; round++) {
        times.add(displays, floor::broadcast);
      }
      return times.answered();
    }
  }
}
