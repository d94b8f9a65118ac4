package dev.ctouchfleet.protocol.line;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.DeviceReport;
import dev.ctouchfleet.protocol.codec.Reply;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers a display's next {@link DisplayState}, and tells when that is news. */
final class KnownState {
  private final DisplaySpec spec;
  private final ContactRecord contact;
  private final Consumer<DisplayState> onChange;
  private final Map<Setting, DisplayState.Reading> readings = new EnumMap<>(Setting.class);
  private volatile DisplayState published;
  private DeviceReport report = DeviceReport.NONE;
  private Status status = Status.UNKNOWN;
  private @Nullable String detail;
  private boolean changed;

  KnownState(DisplaySpec spec, ContactRecord contact, Consumer<DisplayState> onChange) {
    this.spec = spec;
    this.contact = contact;
    this.onChange = onChange;
    this.published = new DisplayState(Status.UNKNOWN, null, contact.lastSeen(), Map.of());
  }

  /** Safe on any thread. */
  DisplayState published() {
    return published;
  }

  Status status() {
    return status;
  }

  /** Leaves what is known of the power as it is. */
  void become(Status next, @Nullable String why) {
    status = next;
    detail = why;
  }

  /** The display has vouched for its power. */
  void settle(Value power, Status next, @Nullable String why) {
    note(Setting.POWER, power);
    become(next, why);
  }

  /** Its power is no longer known. */
  void unsettle(Status next, @Nullable String why) {
    forget(Setting.POWER);
    become(next, why);
  }

  /** It has stopped answering, and nothing that it said explains why. */
  void fallSilent() {
    unsettle(Status.SILENT, adviceOnSilence());
  }

  void note(Setting setting, Value value) {
    Instant at = requireNonNull(contact.lastSeen());
    DisplayState.Reading before = readings.put(setting, new DisplayState.Reading(value, at));
    changed |= before == null || !before.value().equals(value);
  }

  /** One command may serve several settings. Its reading renews those that are known. */
  void renewBeside(Setting read, int code) {
    int command = spec.control(read).command();
    for (Setting known : readings.keySet()) {
      if (known != read && known != Setting.POWER && spec.control(known).command() == command) {
        note(known, spec.control(known).value(code));
      }
    }
  }

  /** Takes in a part of its report on itself. */
  void note(Reply description) {
    DeviceReport latest = spec.dialect().report(report, description, this::inputName);
    changed |= !latest.equals(report);
    report = latest;
  }

  void forget(Setting setting) {
    changed |= readings.remove(setting) != null;
  }

  void publish() {
    boolean news =
        changed || status != published.status() || !Objects.equals(detail, published.detail());
    changed = false;
    published =
        new DisplayState(
            status,
            detail,
            contact.lastSeen(),
            Collections.unmodifiableMap(new EnumMap<>(readings)),
            report);
    if (news) {
      onChange.accept(published);
    }
  }

  private String adviceOnSilence() {
    if (!spec.dialect().runsOnCables()) {
      return "it would answer in standby too; check its network settings, or restart it";
    }
    if (!spec.isDeadInStandby()) {
      return "check its mains power, the cable, the set ID and the baud rate";
    }
    return contact.hasAnswered()
        ? "probably in standby; if it is on, check its set ID"
        : "it has never answered; switch it on, and check its address and set ID";
  }

  private String inputName(int code) {
    Control inputs = spec.model().controls().get(Setting.INPUT);
    return inputs == null ? spec.dialect().spellCode(code) : inputs.value(code).toString();
  }
}
