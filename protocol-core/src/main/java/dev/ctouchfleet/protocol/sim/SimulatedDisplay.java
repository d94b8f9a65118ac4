package dev.ctouchfleet.protocol.sim;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.Internal;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.AsciiDialect;
import dev.ctouchfleet.protocol.codec.PjlinkDialect;
import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.codec.Request;
import dev.ctouchfleet.protocol.codec.Request.Kind;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/**
 * One display, and the truth about it. It starts switched on, showing HDMI 1 at volume 25. It drops
 * requests while it boots or switches source. In standby it heeds only the power command and key on
 * a cable, and nothing at its own port, until it is given other {@link #habits}. Thread-safe.
 */
public final class SimulatedDisplay {
  private static final Duration SAME_INPUT = Duration.ofSeconds(3);
  private static final int INVALID_COMMAND = 0x01;
  private static final int INVALID_DATA = 0x02;
  private static final int OTHER = 0xFF;
  private static final int COOLING = 2;
  private static final int WARMING = 3;

  /** A reply, and how long the display thinks before it. */
  record Response(Reply reply, Duration delay) {}

  private final Model model;
  private final int setId;
  private final Scheduler scheduler;
  private final SimulatedSettings settings;
  private final RecentEntries<Value> keys = new RecentEntries<>();
  private final SimulatedPower power;
  private final SimulatedProjector projector = new SimulatedProjector();
  private volatile Duration switchTime = Duration.ofSeconds(1);
  private int baud;
  private long busyUntil;

  public SimulatedDisplay(Model model, int setId, Scheduler scheduler) {
    Optional<String> badId = model.dialect().whyNotSetId(setId);
    if (badId.isPresent()) {
      throw new InvalidInputException(badId.get());
    }
    this.model = model;
    this.setId = setId;
    this.scheduler = scheduler;
    this.power = new SimulatedPower(scheduler, isProjector());
    this.settings = new SimulatedSettings(model);
    Control inputs = model.controls().get(Setting.INPUT);
    if (isProjector() && inputs != null) {
      settings.put(Setting.INPUT, inputs.value(SimulatedProjector.FIRST_INPUT));
    }
    baud(model.baud());
    busyFor(Duration.ZERO);
  }

  /** How long it is deaf after power-on; 8 s unless changed. */
  public synchronized SimulatedDisplay bootTime(Duration value) {
    power.bootTime = value;
    return this;
  }

  /** How long a shutdown takes, if it has a habit for one; 5 s unless changed. */
  public synchronized SimulatedDisplay shutdownTime(Duration value) {
    power.shutdownTime = value;
    return this;
  }

  /** Replaces its habits. Its true power changes as a boot or a shutdown begins. */
  public synchronized SimulatedDisplay habits(Collection<PowerHabit> value) {
    power.habits = Set.copyOf(value);
    return this;
  }

  /** How long it is deaf after a change of input; 1 s unless changed. */
  public SimulatedDisplay switchTime(Duration value) {
    switchTime = value;
    return this;
  }

  /** A limit set in its own menu: it acknowledges a higher volume with this one. */
  public synchronized SimulatedDisplay maxVolume(int value) {
    settings.maxVolume = value;
    return this;
  }

  public synchronized SimulatedDisplay baud(int value) {
    baud = Address.checkBaud(value);
    settings.put(Setting.BAUD_RATE, Value.of(value));
    return this;
  }

  public synchronized int baud() {
    return baud;
  }

  public Model model() {
    return model;
  }

  public int setId() {
    return setId;
  }

  /** The true value of a setting that its model has. */
  public synchronized Value value(Setting setting) {
    return settings.get(setting);
  }

  public synchronized Map<Setting, Value> values() {
    return settings.copy();
  }

  public synchronized boolean isOn() {
    return !settings.is(Setting.POWER, Value.OFF);
  }

  /** The last 256 keys that it was sent and obeyed, oldest first. */
  public List<Value> keys() {
    return keys.list();
  }

  public long keyCount() {
    return keys.count();
  }

  /** Somebody in the room changes a setting. Booting and switching take their time as ever. */
  public synchronized SimulatedDisplay byRemote(Setting setting, Value value) {
    Optional<String> unsupported = model.whyUnsupported(Step.set(setting, value));
    if (unsupported.isPresent()) {
      throw new InvalidInputException(unsupported.get());
    }
    change(setting, value);
    return this;
  }

  /** It counts only for a PJLink model. */
  @Internal
  public SimulatedProjector projector() {
    return projector;
  }

  /** What Wake-on-LAN does: it boots, unless it is on. */
  @Internal
  public synchronized void wake() {
    if (power.heedsWakeOnLan()) {
      change(Setting.POWER, Value.ON);
    }
  }

  synchronized boolean blocksCable() {
    return power.blocksCable();
  }

  synchronized boolean hasClosedPort() {
    return power.hasClosedPort();
  }

  Scheduler scheduler() {
    return scheduler;
  }

  /** Carries out a request, or with {@code stubborn} only pretends to. Null is silence. */
  synchronized @Nullable Response hear(Request request, boolean ownPort, boolean stubborn) {
    Setting setting = model.settingOf(request).orElse(null);
    Value key = request.kind() == Kind.KEY ? model.keys().value(request.data()) : null;
    boolean aboutPower = setting == Setting.POWER || Value.of("power").equals(key);
    if (scheduler.now(TimeUnit.NANOSECONDS) - busyUntil < 0 && !(isProjector() && aboutPower)) {
      return isProjector() ? refuse(request, OTHER) : null;
    }
    boolean wakes =
        aboutPower
            && (key != null || (request.kind() == Kind.SET && request.data() == code(Value.ON)));
    return switch (power.react(request.kind(), aboutPower, wakes, ownPort)) {
      case OBEY -> obey(request, setting, key, stubborn);
      case DROP -> null;
      case REFUSE -> refuse(request, OTHER);
      case SAY_ON -> accept(request, code(Value.ON), Duration.ZERO);
      case SAY_OFF -> accept(request, code(Value.OFF), Duration.ZERO);
      case SAY_WARMING -> accept(request, WARMING, Duration.ZERO);
      case SAY_COOLING -> accept(request, COOLING, Duration.ZERO);
      case PRETEND -> accept(request, request.data(), Duration.ZERO);
    };
  }

  private int code(Value ofPower) {
    return requireNonNull(model.controls().get(Setting.POWER)).code(ofPower).orElseThrow();
  }

  private Response obey(
      Request request, @Nullable Setting setting, @Nullable Value key, boolean stubborn) {
    if (key != null) {
      if (!model.keys().lists(request.data())) {
        return refuse(request, INVALID_DATA);
      }
      keys.add(key);
      settings.effectOf(key).ifPresent(effect -> change(effect.setting(), effect.value()));
      return accept(request, request.data(), Duration.ZERO);
    }
    if (setting == null) {
      return refuse(request, INVALID_COMMAND);
    }
    Control control = requireNonNull(model.controls().get(setting));
    Duration delay = Duration.ZERO;
    if (request.kind() == Kind.SET && !stubborn) {
      if (!control.lists(request.data())
          || (isProjector() && setting == Setting.INPUT && !projector.hasInput(request.data()))) {
        return refuse(request, INVALID_DATA);
      }
      Value wanted = control.value(request.data());
      if (setting == Setting.INPUT && wanted.equals(value(setting)) && !isProjector()) {
        delay = SAME_INPUT;
        busyFor(delay);
      }
      change(setting, wanted);
    }
    return accept(request, control.code(value(setting)).orElseThrow(), delay);
  }

  private void change(Setting setting, Value value) {
    if (!settings.put(setting, value)) {
      return;
    }
    if (setting == Setting.INPUT) {
      busyFor(switchTime);
    } else if (setting == Setting.BAUD_RATE && value instanceof Value.Level rate) {
      baud = rate.number();
    } else if (setting == Setting.POWER) {
      power.switched(isOn());
      if (isOn() && isAscii()) {
        settings.put(Setting.KEY_LOCK, Value.OFF);
      }
    }
  }

  private Response accept(Request request, int data, Duration delay) {
    return new Response(new Reply(true, setId, request.command(), data), delay);
  }

  private Response refuse(Request request, int error) {
    return new Response(new Reply(false, setId, request.command(), error), Duration.ZERO);
  }

  boolean isProjector() {
    return model.dialect() instanceof PjlinkDialect;
  }

  boolean isAscii() {
    return model.dialect() instanceof AsciiDialect;
  }

  private void busyFor(Duration time) {
    busyUntil = scheduler.now(TimeUnit.NANOSECONDS) + time.toNanos();
  }
}
