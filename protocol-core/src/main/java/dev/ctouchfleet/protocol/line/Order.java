package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A step, with who asks for it. Its identity lets {@link Display#withdraw} find it again. */
public final class Order {
  /** What a fresh reading must satisfy for the step to be sent, and the reason if it does not. */
  record Condition(Setting setting, Predicate<Value> holds, String otherwise) {}

  private final Step step;
  private final Priority priority;
  private final @Nullable Condition condition;

  private Order(Step step, Priority priority, @Nullable Condition condition) {
    this.step = step;
    this.priority = priority;
    this.condition = condition;
  }

  public static Order of(Step step, Priority priority) {
    return new Order(step, priority, null);
  }

  /**
   * An order that first reads a setting, and is skipped unless the value passes. No other step
   * comes between the two, and it supersedes nothing, so lowering a volume this way cannot undo
   * someone's quieter choice. A model that cannot be read is judged by its last set value, if any.
   */
  public Order onlyIf(Setting setting, Predicate<Value> holds, String otherwise) {
    return new Order(step, priority, new Condition(setting, holds, otherwise));
  }

  Step step() {
    return step;
  }

  Priority priority() {
    return priority;
  }

  @Nullable Condition condition() {
    return condition;
  }

  boolean supersedes(Order older) {
    return condition == null
        && step instanceof Step.Set mine
        && older.step instanceof Step.Set theirs
        && mine.setting() == theirs.setting();
  }
}
