package dev.ctouchfleet.server.feature.policy;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.config.ConfigRule;
import dev.ctouchfleet.server.platform.config.ProposedEdit;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.json.Words;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Two policies may not demand of one display, at one time, what cannot both be. */
final class ContradictionRule implements ConfigRule {
  @Override
  public List<String> check(ProposedEdit proposal) {
    if (!proposal.touches(Policy.class) && !proposal.touches(DisplayEntry.class)) {
      return List.of();
    }
    Inventory inventory = Inventory.of(proposal.after());
    List<Policy> policies = proposal.after().all(Policy.class);
    for (int i = 0; i < policies.size(); i++) {
      for (Policy other : policies.subList(0, i)) {
        refuseIfAtOdds(policies.get(i), other, inventory, proposal.now());
      }
    }
    return proposal.saved(Policy.class).stream()
        .flatMap(policy -> unenforceable(policy, inventory))
        .toList();
  }

  private static void refuseIfAtOdds(Policy one, Policy other, Inventory inventory, Instant now) {
    boolean atOdds =
        one.setting() == other.setting()
            && !one.isLimit()
            && !other.isLimit()
            && (defies(one, other) || defies(other, one));
    if (atOdds && (opensWithin(one, other, now) || opensWithin(other, one, now))) {
      Set<DisplayEntry> first = new HashSet<>(inventory.select(one.target()));
      List<String> both =
          inventory.select(other.target()).stream()
              .filter(first::contains)
              .map(DisplayEntry::id)
              .toList();
      if (!both.isEmpty()) {
        throw new Problem(
            409,
            "%s, but %s, and both apply to %s; change a target or a time window"
                .formatted(one.demand(), other.demand(), Words.some(both, 3)));
      }
    }
  }

  private static boolean defies(Policy requirement, Policy other) {
    return !requirement.isCap() && !other.allows(requirement.value());
  }

  /**
   * Two spans overlap if one starts inside the other. A year covers zones that change on other
   * days.
   */
  private static boolean opensWithin(Policy one, Policy other, Instant now) {
    if (one.during().isEmpty()) {
      return true;
    }
    LocalDate today = LocalDate.ofInstant(now, one.zone());
    return today
        .datesUntil(today.plusDays(one.zone().equals(other.zone()) ? 14 : 366))
        .flatMap(
            day ->
                one.during().stream()
                    .filter(window -> window.days().contains(day.getDayOfWeek()))
                    .map(window -> day.atTime(window.from())))
        .anyMatch(opening -> other.appliesAt(opening.atZone(one.zone()).toInstant()));
  }

  private static Stream<String> unenforceable(Policy policy, Inventory inventory) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    for (DisplayEntry display : inventory.select(policy.target())) {
      whyUnenforceable(policy, display)
          .ifPresent(
              why -> byReason.computeIfAbsent(why, first -> new ArrayList<>()).add(display.id()));
    }
    return byReason.entrySet().stream()
        .map(
            some ->
                "%s cannot be enforced on %s, %s"
                    .formatted(policy.label(), Words.some(some.getValue(), 5), some.getKey()));
  }

  private static Optional<String> whyUnenforceable(Policy policy, DisplayEntry display) {
    if (display.model().whyUnsupported(policy.correction()).isPresent()
        || (policy.isLimit() && !display.model().reads(Setting.POWER))) {
      return Optional.of(
          policy.isLimit() ? "whose model cannot say whether it is on" : "whose model lacks it");
    }
    boolean awaitsReading =
        !policy.isCap()
            && !policy.correction().equals(Step.POWER_ON)
            && display.model().reads(policy.setting());
    return awaitsReading && display.isMute()
        ? Optional.of("since set ID 0 on a cable gets no answers")
        : Optional.empty();
  }
}
