package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Steps as JSON. */
public final class Steps {
  private static final int MOST = 100;
  private static final Duration LONGEST_WAIT = Duration.ofHours(1);

  private Steps() {}

  /** Reads steps that somebody wrote: each must make sense for some model. */
  public static List<Step> read(JsonInput list, Models models) {
    List<Step> steps = list.nonEmptyList(MOST, step -> step(step, models));
    if (waits(steps).compareTo(LONGEST_WAIT) > 0) {
      throw list.invalid("the waits add up to more than 1h; use a schedule for that");
    }
    if (steps.stream().allMatch(Step.Wait.class::isInstance)) {
      throw list.invalid("needs a set, get or press");
    }
    return steps;
  }

  /** Reads what {@link #toJson} wrote, whichever model files are installed today. */
  public static List<Step> readStored(JsonNode list) {
    return list.valueStream().map(Steps::stored).toList();
  }

  public static ArrayNode toJson(List<Step> steps) {
    return Json.array(steps, Steps::toJson);
  }

  /** Whether a step is a power-off, or a key that may be one. */
  public static boolean maySwitchOff(Step step, Model model) {
    return step instanceof Step.Press press
        ? model.settingChangedBy(press.key()).equals(Optional.of(Setting.POWER))
        : step.equals(Step.POWER_OFF);
  }

  public static Duration waits(List<Step> steps) {
    return steps.stream()
        .map(step -> step instanceof Step.Wait wait ? wait.duration() : Duration.ZERO)
        .reduce(Duration.ZERO, Duration::plus);
  }

  static ObjectNode toJson(Step step) {
    if (step instanceof Step.Set change) {
      return Json.object()
          .put("set", change.setting().toString())
          .set("value", Json.value(change.value()));
    }
    if (step instanceof Step.Get get) {
      return Json.object().put("get", get.setting().toString());
    }
    return step instanceof Step.Press press
        ? Json.object().put("press", press.key().toString())
        : Json.object().put("wait", Durations.format(((Step.Wait) step).duration()));
  }

  private static Step step(JsonInput step, Models models) {
    String verb =
        step.fields("set", "value", "get", "press", "wait").oneOf("set", "get", "press", "wait");
    if (verb.equals("set")) {
      Setting setting = step.get("set").as(Setting::parse);
      return Step.set(setting, step.get("value").<Value>as(text -> models.value(setting, text)));
    }
    JsonInput what = step.fields(verb).get(verb);
    return switch (verb) {
      case "get" -> Step.get(what.as(Setting::parse));
      case "press" -> new Step.Press(what.as(models::key));
      default -> new Step.Wait(what.duration(LONGEST_WAIT));
    };
  }

  private static Step stored(JsonNode step) {
    if (step.has("set")) {
      return Step.set(Setting.parse(step.path("set").asString()), Json.toValue(step.path("value")));
    }
    if (step.has("get")) {
      return Step.get(Setting.parse(step.path("get").asString()));
    }
    return step.has("press")
        ? Step.press(step.path("press").asString())
        : new Step.Wait(Durations.parse(step.path("wait").asString()));
  }
}
