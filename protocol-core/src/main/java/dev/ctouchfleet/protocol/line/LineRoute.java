package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.codec.Dialect;

/** Where and how to connect. Only a serial port has a speed of its own. */
record LineRoute(Address address, DisplaySpec spec, int baud) {
  Dialect dialect() {
    return spec.dialect();
  }

  boolean serves(LineRoute wanted) {
    return address.equals(wanted.address)
        && dialect().equals(wanted.dialect())
        && spec.password().equals(wanted.spec.password())
        && (baud == wanted.baud || !(address instanceof Address.Serial));
  }
}
