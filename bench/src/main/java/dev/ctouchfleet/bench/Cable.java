package dev.ctouchfleet.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Thirty displays on one 9600-baud cable behind a gateway. */
final class Cable {
  private static final int DISPLAYS = 30;

  /** Five bytes out and six back, of ten bits each, and the display's own time. */
  private static final double EXCHANGE_MILLIS = 11 * 10 / 9.6 + DisplaysMain.LATENCY.toMillis();

  private Cable() {}

  static void run() throws Exception {
    try (Displays cable = new Displays("cable", DISPLAYS);
        Displays warmers = new Displays("on", 500);
        Product product = new Product(Product.NO_POLLS, cable, warmers)) {
      for (int round = 0; round < 100; round++) {
        product.setVolume("group:on");
      }
      Broadcast.Times times = new Broadcast.Times();
      for (int round = 0; round < 15; round++) {
        Product.requireConfirmed(
            times.add(cable, () -> product.setVolume("group:cable")), DISPLAYS);
      }
      double median = times.answered().median();
      Bench.row(
          "30 displays on one 9600-baud cable",
          "%.0f ms (%.2f×)".formatted(median, median / (DISPLAYS * EXCHANGE_MILLIS)),
          "≤ 1.10× (wire time + reply time)");
    }
    try (Displays cable = new Displays("cable", DISPLAYS);
        Product product = new Product("1s", cable)) {
      Random random = new Random(1);
      List<Long> overtakers = new ArrayList<>();
      Samples times = new Samples();
      for (int round = -30; round < 100; round++) {
        Thread.sleep(50 + random.nextInt(40));
        long before = cable.requests();
        long start = System.nanoTime();
        Product.requireConfirmed(product.setVolume("cable-" + random.nextInt(DISPLAYS)), 1);
        if (round >= 0) {
          times.add(start, System.nanoTime());
          overtakers.add(cable.numberOfLastSet() - before - 1);
        }
      }
      Bench.row(
          "A person's command on that cable, saturated with polls",
          "%.0f ms in all; next on the wire in %d of 100; at worst %d more left before it"
              .formatted(
                  times.median(),
                  Collections.frequency(overtakers, 0L),
                  Collections.max(overtakers)),
          "waits for at most the request in flight");
    }
  }
}
