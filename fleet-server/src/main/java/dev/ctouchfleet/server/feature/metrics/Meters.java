package dev.ctouchfleet.server.feature.metrics;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.server.feature.channel.ChannelStatus;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.Origin;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** Every metric. Labels come from enums alone, so the number of series never grows. */
final class Meters {
  private static final String PREFIX = "ctouch.fleet.";
  private static final int JOBS_REMEMBERED = 1_000;

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Timer replies =
      timer("reply", "From a request to its reply", 25, 50, 100, 200, 300, 500, 1_000);
  private final Timer lags =
      timer("schedule.lag", "How late runs started", 100, 1_000, 5_000, 60_000, 900_000);
  private final Counter timeouts =
      Counter.builder(PREFIX + "timeouts")
          .description("Requests that no display answered in time")
          .register(registry);

  /** With several nodes, the end of a job can be heard twice. */
  private final TreeSet<Long> counted = new TreeSet<>();

  private final MetricsFeature.Sources from;
  private volatile Map<Status, Long> displays = Map.of();

  Meters(MetricsFeature.Sources from) {
    this.from = from;
    for (Status status : Status.values()) {
      gauge(
          "displays",
          "Displays by status",
          () -> displays.getOrDefault(status, 0L),
          "status",
          status.toString());
    }
    gauge(
        "queued.steps",
        "Steps waiting for this node's displays",
        () ->
            from.fleet().ids().stream()
                .flatMap(id -> from.fleet().display(id).stream())
                .mapToInt(Display::queued)
                .sum());
    gauge("running.jobs", "Jobs that have not finished", () -> from.jobs().running().size());
    gauge("open.alerts", "Alerts that have not cleared", () -> from.alerts().open().size());
    gauge(
        "failing.channels",
        "Alert channels that reach nobody",
        () -> from.channels().inState(ChannelStatus.State.FAILING).size());
    gauge("driving", "1 if this node drives its site", () -> from.coordinator().drives() ? 1 : 0);
    gauge(
        "database.failing",
        "1 from a failure of the database until the next write succeeds",
        () -> from.database().failure().isPresent() ? 1 : 0);
    for (Origin origin : Origin.values()) {
      Stream.of(Outcome.values()).forEach(outcome -> results(origin, outcome));
    }
    new JvmMemoryMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  Mono<String> scrape() {
    Collection<DisplayEntry> all = Inventory.of(from.config().current()).all();
    return from.statuses()
        .readOrUnknown(all)
        .map(
            states -> {
              displays =
                  all.stream()
                      .collect(
                          Collectors.groupingBy(
                              display -> states.of(display).status(), Collectors.counting()));
              return registry.scrape();
            });
  }

  void answered(Duration replyTime) {
    replies.record(replyTime);
  }

  void timedOut() {
    timeouts.increment();
  }

  void started(Duration lag) {
    lags.record(lag);
  }

  synchronized void finished(Job job) {
    if (counted.add(job.id())) {
      job.counts()
          .forEach((outcome, count) -> results(job.request().origin(), outcome).increment(count));
    }
    if (counted.size() > JOBS_REMEMBERED) {
      counted.pollFirst();
    }
  }

  private Counter results(Origin origin, Outcome outcome) {
    return Counter.builder(PREFIX + "results")
        .description("Displays' outcomes in finished jobs")
        .tags("origin", Names.of(origin), "outcome", outcome.toString())
        .register(registry);
  }

  private void gauge(String name, String help, Supplier<Number> value, String... tags) {
    Gauge.builder(PREFIX + name, value).description(help).tags(tags).register(registry);
  }

  private Timer timer(String name, String help, long... bucketMillis) {
    return Timer.builder(PREFIX + name)
        .description(help)
        .serviceLevelObjectives(
            LongStream.of(bucketMillis).mapToObj(Duration::ofMillis).toArray(Duration[]::new))
        .register(registry);
  }
}
