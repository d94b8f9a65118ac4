package dev.ctouchfleet.tcp;

import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import io.netty.channel.ChannelOption;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.Map;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;
import reactor.netty.udp.UdpServer;

/** Boots simulated displays when their magic packet arrives at a loopback UDP port. */
public final class WakeListener implements AutoCloseable {
  private final reactor.netty.Connection socket;

  private WakeListener(reactor.netty.Connection socket) {
    this.socket = socket;
  }

  /**
   * Listens on subscription, which should not be on an event loop. Port 0 takes a free one; a port
   * that is in use fails with an {@code InvalidInputException}.
   */
  public static Mono<WakeListener> listen(Map<Mac, SimulatedDisplay> displays, int port) {
    Map<Mac, SimulatedDisplay> byMac = Map.copyOf(displays);
    return UdpServer.create()
        .bindAddress(() -> new InetSocketAddress(NetUtil.LOCALHOST4, port))
        .option(ChannelOption.SO_REUSEADDR, false)
        .option(ChannelOption.SO_RCVBUF, 4 << 20)
        .handle(
            (in, out) ->
                in.receive()
                    .asByteArray()
                    .doOnNext(
                        packet ->
                            MagicPacket.read(packet)
                                .map(byMac::get)
                                .ifPresent(SimulatedDisplay::wake))
                    .then())
        .bind()
        .onErrorMap(ChannelBindException.class, error -> LineListener.cannotListen(port))
        .map(WakeListener::new);
  }

  /** What the displays need as their {@code wakeAddress}. */
  public HostPort address() {
    return new HostPort(
        LineListener.LOOPBACK, ((InetSocketAddress) socket.channel().localAddress()).getPort());
  }

  /** Starts closing the port, without waiting for it. */
  @Override
  public void close() {
    socket.dispose();
  }
}
