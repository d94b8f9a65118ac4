package dev.ctouchfleet.server.feature.policy;

import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.inventory.Targeted;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.json.WeeklyWindow;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * A cap on a level, a value that a setting must have, or a limit on the time that a display stays
 * on.
 *
 * @param maxOn for a limit, which has the setting power and the value off
 * @param during when it applies; always, if empty
 */
public record Policy(
    String id,
    Target target,
    Setting setting,
    boolean isCap,
    Value value,
    @Nullable Duration maxOn,
    List<WeeklyWindow> during,
    ZoneId zone)
    implements Targeted {

  private static final Duration LONGEST_ON = Duration.ofDays(7);

  public static DocumentKind<Policy> kind(Models models, ZoneId defaultZone) {
    return new DocumentKind<>(
        Policy.class, "policy", "policies", (id, fields) -> read(id, fields, models, defaultZone));
  }

  private static Policy read(String id, JsonInput fields, Models models, ZoneId defaultZone) {
    fields.fields("target", "setting", "max", "require", "maxOn", "during", "timeZone");
    Setting setting = fields.get("setting").as(Setting::parse);
    String limit = fields.oneOf("max", "require", "maxOn");
    Duration maxOn = fields.find("maxOn").map(field -> field.duration(LONGEST_ON)).orElse(null);
    if (maxOn != null && (setting != Setting.POWER || maxOn.compareTo(Duration.ofSeconds(1)) < 0)) {
      throw fields
          .get("maxOn")
          .invalid("must be a time such as 2h, and goes with the setting power");
    }
    if (setting == Setting.BAUD_RATE) {
      throw fields.get("setting").invalid("a baud rate cannot be put under a policy");
    }
    if (limit.equals("max") && setting.kind() != Setting.Kind.LEVEL) {
      throw fields.get("max").invalid(setting + " is not a level; use require");
    }
    return new Policy(
        id,
        Target.read(fields.get("target")),
        setting,
        limit.equals("max"),
        maxOn != null ? Value.OFF : fields.get(limit).as(text -> models.value(setting, text)),
        maxOn,
        fields
            .find("during")
            .map(windows -> windows.nonEmptyList(20, WeeklyWindow::read))
            .orElse(List.of()),
        fields.find("timeZone").map(zone -> zone.as(Times::zone)).orElse(defaultZone));
  }

  public boolean appliesAt(Instant time) {
    return during.isEmpty()
        || during.stream().anyMatch(window -> window.contains(LocalDateTime.ofInstant(time, zone)));
  }

  public boolean isLimit() {
    return maxOn != null;
  }

  /**
   * When a display that came on at {@code onSince} uses up this limit in the window that is open
   * {@code now}, if it does.
   */
  public Optional<Instant> exceededAt(Instant onSince, Instant now) {
    if (maxOn == null || !appliesAt(now)) {
      return Optional.empty();
    }
    Instant start =
        Stream.concat(
                Stream.of(onSince, now.minus(maxOn)),
                edges(now.minus(maxOn), now)
                    .filter(edge -> !edge.isAfter(now) && !appliesAt(edge.minusMillis(1))))
            .max(Comparator.naturalOrder())
            .orElseThrow();
    Instant end = start.plus(maxOn);
    return Optional.of(end)
        .filter(
            time ->
                edges(now, end)
                    .noneMatch(
                        edge -> edge.isAfter(now) && !edge.isAfter(end) && !appliesAt(edge)));
  }

  /** The times around a stretch at which one of its windows opens or closes, in no order. */
  public Stream<Instant> edges(Instant from, Instant to) {
    return LocalDate.ofInstant(from, zone)
        .datesUntil(LocalDate.ofInstant(to.isAfter(from) ? to : from, zone).plusDays(1))
        .flatMap(
            day ->
                during.stream()
                    .flatMap(window -> Stream.of(window.from(), window.to()))
                    .map(day::atTime))
        .map(time -> time.atZone(zone).toInstant());
  }

  /** Whether a value is within this policy. A code without a name is within no cap. */
  boolean allows(Value other) {
    return isCap
        ? other instanceof Value.Level level && level.number() <= ((Value.Level) value).number()
        : value.equals(other);
  }

  /** The same, where a model may know by name what one side gives as a raw code. */
  boolean allows(Value other, Model model) {
    Control control = model.controls().get(setting);
    return allows(other)
        || (!isCap && control != null && control.named(value).equals(control.named(other)));
  }

  /** Whether the last known value of a display is within this policy. */
  public boolean isKeptIn(DisplayState state, Model model) {
    return state.value(setting).filter(known -> allows(known, model)).isPresent();
  }

  public Step.Set correction() {
    return Step.set(setting, value);
  }

  /** Such as {@code policy "quiet" caps volume at 40}. */
  String demand() {
    if (maxOn != null) {
      return "%s switches off after %s on".formatted(label(), Durations.format(maxOn));
    }
    return label() + (isCap ? " caps %s at %s" : " requires %s %s").formatted(setting, value);
  }

  @Override
  public String label() {
    return "policy \"" + id + "\"";
  }

  @Override
  public ObjectNode toStoredJson() {
    ObjectNode json =
        Json.object().set("target", target.toJson()).put("setting", setting.toString());
    if (maxOn == null) {
      json.set(isCap ? "max" : "require", Json.value(value));
    } else {
      json.put("maxOn", Durations.format(maxOn));
    }
    return during.isEmpty()
        ? json
        : json.set("during", Json.array(during, WeeklyWindow::toJson))
            .put("timeZone", zone.getId());
  }
}
