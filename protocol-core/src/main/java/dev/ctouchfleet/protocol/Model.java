package dev.ctouchfleet.protocol;

import dev.ctouchfleet.protocol.codec.AsciiDialect;
import dev.ctouchfleet.protocol.codec.Dialect;
import dev.ctouchfleet.protocol.codec.Request;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A kind of display: how it talks, and what its codes mean. The same code means different things on
 * different models, so nothing here is ever guessed.
 */
public final class Model {
  private static final Pattern ID = Pattern.compile("[a-z0-9][a-z0-9.-]{0,63}");

  private final String id;
  private final String title;
  private final Source source;
  private final Dialect dialect;
  private final int baud;
  private final boolean ownPort;
  private final Duration timeout;
  private final Duration minGap;
  private final Map<Setting, Control> controls;
  private final Control keys;

  private Model(Builder from) {
    id = from.id;
    title = from.title;
    source = from.source;
    dialect = from.dialect;
    baud = from.baud;
    ownPort = from.ownPort;
    timeout = from.timeout;
    minGap = from.minGap;
    controls = Collections.unmodifiableMap(new EnumMap<>(from.controls));
    keys = from.keys;
  }

  public String id() {
    return id;
  }

  public String title() {
    return title;
  }

  public Source source() {
    return source;
  }

  @Internal
  public Dialect dialect() {
    return dialect;
  }

  /** The baud rate that it leaves the factory with. */
  public int baud() {
    return baud;
  }

  /** Whether it has a network port of its own. */
  public boolean ownPort() {
    return ownPort;
  }

  /** How long after a request's last byte the line is free again without a reply. */
  public Duration timeout() {
    return timeout;
  }

  /** The rest that it needs between a reply and the next request; zero for built-in models. */
  public Duration minGap() {
    return minGap;
  }

  public Map<Setting, Control> controls() {
    return controls;
  }

  public Control keys() {
    return keys;
  }

  /** Whether the setting can be read, as opposed to only set. */
  public boolean reads(Setting setting) {
    return dialect.readable() && controls.containsKey(setting);
  }

  /** Why this model cannot carry out a step, or empty if it can. */
  public Optional<String> whyUnsupported(Step step) {
    if (step instanceof Step.Press press && keys.code(press.key()).isEmpty()) {
      return Optional.of(id + " has no key " + press.key());
    }
    if (step instanceof Step.Get get && !reads(get.setting())) {
      return Optional.of(
          id
              + (controls.containsKey(get.setting()) ? " cannot report its " : " has no ")
              + get.setting());
    }
    if (step instanceof Step.Set change) {
      Control control = controls.get(change.setting());
      if (control == null) {
        return Optional.of(id + " has no " + change.setting());
      }
      OptionalInt code = control.code(change.value());
      if (code.isEmpty() || dialect.isReadCode(code.getAsInt())) {
        return Optional.of(id + " has no " + change.setting() + " " + change.value());
      }
    }
    return Optional.empty();
  }

  /** The setting that a key is meant to change, also when the key is given as a raw code. */
  @Internal
  public Optional<Setting> settingChangedBy(Value key) {
    return KeyEffects.of(key, this);
  }

  /** The setting that a request is about. Where several share its command, its code decides. */
  @Internal
  public Optional<Setting> settingOf(Request request) {
    Setting first = null;
    for (Map.Entry<Setting, Control> entry : controls.entrySet()) {
      if (entry.getValue().command() == request.command()) {
        if (request.kind() == Request.Kind.READ || entry.getValue().lists(request.data())) {
          return Optional.of(entry.getKey());
        }
        first = first == null ? entry.getKey() : first;
      }
    }
    return Optional.ofNullable(first);
  }

  /** Starts a new model that is this one until changed. */
  public Builder extend(String newId) {
    Builder builder =
        new Builder(newId, dialect, keys)
            .title(newId)
            .baud(baud)
            .ownPort(ownPort)
            .timeout(timeout)
            .minGap(minGap);
    builder.controls.putAll(controls);
    return builder;
  }

  @Override
  public String toString() {
    return id;
  }

  /** Changes to a model; see {@link #extend}. */
  public static final class Builder {
    private final String id;
    private final Map<Setting, Control> controls = new EnumMap<>(Setting.class);
    private String title = "";
    private Source source = Source.USER;
    private Dialect dialect;
    private int baud = 9600;
    private boolean ownPort;
    private Duration timeout;
    private Duration minGap = Duration.ZERO;
    private Control keys;

    Builder(String id, Dialect dialect, Control keys) {
      if (!ID.matcher(id).matches()) {
        throw new InvalidInputException(
            "model id \"%s\" may hold only lower-case letters, digits, dots and hyphens"
                .formatted(id));
      }
      this.id = id;
      this.dialect = dialect;
      this.timeout = dialect.timeout();
      this.keys = keys;
    }

    public Builder title(String value) {
      title = value;
      return this;
    }

    public Builder baud(int value) {
      baud = Address.checkBaud(value);
      return this;
    }

    public Builder ownPort(boolean value) {
      if (!value && !dialect.runsOnCables()) {
        throw new InvalidInputException(
            "the %s dialect needs a network port".formatted(dialect.name()));
      }
      ownPort = value;
      return this;
    }

    /** The manuals forbid less than 500 ms. */
    public Builder timeout(Duration value) {
      timeout = within("the time-out", value, Duration.ofMillis(500));
      return this;
    }

    public Builder minGap(Duration value) {
      minGap = within("the minimum gap", value, Duration.ZERO);
      return this;
    }

    /** Gives the ASCII dialect these options, and no others. */
    public Builder ascii(Set<AsciiOption> options) {
      if (!(dialect instanceof AsciiDialect)) {
        throw new InvalidInputException("ASCII options need a model of the ASCII dialect");
      }
      dialect = AsciiOption.dialectWith(options);
      return this;
    }

    /** Has the ASCII dialect write levels in decimal: 100 as {@code 100}, not {@code 64}. */
    public Builder decimalLevels() {
      if (!(dialect instanceof AsciiDialect)) {
        throw new InvalidInputException("decimal levels need a model of the ASCII dialect");
      }
      controls.replaceAll(
          (setting, control) ->
              setting.kind() == Setting.Kind.LEVEL
                  ? Tables.decimalLevel(setting, control.command(), source)
                  : control);
      return this;
    }

    /** Names a code of a choice such as the input, in place of any other name or code for it. */
    public Builder value(Setting setting, String name, int code) {
      Control control = controls.get(setting);
      if (control == null
          || setting.kind() != Setting.Kind.CHOICE
          || setting == Setting.BAUD_RATE) {
        throw new InvalidInputException("%s takes no new names for %s".formatted(id, setting));
      }
      return control(setting, control.with(List.of(Tables.entry(name, code, source))));
    }

    public Builder key(String name, int code) {
      if (keys.entries().isEmpty()) {
        throw new InvalidInputException("the %s dialect has no keys".formatted(dialect.name()));
      }
      keys = keys.with(List.of(Tables.entry(name, code, source)));
      return this;
    }

    public Builder without(Setting setting) {
      controls.remove(setting);
      return this;
    }

    public Model build() {
      return new Model(this);
    }

    Builder source(Source value) {
      source = value;
      return this;
    }

    Builder control(Setting setting, Control control) {
      controls.put(setting, control);
      return this;
    }

    private static Duration within(String what, Duration value, Duration least) {
      if (value.compareTo(least) < 0 || value.compareTo(Duration.ofSeconds(10)) > 0) {
        throw new InvalidInputException(
            "%s must be %s to 10s".formatted(what, Durations.format(least)));
      }
      return value;
    }
  }
}
