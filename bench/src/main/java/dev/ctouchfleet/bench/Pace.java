package dev.ctouchfleet.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * Whether an overloaded server leaves a display its 500 ms to answer. It is judged from a capture,
 * because a simulator that reads one request late takes the next for early.
 */
final class Pace {
  private static final long PATIENCE_MICROS = 500_000;
  private static final int REQUEST_BYTES = 5;
  private static final int REPLY_BYTES = 6;
  private static final int ROUNDS = 20;

  /** A request, and how long before it the one left that is still unanswered. */
  private record Gap(Capture.Segment request, long micros) {}

  /** One display's port. Replies come in order, and only on the connection that asked. */
  private static final class Port {
    private int client;
    private int nextSequence;
    private int owedBytes;
    private long askedAt;

    void request(Capture.Segment segment, List<Gap> gaps) {
      if (segment.bytes() == 0) {
        client = 0; // The kernel may give a new connection the port of the one before.
        return;
      }
      if (segment.from() == client && segment.sequence() - nextSequence < 0) {
        return; // TCP sent it again.
      }
      for (int i = 0; i < segment.bytes() / REQUEST_BYTES; i++) {
        if (owedBytes > 0) {
          gaps.add(new Gap(segment, segment.micros() - askedAt));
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
      List<Gap> gaps = gaps(segments, ports);
      tooSoon(gaps).stream().limit(10).forEach(gap -> explain(gap.request(), segments));
      Bench.row(
          "Requests that came too soon, with 10,000 displays and both sides stalling",
          "%d of %,d; %,d followed an unanswered one, the soonest after %d ms"
              .formatted(
                  tooSoon(gaps).size(),
                  segments.stream()
                      .filter(segment -> segment.bytes() > 0 && ports.contains(segment.to()))
                      .count(),
                  gaps.size(),
                  gaps.stream().mapToLong(Gap::micros).min().orElseThrow() / 1000),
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
      long found = tooSoon(gaps(capture.finish(), Set.copyOf(dead.ports()))).size();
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

  private static List<Gap> tooSoon(List<Gap> gaps) {
    return gaps.stream().filter(gap -> gap.micros() < PATIENCE_MICROS).toList();
  }

  /** Prints what passed its port in the ten seconds before a request. */
  private static void explain(Capture.Segment early, List<Capture.Segment> segments) {
    System.err.println(
        segments.stream()
            .filter(one -> one.to() == early.to() || one.from() == early.to())
            .filter(
                one -> one.micros() <= early.micros() && one.micros() > early.micros() - 10_000_000)
            .map(
                one ->
                    "%d ms: %d>%d, %d bytes"
                        .formatted(
                            (one.micros() - early.micros()) / 1000,
                            one.from(),
                            one.to(),
                            one.bytes()))
            .collect(Collectors.joining("; ", "Too soon: ", "")));
  }

  private static List<Gap> gaps(List<Capture.Segment> segments, Set<Integer> displays) {
    Map<Integer, Port> ports = new HashMap<>();
    List<Gap> gaps = new ArrayList<>();
    for (Capture.Segment segment : segments) {
      if (displays.contains(segment.to())) {
        ports.computeIfAbsent(segment.to(), port -> new Port()).request(segment, gaps);
      } else if (displays.contains(segment.from())) {
        ports.computeIfAbsent(segment.from(), port -> new Port()).reply(segment);
      }
    }
    return gaps;
  }
}
