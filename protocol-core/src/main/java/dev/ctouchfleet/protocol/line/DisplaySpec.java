package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Model;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What it takes to reach one display.
 *
 * @param setId its number on the line; 0 addresses every display there, and may get no answer
 * @param mac needed to switch it on at its own network port
 * @param wakeAddress where to send Wake-on-LAN, if not to the display's own subnet
 */
public record DisplaySpec(
    Model model, Address address, int setId, @Nullable Mac mac, @Nullable HostPort wakeAddress) {

  public DisplaySpec {
    Optional<String> badId = model.dialect().whyNotSetId(setId);
    if (badId.isPresent()) {
      throw new InvalidInputException(badId.get());
    }
    if (address instanceof Address.Tcp tcp && !model.ownPort()) {
      throw new InvalidInputException(
          "%s has no network port; behind a serial-to-IP box, write gateway://%s"
              .formatted(model, tcp.endpoint()));
    }
  }

  public static DisplaySpec of(Model model, String address, int setId) {
    return new DisplaySpec(model, Address.parse(address), setId, null, null);
  }

  /** Why this display and another cannot share a line, or empty if they can. */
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
  public boolean wakesOnLan() {
    return ownPort() && mac != null;
  }

  int baud() {
    return address instanceof Address.Serial serial && serial.baud() != null
        ? serial.baud()
        : model.baud();
  }

  boolean ownPort() {
    return address instanceof Address.Tcp;
  }
}
