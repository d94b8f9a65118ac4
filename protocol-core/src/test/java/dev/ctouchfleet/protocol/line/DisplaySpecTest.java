package dev.ctouchfleet.protocol.line;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import org.junit.jupiter.api.Test;

class DisplaySpecTest {
  private static final Model RIVA = Models.builtIn().get("riva-r2");
  private static final Model LASER = Models.builtIn().get("laser");
  private static final Address CABLE = Address.parse("serial:COM3");
  private static final Address OWN_PORT = Address.parse("192.0.2.10");
  private static final Mac MAC = new Mac(1);
  private static final HostPort VIA = new HostPort("192.0.2.255", 9);

  @Test
  void changingOnePartKeepsTheOthers() {
    DisplaySpec moved =
        DisplaySpec.of(RIVA, CABLE, 3).withMac(MAC).withWakeAddress(VIA).withAddress(OWN_PORT);
    DisplaySpec same = DisplaySpec.of(RIVA, OWN_PORT, 3).withWakeAddress(VIA).withMac(MAC);

    assertThat(moved)
        .isEqualTo(same)
        .hasSameHashCodeAs(same)
        .extracting(DisplaySpec::setId, DisplaySpec::mac, DisplaySpec::wakeAddress)
        .containsExactly(3, MAC, VIA);
  }

  @Test
  void everyPartTellsTwoApart() {
    DisplaySpec spec = DisplaySpec.of(RIVA, CABLE, 1);

    assertThat(spec)
        .isNotIn(
            DisplaySpec.of(LASER, CABLE, 1),
            DisplaySpec.of(RIVA, CABLE, 2),
            spec.withAddress(OWN_PORT),
            spec.withMac(MAC),
            spec.withWakeAddress(VIA));
  }

  @Test
  void newAddressMustSuitTheModel() {
    assertThatThrownBy(() -> DisplaySpec.of(LASER, CABLE, 1).withAddress(OWN_PORT))
        .hasMessageContaining("has no network port");
  }
}
