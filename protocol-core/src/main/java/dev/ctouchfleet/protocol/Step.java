package dev.ctouchfleet.protocol;

import java.time.Duration;

/** One thing to do with a display. {@link Models} makes steps from what people type. */
public sealed interface Step {
  Set POWER_ON = set(Setting.POWER, Value.ON);
  Set POWER_OFF = set(Setting.POWER, Value.OFF);

  static Set set(Setting setting, Value value) {
    return new Set(setting, value);
  }

  static Set set(Setting setting, int level) {
    return new Set(setting, Value.of(level));
  }

  static Get get(Setting setting) {
    return new Get(setting);
  }

  static Press press(String key) {
    return new Press(Value.of(key));
  }

  /** Sets a setting. Repeating it is harmless. */
  record Set(Setting setting, Value value) implements Step {
    @Override
    public String toString() {
      return "set " + setting + " " + value;
    }
  }

  /** Reads a setting. */
  record Get(Setting setting) implements Step {
    @Override
    public String toString() {
      return "get " + setting;
    }
  }

  /** Presses a key of the remote control. It is never repeated. */
  record Press(Value key) implements Step {
    @Override
    public String toString() {
      return "press " + key;
    }
  }

  /** Lets time pass without holding the line. */
  record Wait(Duration duration) implements Step {
    @Override
    public String toString() {
      return "wait " + Durations.format(duration);
    }
  }
}
