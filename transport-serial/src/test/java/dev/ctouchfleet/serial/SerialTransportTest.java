package dev.ctouchfleet.serial;

import static org.assertj.core.api.Assertions.assertThat;

import com.fazecast.jSerialComm.SerialPort;
import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.testing.Needs;
import dev.ctouchfleet.testing.Programs;
import dev.ctouchfleet.testing.TransportContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;

public class SerialTransportTest extends TransportContract {
  @TempDir Path directory;
  private Pty pty;

  /** Prints why a port does not open, for a test that needs another process's rights. */
  public static void main(String[] arguments) {
    System.out.println(reasonFor(Address.parse(arguments[0])));
  }

  @Override
  protected Transport transport() {
    return new SerialTransport();
  }

  @Override
  protected SimulatedLine lineOf(SimulatedDisplay only) {
    return SimulatedLine.cable(only);
  }

  @Override
  protected Address serve(SimulatedLine served) {
    pty = Pty.serve(served, directory.resolve("adapter"));
    return pty.address();
  }

  @Override
  protected Address vacant() {
    return Address.parse("serial:" + directory.resolve("absent"));
  }

  @AfterEach
  void removeTheTerminal() {
    Optional.ofNullable(pty).ifPresent(Pty::close);
  }

  @Test
  void portInUseIsBusyToThisProcessAndToAnother() throws Exception {
    Connection first = transport().connect(pty.address(), 9600).block(PATIENCE);

    assertThat(reasonFor(pty.address())).contains("busy", "stop the program");
    assertThat(reasonInAnotherProcess(List.of())).contains("busy", "stop the program");

    first.close().block(PATIENCE);
    assertThat(reasonFor(pty.address())).isEqualTo("opened");
  }

  @Test
  void forbiddenPortNamesTheDialoutGroup() throws Exception {
    Files.setPosixFilePermissions(Path.of(pty.address().device()), Set.of());
    String rights = "-dac_override,-dac_read_search";
    List<String> withoutRootsRights =
        Files.isReadable(Path.of(pty.address().device()))
            ? List.of(
                Needs.program("setpriv").toString(),
                "--bounding-set=" + rights,
                "--inh-caps=" + rights)
            : List.of();

    assertThat(reasonInAnotherProcess(withoutRootsRights)).contains("no permission", "dialout");
  }

  @Test
  void missingAdapterAndPlainFileAreToldApart() throws IOException {
    assertThat(reasonFor(vacant())).contains("plugged in");
    assertThat(reasonFor(Address.parse("serial:" + Files.createFile(directory.resolve("notes")))))
        .isEqualTo("that file is not a serial port");
  }

  @Test
  void listingPrefersTheLinkThatSurvivesReplugging() {
    SerialPort port = SerialPort.getCommPort(pty.address().line());

    assertThat(SerialTransport.describe(port, directory).address()).isEqualTo(pty.address());
    assertThat(SerialTransport.describe(port, directory.resolve("none")).address().device())
        .startsWith("/dev/pts/");
  }

  private String reasonInAnotherProcess(List<String> wrapper) throws Exception {
    return Programs.output(Programs.java(wrapper, getClass().getName(), pty.address().toString()));
  }

  private static String reasonFor(Address address) {
    return new SerialTransport()
        .connect(address, 9600)
        .flatMap(connection -> connection.close().thenReturn("opened"))
        .onErrorResume(LinkException.class, error -> Mono.just(error.getMessage()))
        .block(PATIENCE);
  }
}
