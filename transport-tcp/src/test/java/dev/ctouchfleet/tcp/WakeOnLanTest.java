package dev.ctouchfleet.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.testing.Needs;
import dev.ctouchfleet.testing.Programs;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WakeOnLanTest {
  @Test
  void packetIsSixOnesAndSixteenTimesTheMac() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      socket.setSoTimeout(30_000);
      DatagramPacket packet = new DatagramPacket(new byte[200], 200);

      new WakeOnLan()
          .wake(
              Mac.parse("02:00:5e:10:00:01"),
              "127.0.0.1",
              new HostPort("127.0.0.1", socket.getLocalPort()))
          .block(Duration.ofSeconds(30));
      socket.receive(packet);

      assertThat(HexFormat.of().formatHex(packet.getData(), 0, packet.getLength()))
          .isEqualTo("ff".repeat(6) + "02005e100001".repeat(16));
    }
  }

  /** The number of each packet is its place in {@link WakeLab#CASES}. */
  @Test
  void leavesByTheInterfaceThatReachesTheDisplayOnAnyNetmask() throws Exception {
    List<String> isolated =
        List.of(Needs.program("unshare").toString(), "--map-root-user", "--net");
    Needs.program("nsenter");
    String ip = Needs.program("ip").toString();
    Process trial =
        new ProcessBuilder(Stream.concat(isolated.stream(), Stream.of("true")).toList()).start();
    Needs.that(trial.waitFor() == 0, "the right to make network namespaces");

    String report = Programs.output(Programs.java(isolated, WakeLab.class.getName(), ip));

    assertThat(report.lines())
        .containsSubsequence(
            "6 failed: it is on loopback, so its wakeAddress must be too",
            "uplink heard [0, 4]",
            "east heard [1]",
            "west heard [2, 3]");
  }
}
