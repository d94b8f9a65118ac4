package dev.ctouchfleet.tcp;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.tcp.TcpServer;
import reactor.util.retry.Retry;

/**
 * Serves a simulated line on a loopback port, for one descriptor and no thread. While the line is
 * unplugged the port is closed, so that connections are really refused.
 */
public final class LineListener implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";

  private static final Duration JITTER = Duration.ofMillis(100);
  private static final Retry WHILE_PORT_IS_TAKEN = Retry.fixedDelay(600, Duration.ofSeconds(1));
  private static final TcpServer SERVER =
      TcpServer.create().childOption(ChannelOption.TCP_NODELAY, true);

  private final SimulatedLine line;
  private final Disposable.Composite clients = Disposables.composite();
  private final Disposable.Swap following = Disposables.swap();
  private volatile @Nullable DisposableServer server;
  private volatile int port;

  private LineListener(SimulatedLine line, int port) {
    this.line = line.jitter(JITTER);
    this.port = port;
  }

  /**
   * Listens on subscription, which should not be on an event loop. Port 0 takes a free one; a port
   * that is in use fails with an {@link InvalidInputException}.
   */
  public static Mono<LineListener> listen(SimulatedLine line, int port) {
    return Mono.defer(
        () -> {
          LineListener listener = new LineListener(line, port);
          return listener
              .bind()
              .onErrorMap(ChannelBindException.class, error -> cannotListen(port))
              .then(Mono.fromRunnable(listener::followPlug))
              .thenReturn(listener);
        });
  }

  /** A {@code tcp://} address for a display's own port, else a {@code gateway://} one. */
  public Address.Network address() {
    HostPort endpoint = new HostPort(LOOPBACK, port);
    return line.isOwnPort() ? new Address.Tcp(endpoint) : new Address.Gateway(endpoint);
  }

  /** Starts closing the port and its connections, without waiting for it. */
  @Override
  public void close() {
    following.dispose();
    unbind().subscribe();
    clients.dispose();
  }

  static InvalidInputException cannotListen(int port) {
    return new InvalidInputException(
        "cannot listen on %s:%d: the port is in use or not allowed".formatted(LOOPBACK, port));
  }

  private void followPlug() {
    following.update(
        line.plugged()
            .onBackpressureLatest()
            .concatMap(plugged -> plugged ? bind().retryWhen(WHILE_PORT_IS_TAKEN) : unbind())
            .subscribe());
  }

  private Mono<Void> bind() {
    return Mono.defer(
        () ->
            server != null
                ? Mono.empty()
                : SERVER
                    .bindAddress(() -> new InetSocketAddress(NetUtil.LOCALHOST4, port))
                    .doOnConnection(this::serve)
                    .bind()
                    .doOnNext(
                        bound -> {
                          server = bound;
                          port = bound.port();
                        })
                    .then());
  }

  private Mono<Void> unbind() {
    DisposableServer bound = server;
    server = null;
    if (bound == null) {
      return Mono.empty();
    }
    bound.dispose();
    return bound.onDispose();
  }

  private void serve(reactor.netty.Connection socket) {
    if (!clients.add(socket)) {
      socket.dispose();
      return;
    }
    Connection client = new TcpConnection(socket, Channel::writeAndFlush);
    Mono.usingWhen(
            line.connect(() -> line.displays().get(0).baud()),
            display ->
                Mono.firstWithSignal(
                    pump(display, client), pump(client, display).onErrorComplete()),
            Connection::close)
        .doOnError(reset -> resetOnClose(socket))
        .onErrorComplete()
        .then(client.close())
        .subscribe(null, null, () -> clients.remove(socket));
  }

  private static Mono<Void> pump(Connection from, Connection to) {
    return from.received().concatMap(bytes -> to.send(bytes).onErrorComplete()).then();
  }

  private static void resetOnClose(reactor.netty.Connection socket) {
    Channel channel = socket.channel();
    channel
        .eventLoop()
        .execute(
            () -> {
              if (channel.isOpen()) {
                channel.config().setOption(ChannelOption.SO_LINGER, 0);
              }
            });
  }
}
