package dev.ctouchfleet.protocol.sim;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.testing.TransportContract;
import reactor.core.scheduler.Schedulers;

class SimulatedNetworkTest extends TransportContract {
  private final SimulatedNetwork network = new SimulatedNetwork(Schedulers.parallel());

  @Override
  protected Transport transport() {
    return network;
  }

  @Override
  protected SimulatedLine lineOf(SimulatedDisplay only) {
    return SimulatedLine.cable(only);
  }

  @Override
  protected Address serve(SimulatedLine served) {
    Address address = Address.parse("serial:COM3");
    network.put(address, served);
    return address;
  }

  @Override
  protected Address vacant() {
    return Address.parse("serial:COM4");
  }
}
