package dev.ctouchfleet.server.schedule;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.server.job.DisplayResult;
import dev.ctouchfleet.server.job.Job;
import dev.ctouchfleet.server.job.JobHistory;
import dev.ctouchfleet.server.job.JobRequest;
import dev.ctouchfleet.server.job.Origin;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Steps that a schedule still owes a display: sets that did not get through, or a power-off that a
 * hold kept back. The decisions here are pure.
 */
record Debt(Watch from, String display, boolean held, List<Step> steps) {
  static final Step POWER_OFF = Step.set(Setting.POWER, Value.OFF);
  static final Step POWER_ON = Step.set(Setting.POWER, Value.ON);

  private static final int MOST_TRIES = 4;
  private static final Set<Outcome> SETTLED =
      EnumSet.of(Outcome.CONFIRMED, Outcome.REFUSED, Outcome.UNSUPPORTED, Outcome.SUPERSEDED);

  /** What a finished job leaves owing to one display. Key presses are never owed. */
  static Optional<Debt> after(
      Watch watch, Job job, DisplayResult result, Optional<Instant> holdEnds) {
    if (job.state() == Job.State.CANCELLED) {
      return Optional.empty();
    }
    List<Step> steps = job.request().steps();
    int power = Math.max(steps.lastIndexOf(POWER_OFF), steps.lastIndexOf(POWER_ON));
    if (power >= 0
        && steps.get(power).equals(POWER_OFF)
        && result.steps().get(power).hold() != null) {
      Instant release = holdEnds.orElse(requireNonNull(job.finishedAt()));
      return Optional.of(
          new Debt(
              new Watch(watch.job(), watch.schedule(), release, watch.catchUp(), 0),
              result.display(),
              true,
              List.of(POWER_OFF)));
    }
    if (!result.fault() || watch.tries() >= MOST_TRIES) {
      return Optional.empty();
    }
    List<Step> owed = new ArrayList<>();
    boolean failed = false;
    for (int i = 0; i < steps.size(); i++) {
      StepResult outcome = result.steps().get(i).result();
      boolean settled = SETTLED.contains(outcome.outcome());
      failed |= outcome.fault() && !settled;
      if (steps.get(i) instanceof Step.Change change && settled) {
        owed.removeIf(
            earlier -> earlier instanceof Step.Change old && old.setting() == change.setting());
      } else if (failed
          && (steps.get(i) instanceof Step.Change || steps.get(i) instanceof Step.Wait)) {
        owed.add(steps.get(i));
      }
    }
    return new Debt(watch, result.display(), false, owed).trimmed();
  }

  /**
   * What is left once newer jobs have had their say. A held-back power-off yields only to a newer
   * schedule's power-on: people use a display while it is on hold, and it must still go off.
   */
  Optional<Debt> less(List<JobHistory.Reach> later, Model model) {
    Set<Setting> changed = EnumSet.noneOf(Setting.class);
    for (JobHistory.Reach reach : later) {
      JobRequest request = reach.job().request();
      if (reach.job().id() > from.job()
          && reach.displays().contains(display)
          && (!held
              || (request.origin() == Origin.SCHEDULE && request.steps().contains(POWER_ON)))) {
        for (Step step : request.steps()) {
          if (step instanceof Step.Change change) {
            changed.add(change.setting());
          } else if (step instanceof Step.Press press) {
            model.settingChangedBy(press.key()).ifPresent(changed::add);
          }
        }
      }
    }
    return new Debt(
            from,
            display,
            held,
            steps.stream()
                .filter(
                    step ->
                        !(step instanceof Step.Change change && changed.contains(change.setting())))
                .toList())
        .trimmed();
  }

  /** The first retry comes at once, the others spread over the window. */
  Instant notBefore() {
    return from.due()
        .plus(
            from.catchUp()
                .multipliedBy((long) from.tries() * from.tries())
                .dividedBy((long) MOST_TRIES * MOST_TRIES));
  }

  /** Whether another try has a chance. Silence is no obstacle to Wake-on-LAN. */
  boolean isWorthTrying(Status status) {
    return held
        || (status != Status.UNREACHABLE && (status != Status.SILENT || steps.contains(POWER_ON)));
  }

  /** Waits after the last set are pointless; those before it keep a power-off from coming early. */
  private Optional<Debt> trimmed() {
    int end = steps.size();
    while (end > 0 && steps.get(end - 1) instanceof Step.Wait) {
      end--;
    }
    return end == 0
        ? Optional.empty()
        : Optional.of(new Debt(from, display, held, List.copyOf(steps.subList(0, end))));
  }
}
