package dev.ctouchfleet.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.testing.TransportContract;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TcpTransportTest extends TransportContract {
  private final TcpTransport transport = new TcpTransport();
  private LineListener listener;

  @Override
  protected Transport transport() {
    return transport;
  }

  @Override
  protected SimulatedLine lineOf(SimulatedDisplay only) {
    return SimulatedLine.gateway(only);
  }

  @Override
  protected Address serve(SimulatedLine served) {
    listener = LineListener.listen(served, 0).block(PATIENCE);
    return listener.address();
  }

  @Override
  protected Address vacant() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Address.parse("127.0.0.1:" + socket.getLocalPort());
    }
  }

  @AfterEach
  void stopListening() {
    listener.close();
  }

  @Test
  void keepsTheLastWordsOfAPeerThatClosedBeforeAnyoneListened() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Connection connection =
          transport.connect(Address.parse("localhost:" + server.getLocalPort()), 0).block(PATIENCE);
      try (Socket peer = server.accept()) {
        peer.getOutputStream().write('x');
        peer.shutdownOutput();
        await()
            .until(
                () ->
                    connection
                        .send(new byte[1])
                        .thenReturn(false)
                        .onErrorReturn(true)
                        .block(PATIENCE));
      }

      assertThat(connection.received().onErrorComplete().blockLast(PATIENCE)).containsExactly('x');
    }
  }

  @Test
  void listeningOnAPortInUseNamesThePort() {
    int taken = listener.address().endpoint().port();

    assertThatThrownBy(() -> LineListener.listen(lineOf(display), taken).block(PATIENCE))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(":" + taken, "in use");
  }
}
