package dev.ctouchfleet.protocol.sim;

import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** The true values of a simulated display and what keys do to them, guarded by its lock. */
final class SimulatedSettings {
  private final Model model;
  private final Map<Setting, Value> values = new EnumMap<>(Setting.class);
  int maxVolume = Setting.VOLUME.max();

  SimulatedSettings(Model model) {
    this.model = model;
    model.controls().forEach((setting, control) -> values.put(setting, initial(setting, control)));
  }

  Value get(Setting setting) {
    Value value = values.get(setting);
    if (value == null) {
      throw new InvalidInputException(model + " has no " + setting);
    }
    return value;
  }

  boolean is(Setting setting, Value value) {
    return value.equals(values.get(setting));
  }

  Map<Setting, Value> copy() {
    return new EnumMap<>(values);
  }

  /** Tells whether that changed it. A setting that the model lacks is left out. */
  boolean put(Setting setting, Value wanted) {
    boolean tooLoud =
        setting == Setting.VOLUME
            && wanted instanceof Value.Level level
            && level.number() > maxVolume;
    Value value = tooLoud ? Value.of(maxVolume) : wanted;
    Value before = values.replace(setting, value);
    linkMutes(setting);
    return before != null && !before.equals(value);
  }

  /** The change that a key would make now. */
  Optional<Step.Set> effectOf(Value key) {
    return model
        .settingChangedBy(key)
        .filter(values::containsKey)
        .map(setting -> new Step.Set(setting, after(key, setting)))
        .filter(change -> model.whyUnsupported(change).isEmpty());
  }

  private Value after(Value key, Setting setting) {
    String name = key.toString();
    if (get(setting) instanceof Value.Level level) {
      int next = level.number() + (name.endsWith("-up") ? 1 : -1);
      return Value.of(Math.max(setting.min(), Math.min(setting.max(), next)));
    }
    if (setting.kind() != Setting.Kind.SWITCH) {
      return key;
    }
    boolean toggledOn = is(setting, Value.OFF) && !name.endsWith("-off");
    return toggledOn || name.endsWith("-on") ? Value.ON : Value.OFF;
  }

  /** {@code av-mute} is the backlight and the mute together. */
  private void linkMutes(Setting changed) {
    if (changed == Setting.AV_MUTE) {
      values.replace(Setting.MUTE, get(changed));
      values.replace(Setting.BACKLIGHT, is(changed, Value.ON) ? Value.OFF : Value.ON);
    } else {
      boolean both = is(Setting.MUTE, Value.ON) && is(Setting.BACKLIGHT, Value.OFF);
      values.replace(Setting.AV_MUTE, both ? Value.ON : Value.OFF);
    }
  }

  private static Value initial(Setting setting, Control control) {
    return switch (setting) {
      case POWER, BACKLIGHT, CTOUCH_BUTTON -> Value.ON;
      case VOLUME -> Value.of(25);
      case INPUT -> control.value(control.code(Value.of("hdmi1")).orElse(0));
      default ->
          switch (setting.kind()) {
            case SWITCH -> Value.OFF;
            case LEVEL -> Value.of((setting.min() + setting.max()) / 2);
            case CHOICE -> control.value(0);
          };
    };
  }
}
