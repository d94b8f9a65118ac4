package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.server.feature.job.StepEvent;
import java.util.ArrayList;
import java.util.List;

/** The events of jobs that no pass of the reconciler has dealt with yet, oldest first. */
final class StepInbox {
  /** Beyond this, a step's result is found with its job's. */
  private static final int MOST = 200_000;

  private final List<StepEvent> events = new ArrayList<>();

  /**
   * Whether it was kept. A wish that concerns no run is kept all the same behind other events,
   * which may be of a run that has not been read yet.
   */
  synchronized boolean offer(StepEvent event, boolean concernsRun) {
    boolean matters = concernsRun || (event instanceof StepEvent.Asked && !events.isEmpty());
    return matters && events.size() < MOST && events.add(event);
  }

  synchronized List<StepEvent> unheard() {
    return List.copyOf(events);
  }

  synchronized void forget(int oldest) {
    events.subList(0, oldest).clear();
  }
}
