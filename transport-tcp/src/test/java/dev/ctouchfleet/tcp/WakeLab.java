package dev.ctouchfleet.tcp;

import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.testing.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Runs in an empty network namespace, and gives it three cables into three more. Nobody has the
 * displays' addresses, as nobody answers ARP for a sleeping one, so only a true broadcast is heard.
 */
public final class WakeLab {
  /** A display's host and its {@code wakeAddress}. */
  static final List<String> CASES =
      List.of(
          "192.0.2.40",
          "192.0.2.90",
          "198.51.100.13",
          "203.0.113.200",
          "203.0.113.50 203.0.113.127",
          "127.0.0.1",
          "127.0.0.1 192.0.2.63");

  private record Lan(String name, String farEnd, BufferedReader heard) {}

  private WakeLab() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 0) {
      listen();
      return;
    }
    String ip = arguments[0];
    if (hasNetwork()) {
      throw new IllegalStateException("this must run in a network namespace of its own");
    }
    run(ip + " link set lo up");
    List<Lan> lans =
        List.of(
            lan(ip, "uplink", List.of("192.0.2.1/26"), List.of("192.0.2.2/26", "203.0.113.1/25")),
            lan(ip, "east", List.of("192.0.2.65/27"), List.of("192.0.2.66/27")),
            lan(
                ip,
                "west",
                List.of("198.51.100.9/29", "203.0.113.130/25"),
                List.of("198.51.100.10/29", "203.0.113.131/25")));
    run(ip + " route add default via 192.0.2.2");
    for (Lan lan : lans) {
      signal(lan, 0);
    }
    for (int number = 0; number < CASES.size(); number++) {
      String[] parts = CASES.get(number).split(" ", -1);
      try {
        new WakeOnLan()
            .wake(
                new Mac(number),
                parts[0],
                parts.length > 1 ? new HostPort(parts[1], WakeOnLan.PORT) : null)
            .block(Duration.ofSeconds(30));
      } catch (LinkException refused) {
        System.out.println(number + " failed: " + refused.getMessage());
      }
    }
    for (Lan lan : lans) {
      signal(lan, 1);
      System.out.println(lan.name() + " heard " + lan.heard().readLine());
    }
  }

  private static boolean hasNetwork() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/net/route")).size() > 1;
  }

  private static Lan lan(String ip, String name, List<String> near, List<String> far)
      throws Exception {
    Process listener =
        new ProcessBuilder(Programs.java(List.of("unshare", "--net"), WakeLab.class.getName()))
            .start();
    BufferedReader heard = listener.inputReader(StandardCharsets.UTF_8);
    if (!"listening".equals(heard.readLine())) {
      throw new IOException("the listener of " + name + " did not start");
    }
    String farIp = "nsenter --net --target " + listener.pid() + " " + ip;
    run(ip + " link add name " + name + " type veth peer name far netns " + listener.pid());
    for (String address : near) {
      run(ip + " address add " + address + " dev " + name);
    }
    for (String address : far) {
      run(farIp + " address add " + address + " dev far");
    }
    run(farIp + " link set far up");
    run(ip + " link set " + name + " up");
    return new Lan(name, far.get(0).replaceAll("/.*", ""), heard);
  }

  /** Sends one byte until it comes back: 0 asks whether the cable is up, 1 for the report. */
  private static void signal(Lan lan, int word) throws IOException {
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.setSoTimeout(200);
      for (int attempt = 0; ; attempt++) {
        socket.send(
            new DatagramPacket(
                new byte[] {(byte) word}, 1, new InetSocketAddress(lan.farEnd(), WakeOnLan.PORT)));
        try {
          socket.receive(new DatagramPacket(new byte[1], 1));
          return;
        } catch (SocketTimeoutException notYet) {
          if (attempt == 100) {
            throw notYet;
          }
        }
      }
    }
  }

  private static void listen() throws IOException {
    List<Long> heard = new ArrayList<>();
    try (DatagramSocket socket = new DatagramSocket(WakeOnLan.PORT)) {
      socket.setSoTimeout(60_000);
      System.out.println("listening");
      byte[] bytes;
      do {
        DatagramPacket packet = new DatagramPacket(new byte[200], 200);
        socket.receive(packet);
        bytes = Arrays.copyOf(packet.getData(), packet.getLength());
        MagicPacket.read(bytes).map(Mac::bits).ifPresent(heard::add);
        if (bytes.length == 1) {
          socket.send(packet);
        }
      } while (bytes[0] != 1);
    }
    System.out.println(heard.stream().sorted().toList());
  }

  private static void run(String command) throws IOException, InterruptedException {
    Programs.output(List.of(command.split(" ")));
  }
}
