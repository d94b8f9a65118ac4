package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Internal;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.Dialect;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What it takes to reach one display. Immutable, and equal to another with the same parts. */
public final class DisplaySpec {
  private final Model model;
  private final Address address;
  private final int setId;
  private final @Nullable Mac mac;
  private final @Nullable HostPort wakeAddress;
  private final String password;

  private DisplaySpec(
      Model model,
      Address address,
      int setId,
      @Nullable Mac mac,
      @Nullable HostPort wakeAddress,
      String password) {
    Optional<String> badId = model.dialect().whyNotSetId(setId);
    if (badId.isPresent()) {
      throw new InvalidInputException(badId.get());
    }
    if (address instanceof Address.Tcp tcp && !model.ownPort()) {
      throw new InvalidInputException(
          "%s has no network port; behind a serial-to-IP box, write gateway://%s"
              .formatted(model, tcp.endpoint()));
    }
    if (!(address instanceof Address.Tcp) && !model.dialect().runsOnCables()) {
      throw new InvalidInputException(
          "%s is reached only at its own network port; write tcp://HOST".formatted(model));
    }
    this.model = model;
    this.address = address;
    this.setId = setId;
    this.mac = mac;
    this.wakeAddress = wakeAddress;
    this.password = password;
  }

  /** Throws {@link InvalidInputException} if the model cannot have this address or set ID. */
  public static DisplaySpec of(Model model, Address address, int setId) {
    return new DisplaySpec(model, address, setId, null, null, "");
  }

  /** The same, with an address that {@link Address#parse(String, Model)} reads. */
  public static DisplaySpec of(Model model, String address, int setId) {
    return of(model, Address.parse(address, model), setId);
  }

  public DisplaySpec withAddress(Address value) {
    return new DisplaySpec(model, value, setId, mac, wakeAddress, password);
  }

  public DisplaySpec withMac(@Nullable Mac value) {
    return new DisplaySpec(model, address, setId, value, wakeAddress, password);
  }

  public DisplaySpec withWakeAddress(@Nullable HostPort value) {
    return new DisplaySpec(model, address, setId, mac, value, password);
  }

  /** For a model that may ask for one; empty is none. No message or trace ever shows it. */
  public DisplaySpec withPassword(String value) {
    if (!value.isEmpty() && !dialect().greets()) {
      throw new InvalidInputException(model + " takes no password");
    }
    if (!value.matches("[ -~]{0,32}")) {
      throw new InvalidInputException("a password has at most 32 characters, all plain ASCII");
    }
    return new DisplaySpec(model, address, setId, mac, wakeAddress, value);
  }

  /** Empty if it has none. */
  @Internal
  public String password() {
    return password;
  }

  public Model model() {
    return model;
  }

  public Address address() {
    return address;
  }

  /** Its number on the line; 0 addresses every display there, and may get no answer. */
  public int setId() {
    return setId;
  }

  /** Needed to switch it on at its own network port. */
  public @Nullable Mac mac() {
    return mac;
  }

  /** Where to send Wake-on-LAN, if not to the display's own subnet. */
  public @Nullable HostPort wakeAddress() {
    return wakeAddress;
  }

  /** Why this display and another cannot share a line, or empty if they can. */
  @Internal
  public Optional<String> whyNotBeside(DisplaySpec other) {
    if (address.getClass() != other.address.getClass()) {
      return Optional.of("one address cannot be both a display's own port and a gateway");
    }
    if (setId == other.setId) {
      return Optional.of("both have set ID " + setId);
    }
    if (setId == 0 || other.setId == 0) {
      return Optional.of("set ID 0 reaches every display, so it must be alone on its line");
    }
    if (!model.dialect().equals(other.model.dialect())) {
      return Optional.of("%s and %s speak different dialects".formatted(model, other.model));
    }
    if (!ownPort() && baud() != other.baud()) {
      return Optional.of(
          "they need different baud rates, %d and %d".formatted(baud(), other.baud()));
    }
    return Optional.empty();
  }

  /** Whether power-on goes by Wake-on-LAN: it is at its own port, and its MAC address is known. */
  @Internal
  public boolean wakesOnLan() {
    return isDeadInStandby() && mac != null;
  }

  /** Whether it is reached at its own port, and that answers nothing in standby. */
  @Internal
  public boolean isDeadInStandby() {
    return ownPort() && dialect().sleepsSilently();
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof DisplaySpec other
        && model.equals(other.model)
        && address.equals(other.address)
        && setId == other.setId
        && Objects.equals(mac, other.mac)
        && Objects.equals(wakeAddress, other.wakeAddress)
        && password.equals(other.password);
  }

  @Override
  public int hashCode() {
    return Objects.hash(model, address, setId, mac, wakeAddress);
  }

  @Override
  public String toString() {
    return "%s at %s, set ID %d".formatted(model, address, setId);
  }

  int baud() {
    return address instanceof Address.Serial serial && serial.baud() != null
        ? serial.baud()
        : model.baud();
  }

  /** On a cable, ID 0 gets no answers, except in a dialect that has nothing but sets. */
  boolean getsAnswers() {
    return setId != 0 || ownPort() || !model.dialect().readable();
  }

  /** Whether reads can be expected to work. */
  boolean reads(Setting setting) {
    return model.reads(setting) && (setId != 0 || ownPort());
  }

  Control control(Setting setting) {
    return Objects.requireNonNull(model.controls().get(setting));
  }

  boolean meansOff(int powerCode) {
    return control(Setting.POWER).value(powerCode).equals(Value.OFF);
  }

  Dialect dialect() {
    return model.dialect();
  }

  boolean ownPort() {
    return address instanceof Address.Tcp;
  }
}
