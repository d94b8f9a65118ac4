package dev.ctouchfleet.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/**
 * Whether an overloaded server leaves a display its 500 ms to answer. It is judged from a capture,
 * because a simulator that reads one request late takes the next for early.
 */
final class Pace {
  private static final long PATIENCE_MICROS = 500_000;
  private static final int REQUEST_BYTES = 5;
  private static final int REPLY_BYTES = 6;
  private static final int ROUNDS = 20;

  /** One display's port. Replies come in order, and only on the connection that asked. */
  private static final class Port {
    private int client;
    private int nextSequence;
    private int owedBytes;
    private long askedAt;

    /** Tells {@code gaps} how long ago the request before it left, if that is unanswered. */
    void request(Capture.Segment segment, LongConsumer gaps) {
      if (segment.from() == client && segment.sequence() - nextSequence < 0) {
        return; // TCP sent it again.
      }
      for (int i = 0; i < segment.bytes() / REQUEST_BYTES; i++) {
        if (owedBytes > 0) {
          gaps.accept(segment.micros() - askedAt);
        }
        owedBytes = (segment.from() == client ? owedBytes : 0) + REPLY_BYTES;
        client = segment.from();
        askedAt = segment.micros();
      }
      nextSequence = segment.sequence() + segment.bytes();
    }

    void reply(Capture.Segment segment) {
      if (segment.to() == client) {
        owedBytes = Math.max(0, owedBytes - segment.bytes());
      }
    }
  }

  private Pace() {}

  static void run() throws Exception {
    requireKeenEye();
    try (Displays healthy = new Displays("on", 9_000);
        Displays dead = new Displays("standby", 1_000);
        Capture capture = new Capture()) {
      try (Product product = new Product("10s", healthy, dead)) {
        Random random = new Random(1);
        for (int round = 0; round < ROUNDS; round++) {
          CompletableFuture<?> job = CompletableFuture.supplyAsync(() -> product.setVolume("all"));
          Thread.sleep(random.nextInt(300));
          Duration stall = Duration.ofMillis(200 + random.nextInt(1_500));
          freeze(round % 2 == 0 ? healthy.processes() : List.of(product.service.process()), stall);
          job.join();
        }
      }
      Set<Integer> ports = new HashSet<>(healthy.ports());
      ports.addAll(dead.ports());
      List<Capture.Segment> segments = capture.finish();
      List<Long> gaps = gaps(segments, ports);
      Bench.row(
          "Requests that came too soon, with 10,000 displays and both sides stalling",
          "%d of %,d; %,d followed an unanswered one, the soonest after %d ms"
              .formatted(
                  tooSoon(gaps),
                  segments.stream().filter(segment -> ports.contains(segment.to())).count(),
                  gaps.size(),
                  Collections.min(gaps) / 1000),
          "0");
    }
  }

  /** The count must find a client that does not wait. */
  private static void requireKeenEye() throws Exception {
    try (Displays dead = new Displays("standby", 10);
        Floor hasty = new Floor(dead.ports());
        Capture capture = new Capture()) {
      hasty.send();
      Thread.sleep(400);
      hasty.send();
      long found = tooSoon(gaps(capture.finish(), Set.copyOf(dead.ports())));
      if (found != 10) {
        throw new IllegalStateException("the capture shows " + found + " of 10 hasty requests");
      }
    }
  }

  private static void freeze(List<Process> processes, Duration time) throws Exception {
    signal("-STOP", processes);
    try {
      Thread.sleep(time.toMillis());
    } finally {
      signal("-CONT", processes);
    }
  }

  private static void signal(String signal, List<Process> processes) throws Exception {
    for (Process process : processes) {
      new ProcessBuilder("sh", "-c", "kill " + signal + " " + process.pid()).start().waitFor();
    }
  }

  private static long tooSoon(List<Long> gaps) {
    return gaps.stream().filter(gap -> gap < PATIENCE_MICROS).count();
  }

  private static List<Long> gaps(List<Capture.Segment> segments, Set<Integer> displays) {
    Map<Integer, Port> ports = new HashMap<>();
    List<Long> gaps = new ArrayList<>();
    for (Capture.Segment segment : segments) {
      if (displays.contains(segment.to())) {
        ports.computeIfAbsent(segment.to(), port -> new Port()).request(segment, gaps::add);
      } else if (displays.contains(segment.from())) {
        ports.computeIfAbsent(segment.from(), port -> new Port()).reply(segment);
      }
    }
    return gaps;
  }
}
