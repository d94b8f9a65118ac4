package dev.ctouchfleet.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The least that a broadcast can take: one write and one read on each of many open sockets. */
final class Floor implements AutoCloseable {
  private final List<SocketChannel> sockets = new ArrayList<>();
  private final ByteBuffer request =
      ByteBuffer.allocateDirect(5).put(HexFormat.of().parseHex("a913010c8a"));
  private final ByteBuffer reply = ByteBuffer.allocateDirect(6);

  Floor(List<Integer> ports) throws IOException {
    for (int port : ports) {
      sockets.add(
          SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
              .setOption(StandardSocketOptions.TCP_NODELAY, true));
    }
  }

  void send() throws IOException {
    for (SocketChannel socket : sockets) {
      socket.write(request.clear());
    }
  }

  /** Gives the number of replies. */
  int broadcast() throws IOException {
    send();
    for (SocketChannel socket : sockets) {
      for (reply.clear(); reply.hasRemaining(); ) {
        if (socket.read(reply) < 0) {
          throw new IOException("a display hung up");
        }
      }
    }
    return sockets.size();
  }

  @Override
  public void close() throws IOException {
    for (SocketChannel socket : sockets) {
      socket.close();
    }
  }
}
