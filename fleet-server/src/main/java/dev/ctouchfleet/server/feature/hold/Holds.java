package dev.ctouchfleet.server.feature.hold;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.StepRuling;
import dev.ctouchfleet.server.feature.job.Steps;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The holds and bookings of one configuration, by display. No state and no I/O. */
public final class Holds {
  /** How the reason begins for a step that a hold keeps back. */
  public static final String REASON = "on hold";

  /** How long the job of a hold or booking, or a retry of it by hand, may still send. */
  private static final Duration FRESH = Duration.ofMinutes(30);

  private final Configuration config;
  private final Map<String, List<HoldSource>> byDisplay;
  private final IdentityHashMap<HoldSource, List<HoldPeriod>> periods = new IdentityHashMap<>();

  private Holds(Configuration config) {
    this.config = config;
    List<HoldSource> sources = config.having(HoldSource.class);
    byDisplay = Inventory.of(config).coverage(sources);
    sources.forEach(source -> periods.put(source, source.periods(config)));
  }

  public static Holds of(Configuration config) {
    return config.derive(Holds.class, Holds::new);
  }

  public List<HoldSource> covering(String display) {
    return byDisplay.getOrDefault(display, List.of());
  }

  public List<HoldPeriod> periods(HoldSource source) {
    return periods.getOrDefault(source, List.of());
  }

  /** Those of every hold and booking. */
  public Stream<HoldPeriod> periods() {
    return periods.values().stream().flatMap(List::stream);
  }

  /** Past, present and to come. */
  public Stream<HoldPeriod> periods(String display) {
    return covering(display).stream().flatMap(source -> periods(source).stream());
  }

  /** What holds a display at a time; of several, the one that lasts longest. */
  public Optional<HoldPeriod> on(String display, Instant time) {
    return longest(periods(display).filter(period -> period.contains(time)));
  }

  /** The {@link StepCheck} of holds. Of a policy's steps they stop only a power-off. */
  public static StepRuling rule(
      Step step, DisplayEntry display, JobSource source, Configuration config, Instant now) {
    if (source.origin() == Origin.PERSON || step instanceof Step.Wait) {
      return StepRuling.allow(step);
    }
    boolean switchesOff = Steps.maySwitchOff(step, display.model());
    return longest(
            of(config)
                .periods(display.id())
                .filter(
                    period ->
                        period.contains(now)
                            && (switchesOff
                                || (!period.onlyPowerOff() && source.origin() != Origin.POLICY))))
        .<StepRuling>map(
            held ->
                new StepRuling.Skip(
                    REASON + (held.why().isEmpty() ? "" : ": " + held.why()),
                    held.origin() == Origin.HOLD ? held.by() : null))
        .orElse(StepRuling.allow(step));
  }

  /** The {@link StepCheck} of what holds and bookings send themselves. */
  static StepRuling ruleOnOwnSteps(
      Step step, DisplayEntry display, JobSource source, Configuration config, Instant now) {
    boolean stale =
        (source.origin() == Origin.HOLD || source.origin() == Origin.BOOKING)
            && now.isAfter(source.askedAt().plus(FRESH));
    return stale ? new StepRuling.Skip("its time has passed", null) : StepRuling.allow(step);
  }

  /** The period on whose word a display is to be switched, unless it has been removed. */
  public Optional<HoldPeriod> behind(JobSource source, String display) {
    return periods(display)
        .filter(period -> period.isOf(source) && period.contains(source.askedAt()))
        .findFirst();
  }

  /** Why a hold or booking no longer asks for a step. A hold that has been lifted still does. */
  public Optional<String> whyWithdrawn(Step step, String display, JobSource source) {
    boolean lifted =
        source.origin() == Origin.HOLD && config.find(Hold.class, source.by()).isEmpty();
    boolean asked =
        behind(source, display)
            .filter(
                period ->
                    step.equals(Step.POWER_OFF)
                        ? period.thenOff()
                        : period.wakes().contains(source.askedAt()))
            .isPresent();
    return lifted || asked
        ? Optional.empty()
        : Optional.of("the %s no longer asks for it".formatted(Names.of(source.origin())));
  }

  /** Whether a step is a power-off that has to wait for its booking's feed to work again. */
  public boolean awaitsFeed(Step step, String display, JobSource source) {
    return step.equals(Step.POWER_OFF)
        && behind(source, display).filter(HoldPeriod::inDoubt).isPresent();
  }

  /**
   * Whether a step is the power-off of a booking that still wants its display off after events, but
   * has lost the event that had begun, and has no other in its place.
   */
  public boolean lostItsEvent(Step step, String display, JobSource source, Instant now) {
    return source.origin() == Origin.BOOKING
        && step.equals(Step.POWER_OFF)
        && covering(display).stream()
            .anyMatch(
                one -> !(one instanceof Hold) && one.id().equals(source.by()) && one.thenOff())
        && periods(display)
            .noneMatch(
                period ->
                    period.isOf(source)
                        && period.thenOff()
                        && (period.contains(source.askedAt()) || period.contains(now)));
  }

  private static Optional<HoldPeriod> longest(Stream<HoldPeriod> some) {
    return some.max(Comparator.comparing(HoldPeriod::until));
  }
}
