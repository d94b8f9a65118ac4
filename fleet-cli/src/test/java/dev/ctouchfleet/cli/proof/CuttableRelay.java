package dev.ctouchfleet.cli.proof;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;

/** A loopback relay that can be cut: nothing gets through, and neither end is told. */
final class CuttableRelay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean cut;

  CuttableRelay(int toPort) throws IOException {
    inBackground(
        () -> {
          while (!listener.isClosed()) {
            Socket near = listener.accept();
            sockets.add(near);
            try {
              Socket far = new Socket(InetAddress.getLoopbackAddress(), toPort);
              sockets.add(far);
              inBackground(() -> relay(near, far));
              inBackground(() -> relay(far, near));
            } catch (IOException refused) {
              near.close();
            }
          }
          return null;
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  void cut() {
    cut = true;
  }

  /** Connections that lived through the cut have lost bytes, so they end. */
  void mend() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    cut = false;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    mend();
  }

  private Void relay(Socket from, Socket to) throws IOException {
    from.setTcpNoDelay(true);
    byte[] buffer = new byte[8192];
    try {
      for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
        if (!cut) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } finally {
      if (!cut) {
        to.close();
      }
    }
    return null;
  }

  private static void inBackground(Callable<Void> work) {
    Thread thread = new Thread(new java.util.concurrent.FutureTask<>(work), "cable");
    thread.setDaemon(true);
    thread.start();
  }
}
