package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.hold.Hold;
import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.Targeted;
import dev.ctouchfleet.server.feature.job.Steps;
import dev.ctouchfleet.server.feature.policy.Policies;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.schedule.Schedules;
import dev.ctouchfleet.server.platform.config.ConfigRule;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.ProposedEdit;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells whoever saves a schedule, policy or hold where it will not do what they may expect. */
record SavingWarnings(ZoneId zone) implements ConfigRule {
  /** For a hold on more displays, it is taken that one of them has something to keep back. */
  private static final int SAMPLE = 200;

  @Override
  public List<String> check(ProposedEdit edit) {
    if (edit.saved(Targeted.class).isEmpty()) {
      return List.of();
    }
    Goals after = new Goals(edit.after(), edit.now(), zone);
    return Stream.of(
            newlyKeptBack(edit, after),
            edit.saved(Hold.class).stream().flatMap(hold -> ofHold(hold, after).stream()),
            edit.saved(Policy.class).stream()
                .flatMap(policy -> notPutBack(policy, edit.after()).stream()))
        .flatMap(some -> some)
        .toList();
  }

  private Stream<String> newlyKeptBack(ProposedEdit edit, Goals after) {
    Set<String> saved =
        edit.saved(Schedule.class).stream().map(Schedule::id).collect(Collectors.toSet());
    Set<String> touched =
        edit.saved(Targeted.class).stream()
            .filter(document -> !(document instanceof Schedule))
            .flatMap(document -> Inventory.of(edit.after()).select(document.target()).stream())
            .map(DisplayEntry::id)
            .collect(Collectors.toSet());
    Predicate<DisplayEntry> scope = display -> touched.contains(display.id());
    List<Schedule> others =
        edit.after().all(Schedule.class).stream()
            .filter(schedule -> !touched.isEmpty() && !saved.contains(schedule.id()))
            .toList();
    Set<String> known =
        others.stream()
            .flatMap(new Agenda(new Goals(edit.before(), edit.now(), zone), scope)::keptBack)
            .collect(Collectors.toSet());
    return Stream.concat(
        edit.saved(Schedule.class).stream().flatMap(new Agenda(after)::keptBack),
        others.stream()
            .flatMap(new Agenda(after, scope)::keptBack)
            .filter(warning -> !known.contains(warning)));
  }

  private Optional<String> ofHold(Hold hold, Goals goals) {
    List<DisplayEntry> displays = Inventory.of(goals.config()).select(hold.target());
    Instant from = Collections.max(List.of(goals.now(), hold.period().from()));
    if (displays.size() > SAMPLE
        || displays.stream().anyMatch(display -> keepsSomethingBack(hold, from, display, goals))) {
      return Optional.empty();
    }
    Goals atEnd = goals.at(hold.until());
    Optional<Switching> next =
        displays.stream()
            .map(
                one ->
                    new DisplayPlan(atEnd, one, DisplayState.UNKNOWN, Optional.empty(), List.of()))
            .flatMap(plan -> plan.next(Step.POWER_OFF).stream())
            .min(Comparator.comparing(Switching::at));
    if (hold.thenOff()) {
      return next.filter(off -> off.isBeforeMorningAfter(hold.until()))
          .map(
              off ->
                  "%s switches its displays off at %s, before their usual power-off at %s"
                      .formatted(
                          hold.label(),
                          Times.onTheClock(hold.until(), off.zone()),
                          off.onTheClock()));
    }
    String outlook =
        next.map(off -> "the next power-off is at " + off.onTheClock())
            .orElse("no power-off is to come");
    return Optional.of(
        "%s changes nothing: no schedule or policy acts on its displays before it ends, and %s"
            .formatted(hold.label(), outlook));
  }

  /** A run that began before the hold may still be trying. */
  private static boolean keepsSomethingBack(
      Hold hold, Instant from, DisplayEntry display, Goals goals) {
    Configuration config = goals.config();
    Predicate<Schedule> runs =
        schedule -> {
          Instant earliest = from.minus(schedule.grace()).minus(Steps.waits(schedule.steps()));
          return schedule.runs(earliest, config).limit(1).anyMatch(hold.until()::isAfter);
        };
    Predicate<Policy> applies =
        policy ->
            policy.appliesAt(from)
                || goals.edges(display, from, hold.until()).anyMatch(policy::appliesAt);
    return Schedules.of(config).covering(display.id()).stream().anyMatch(runs)
        || Holds.of(config)
            .periods(display.id())
            .anyMatch(other -> !other.equals(hold.period()) && other.overlaps(from, hold.until()))
        || Policies.of(config).covering(display.id()).stream()
            .filter(policy -> policy.correction().equals(Step.POWER_OFF))
            .anyMatch(applies);
  }

  private static Optional<String> notPutBack(Policy policy, Configuration config) {
    if (policy.isCap() || policy.setting() == Setting.POWER || policy.during().isEmpty()) {
      return Optional.empty();
    }
    Predicate<Step> putsBack =
        step ->
            step instanceof Step.Set change
                && change.setting() == policy.setting()
                && !change.equals(policy.correction());
    boolean left =
        Inventory.of(config).select(policy.target()).stream()
            .anyMatch(display -> askedOf(display, config).noneMatch(putsBack));
    return left
        ? Optional.of(
            "nothing is put back when the window of %s closes, so %s stays %s; add a schedule or policy that sets it back"
                .formatted(policy.label(), policy.setting(), policy.value()))
        : Optional.empty();
  }

  /** Every step that a display's requirements and schedules can send. */
  private static Stream<Step> askedOf(DisplayEntry display, Configuration config) {
    return Stream.concat(
        Policies.of(config).covering(display.id()).stream()
            .filter(policy -> !policy.isCap())
            .map(Policy::correction),
        Schedules.of(config).covering(display.id()).stream()
            .filter(schedule -> !schedule.paused())
            .flatMap(schedule -> schedule.steps().stream()));
  }
}
