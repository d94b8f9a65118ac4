package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobSource;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.Steps;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One site's share of one run of a schedule, or of what a hold or booking sends, with how far each
 * display has come. Immutable.
 *
 * @param job the run's first job; 0 unless it is a schedule's
 * @param late how long after its time that job began
 * @param holdEnd when the hold that asks for it was last known to end, since that may be lifted
 * @param runBy who ran the schedule outside its times
 * @param progress for each display, one for each step
 */
record TrackedRun(
    long id,
    long version,
    long job,
    Origin origin,
    String by,
    Instant due,
    Duration late,
    Instant holdEnd,
    @Nullable String runBy,
    List<Step> steps,
    Map<String, List<Progress>> progress) {
  JobSource source() {
    return new JobSource(origin, by, runBy != null, due);
  }

  Instant planned(int step) {
    return due.plus(Steps.waits(steps.subList(0, step)));
  }

  /** When a step is to be sent. A job that began late still sits out its waits. */
  Instant turnOf(int step, Progress sofar) {
    return planned(step).plus(sofar.isUnderWay() && sofar.job() == job ? late : Duration.ZERO);
  }

  OptionalLong firstJob() {
    return job == 0 ? OptionalLong.empty() : OptionalLong.of(job);
  }

  /** Whether a job is this run's first, or one of its automatic retries. */
  boolean owns(Job other) {
    return other.id() == job
        || (other.request().origin() == origin
            && other.request().by().equals(by)
            && other.request().retryOf().equals(firstJob()));
  }

  List<Progress> progressOf(String display) {
    return progress.getOrDefault(display, List.of());
  }

  Stream<Progress> all() {
    return progress.values().stream().flatMap(List::stream);
  }

  TrackedRun with(Instant end, Map<String, List<Progress>> next) {
    return new TrackedRun(id, version + 1, job, origin, by, due, late, end, runBy, steps, next);
  }
}
