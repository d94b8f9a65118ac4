package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.json.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** How a run stands across all its retries. Each display counts once, by the worst of its goals. */
record RunResult(Map<Goal.State, Integer> counts, List<Unmet> unmet) {
  /** A display that is not, or not yet, as the run wanted it. */
  record Unmet(DisplayEntry display, Goal.State state, String reason) {
    static Unmet of(Goal goal) {
      String why = goal.reason().isEmpty() ? "not confirmed so far" : goal.reason();
      return new Unmet(goal.display(), goal.state(), why);
    }

    ObjectNode toJson() {
      return Json.object()
          .put("display", display.id())
          .put("name", display.name())
          .put("state", Names.of(state))
          .put("reason", reason);
    }
  }

  static RunResult of(List<TrackedRun> shares, Goals goals) {
    Map<Goal.State, Integer> counts = new EnumMap<>(Goal.State.class);
    List<Unmet> unmet = new ArrayList<>();
    for (TrackedRun run : shares) {
      for (DisplayEntry display : Inventory.of(goals.config()).findAll(run.progress().keySet())) {
        Unmet worst =
            goals
                .ofRun(run, display, progress -> true)
                .max(Comparator.comparing(Goal::state))
                .map(Unmet::of)
                .orElse(new Unmet(display, Goal.State.FAILED, "its model takes none of the steps"));
        counts.merge(worst.state(), 1, Integer::sum);
        if (worst.state() != Goal.State.MET) {
          unmet.add(worst);
        }
      }
    }
    unmet.sort(
        Comparator.comparing(Unmet::state).reversed().thenComparing(one -> one.display().id()));
    return new RunResult(counts, unmet);
  }

  /** The worst come first, and only {@code most} of them. */
  ObjectNode toJson(int most) {
    ObjectNode json = Json.object();
    Stream.of(Goal.State.values())
        .forEach(state -> json.put(Names.of(state), counts.getOrDefault(state, 0)));
    return json.set(
        "unmet", Json.array(unmet.subList(0, Math.min(most, unmet.size())), Unmet::toJson));
  }
}
