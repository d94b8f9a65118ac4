package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.goal.CorrectionBackoff.Knob;
import dev.ctouchfleet.server.feature.hold.HoldPeriod;
import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.Jobs;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.StepEvent;
import dev.ctouchfleet.server.feature.policy.Policies;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.status.DisplayStates;
import dev.ctouchfleet.server.feature.status.DrivenDisplays;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The part of a pass that sees to policies. Every correction is a job, so that it is on record. */
final class PolicyCorrector {
  /** A display that cannot be read may have been restarted, and have forgotten its key lock. */
  private static final Duration RENEWAL = Duration.ofMinutes(15);

  private static final Duration CALM = Duration.ofMinutes(1);

  private final DrivenDisplays driven;
  private final DisplayStates statuses;
  private final Jobs jobs;
  private final Environment env;
  private final CorrectionBackoff backoff = new CorrectionBackoff();
  private Instant calmUntil = Instant.MIN;

  PolicyCorrector(StatusFeature status, Jobs jobs, Environment env) {
    this.driven = status.driven();
    this.statuses = status.statuses().firstHand();
    this.jobs = jobs;
    this.env = env;
  }

  /** For each policy that will not hold, this node's displays on which it does not. */
  Map<String, Set<String>> failing() {
    return backoff.failing();
  }

  /** Unless {@code stirred}, it looks only when time alone may have changed something. */
  void correct(Goals goals, boolean stirred) {
    if (!stirred && goals.now().isBefore(calmUntil) && goals.now().plus(CALM).isAfter(calmUntil)) {
      return;
    }
    calmUntil = nextEdge(goals);
    Policies policies = Policies.of(goals.config());
    Map<Policy, List<DisplayEntry>> due = new LinkedHashMap<>();
    Set<Knob> broken = new HashSet<>();
    for (DisplayEntry display : policies.covered()) {
      for (Setting setting : policies.settings(display.id())) {
        Knob knob = new Knob(display.id(), setting);
        Policy policy = brokenPolicy(goals, display, knob).orElse(null);
        if (policy != null && broken.add(knob) && backoff.begin(knob, policy, goals.now())) {
          due.computeIfAbsent(policy, same -> new ArrayList<>()).add(display);
        }
      }
    }
    backoff.settle(goals.config().all(Policy.class), broken, RENEWAL, goals.now());
    calmUntil = broken.isEmpty() ? calmUntil : goals.now();
    due.forEach(this::submit);
  }

  /** Whether it was the end of a correction. */
  boolean hear(StepEvent event) {
    if (event instanceof StepEvent.Ended ended
        && ended.job().request().steps().get(0) instanceof Step.Set change) {
      Knob knob = new Knob(ended.display(), change.setting());
      if (ended.tried()) {
        backoff.end(knob, !ended.result().fault(), env.now());
      } else {
        backoff.putOff(knob, env.now());
      }
      return true;
    }
    return false;
  }

  private Optional<Policy> brokenPolicy(Goals goals, DisplayEntry display, Knob knob) {
    DisplayState state = driven.state(display.id()).orElse(null);
    if (state == null) {
      return Optional.empty();
    }
    boolean renew = !backoff.begunWithin(knob, RENEWAL, goals.now());
    return goals
        .ofPolicy(knob.setting(), display, state)
        .flatMap(
            goal ->
                goals
                    .policyBehind(goal)
                    .filter(policy -> Evidence.callsForCorrection(goal, policy, state, renew)))
        .or(
            () ->
                knob.setting() == Setting.POWER ? exceededLimit(goals, display) : Optional.empty());
  }

  private Optional<Policy> exceededLimit(Goals goals, DisplayEntry display) {
    return statuses
        .onSince(display)
        .flatMap(since -> goals.ofLimit(display, since))
        .filter(goal -> isDueOrNoted(goal, goals.now()))
        .flatMap(goals::policyBehind);
  }

  private boolean isDueOrNoted(Goal goal, Instant now) {
    calmUntil =
        goal.from().isAfter(now) && goal.from().isBefore(calmUntil) ? goal.from() : calmUntil;
    return goal.isDue(now);
  }

  private static Instant nextEdge(Goals goals) {
    Configuration config = goals.config();
    Instant horizon = goals.now().plus(CALM);
    return Stream.concat(
            Holds.of(config).periods().map(HoldPeriod::until),
            config.all(Policy.class).stream().flatMap(policy -> policy.edges(goals.now(), horizon)))
        .filter(goals.now()::isBefore)
        .reduce(horizon, BinaryOperator.minBy(Comparator.naturalOrder()));
  }

  private void submit(Policy policy, List<DisplayEntry> displays) {
    List<String> ids = displays.stream().map(DisplayEntry::id).toList();
    Target target = Target.ofDisplays(ids);
    jobs.submit(
            new JobRequest(Origin.POLICY, policy.id(), target, List.of(policy.correction())),
            displays)
        .subscribe(
            null,
            error -> ids.forEach(id -> backoff.putOff(new Knob(id, policy.setting()), env.now())));
  }
}
