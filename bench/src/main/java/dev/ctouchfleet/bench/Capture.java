package dev.ctouchfleet.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The TCP connects and data on loopback, as tcpdump records it, with the kernel's times. */
final class Capture implements AutoCloseable {
  private static final String SYN_OR_DATA =
      "ip and tcp and (tcp[13] == 2 or ip[2:2] - ((ip[0] & 15) << 2) - ((tcp[12] & 240) >> 2) > 0)";
  private static final int FILE_HEADER = 24;
  private static final int RECORD_HEADER = 16;
  private static final int ETHERNET_HEADER = 14;

  /** One without bytes opens a connection. */
  record Segment(long micros, int from, int to, int sequence, int bytes) {}

  private final Path file = Files.createTempFile(Path.of("bench/target"), "capture", ".pcap");
  private final Process tcpdump;
  private final BufferedReader messages;

  Capture() throws IOException {
    tcpdump =
        new ProcessBuilder(
                "tcpdump", "-ilo", "-n", "-s64", "-B262144", "-Zroot", "-w" + file, SYN_OR_DATA)
            .start();
    messages = tcpdump.errorReader();
    String first = messages.readLine();
    if (first == null || !first.contains("listening on")) {
      throw new IllegalStateException("tcpdump did not start: " + first);
    }
  }

  /** Ends the recording, and fails if it has gaps. */
  List<Segment> finish() throws IOException, InterruptedException {
    Thread.sleep(2_000); // The kernel hands over a block that is not full after a second.
    tcpdump.toHandle().destroy();
    String summary = messages.lines().collect(Collectors.joining("; "));
    if (!summary.contains("; 0 packets dropped by kernel")) {
      throw new IllegalStateException("the capture is not whole: " + summary);
    }
    ByteBuffer records = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.nativeOrder());
    List<Segment> segments = new ArrayList<>();
    for (int at = FILE_HEADER; at < records.limit(); ) {
      long micros = Integer.toUnsignedLong(records.getInt(at)) * 1_000_000 + records.getInt(at + 4);
      int length = records.getInt(at + 8);
      at += RECORD_HEADER;
      segments.add(segment(micros, records.slice(at + ETHERNET_HEADER, length - ETHERNET_HEADER)));
      at += length;
    }
    return segments;
  }

  @Override
  public void close() throws IOException {
    tcpdump.destroyForcibly();
    Files.delete(file);
  }

  private static Segment segment(long micros, ByteBuffer ip) {
    int tcp = (ip.get(0) & 15) << 2;
    int data = tcp + ((ip.get(tcp + 12) & 240) >> 2);
    return new Segment(
        micros, ip.getChar(tcp), ip.getChar(tcp + 2), ip.getInt(tcp + 4), ip.getChar(2) - data);
  }
}
