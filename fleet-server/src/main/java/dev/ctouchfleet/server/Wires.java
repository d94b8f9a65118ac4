package dev.ctouchfleet.server;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.serial.SerialTransport;
import dev.ctouchfleet.tcp.TcpTransport;
import reactor.core.publisher.Mono;

/** The real transports, chosen by address. */
public final class Wires implements Transport {
  private final Transport tcp = new TcpTransport();
  private final Transport serial = new SerialTransport();

  @Override
  public Mono<Connection> connect(Address address, int baud) {
    return (address instanceof Address.Serial ? serial : tcp).connect(address, baud);
  }
}
