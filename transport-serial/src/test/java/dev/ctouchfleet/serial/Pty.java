package dev.ctouchfleet.serial;

import static org.awaitility.Awaitility.await;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.testing.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * A simulated cable on a real pseudo-terminal, behind a link like those in /dev/serial/by-id. The
 * displays hear the baud rate that the terminal is set to. Unplugging the line removes terminal and
 * link; plugging it in brings the link back, to a terminal with another number.
 */
public final class Pty implements AutoCloseable {
  private static final short POLLIN = 1;
  private static final int POLL_MILLIS = 20;
  private static final Map<Integer, Integer> SPEEDS =
      Map.of(
          9, 1200, 11, 2400, 12, 4800, 13, 9600, 14, 19200, 15, 38400, 4097, 57600, 4098, 115200);

  /** The C functions that it takes. */
  public interface C extends Library {
    int openpty(int[] master, int[] slave, byte[] name, Pointer termios, Pointer size);

    int poll(byte[] descriptors, NativeLong count, int millis);

    NativeLong read(int descriptor, byte[] into, NativeLong count);

    NativeLong write(int descriptor, byte[] from, NativeLong count);

    int tcgetattr(int descriptor, byte[] termios);

    int cfgetospeed(byte[] termios);

    int close(int descriptor);
  }

  private record Terminal(int master, int slave, Path device) {}

  private final C c = Native.load("libutil.so.1", C.class);
  private final SimulatedLine line;
  private final Path link;
  private final Thread thread = new Thread(this::live, "pty");
  private volatile boolean closed;

  private Pty(SimulatedLine line, Path link) {
    this.line = line.jitter(Duration.ofMillis(100));
    this.link = link;
  }

  /** Serves a {@link SimulatedLine#cable} at {@code link}, which must not exist yet. */
  public static Pty serve(SimulatedLine line, Path link) {
    Needs.that(Platform.isLinux(), "Linux pseudo-terminals");
    Pty pty = new Pty(line, link);
    pty.thread.setDaemon(true);
    pty.thread.start();
    await().pollInterval(Duration.ofMillis(5)).until(() -> Files.exists(link));
    return pty;
  }

  public Address.Serial address() {
    return new Address.Serial(link.toString(), null);
  }

  @Override
  public void close() {
    closed = true;
    await().pollInterval(Duration.ofMillis(5)).until(() -> !thread.isAlive());
  }

  private void live() {
    Terminal next = open();
    while (!closed) {
      Terminal terminal = next;
      Connection cable = line.connect(() -> baudOf(terminal)).onErrorComplete().block();
      if (cable == null) {
        c.poll(new byte[8], new NativeLong(0), POLL_MILLIS);
        continue;
      }
      // Opened while this one is still there, so that it gets another number.
      next = open();
      try {
        Files.createSymbolicLink(link, terminal.device());
        pump(terminal, cable);
        Files.delete(link);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        cable.close().block();
        release(terminal);
      }
    }
    release(next);
  }

  private void pump(Terminal terminal, Connection cable) {
    CompletableFuture<Void> replies =
        cable
            .received()
            .doOnNext(bytes -> c.write(terminal.master(), bytes, new NativeLong(bytes.length)))
            .then()
            .toFuture();
    byte[] wanted =
        ByteBuffer.allocate(8)
            .order(ByteOrder.nativeOrder())
            .putInt(terminal.master())
            .putShort(POLLIN)
            .array();
    byte[] buffer = new byte[256];
    while (!closed && !replies.isDone()) {
      if (c.poll(wanted, new NativeLong(1), POLL_MILLIS) > 0) {
        int count = c.read(terminal.master(), buffer, new NativeLong(buffer.length)).intValue();
        cable.send(Arrays.copyOf(buffer, Math.max(0, count))).onErrorComplete().block();
      }
    }
  }

  /** Newer C libraries give the rate itself, older ones a code. */
  private int baudOf(Terminal terminal) {
    byte[] termios = new byte[256];
    c.tcgetattr(terminal.master(), termios);
    int speed = c.cfgetospeed(termios);
    return SPEEDS.getOrDefault(speed, speed);
  }

  private Terminal open() {
    int[] master = new int[1];
    int[] slave = new int[1];
    byte[] name = new byte[256];
    if (c.openpty(master, slave, name, null, null) != 0) {
      throw new IllegalStateException("openpty failed with error " + Native.getLastError());
    }
    return new Terminal(master[0], slave[0], Path.of(Native.toString(name)));
  }

  private void release(Terminal terminal) {
    c.close(terminal.master());
    c.close(terminal.slave());
  }
}
