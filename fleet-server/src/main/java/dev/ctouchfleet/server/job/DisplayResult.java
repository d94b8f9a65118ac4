package dev.ctouchfleet.server.job;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.server.json.Json;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What became of a job on one display. */
public record DisplayResult(
    String display,
    Outcome outcome,
    @Nullable String reason,
    boolean fault,
    List<StepReport> steps) {

  /** A step's result, and the hold that kept it back, if one did. */
  public record StepReport(StepResult result, @Nullable String hold) {
    static StepReport of(StepResult result) {
      return new StepReport(result, null);
    }

    ObjectNode toJson() {
      ObjectNode json = Json.object().put("outcome", result.outcome().toString());
      if (result.value() != null) {
        json.set("value", Json.value(result.value()));
      }
      Json.putIfPresent(json, "reason", result.reason());
      Json.putIfPresent(json, "hold", hold);
      return result.fault() ? json.put("fault", true) : json;
    }

    static StepReport read(JsonNode json) {
      return new StepReport(
          new StepResult(
              Outcome.valueOf(json.path("outcome").asString().toUpperCase(Locale.ROOT)),
              json.optional("value").map(Json::toValue).orElse(null),
              json.path("reason").stringValue(null),
              json.has("fault")),
          json.path("hold").stringValue(null));
    }
  }

  /** Sums up: the first failed step, else a confirmed one, else the last. Waits do not count. */
  static DisplayResult of(String display, List<Step> steps, List<StepReport> reports) {
    StepResult decisive = null;
    boolean fault = false;
    for (int i = 0; i < steps.size(); i++) {
      StepResult result = reports.get(i).result();
      fault |= result.fault();
      boolean counts = !(steps.get(i) instanceof Step.Wait) || result.outcome().isFailure();
      if (counts && (decisive == null || outweighs(result, decisive))) {
        decisive = result;
      }
    }
    return new DisplayResult(
        display, requireNonNull(decisive).outcome(), decisive.reason(), fault, reports);
  }

  /** The same result for every step. */
  static DisplayResult all(String display, List<Step> steps, StepResult result) {
    return of(display, steps, Collections.nCopies(steps.size(), StepReport.of(result)));
  }

  ArrayNode stepsJson() {
    return Json.array(steps, StepReport::toJson);
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("display", display).put("outcome", outcome.toString());
    return Json.putIfPresent(json, "reason", reason).put("fault", fault).set("steps", stepsJson());
  }

  private static boolean outweighs(StepResult later, StepResult earlier) {
    if (earlier.outcome().isFailure()) {
      return false;
    }
    return later.outcome().isFailure()
        || earlier.outcome() != Outcome.CONFIRMED
        || (later.outcome() == Outcome.CONFIRMED && earlier.reason() == null);
  }
}
