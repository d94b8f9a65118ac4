package dev.ctouchfleet.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Simulated displays in processes of their own. Linux gives every process the same {@code
 * nanoTime}.
 */
final class Displays implements AutoCloseable {
  /** Each display takes a descriptor there, and one more for each of up to three clients. */
  private static final int PER_PROCESS = 2_500;

  private record Child(Process process, BufferedReader answers) {}

  private final List<Child> children = new ArrayList<>();
  private final List<Integer> ports = new ArrayList<>();
  private final String kind;
  private final int count;

  /** For {@code kind}, see {@link DisplaysMain#main}. */
  Displays(String kind, int count) throws IOException {
    this.kind = kind;
    this.count = count;
    for (int left = count; left > 0; left -= PER_PROCESS) {
      Process process =
          new ProcessBuilder(
                  "java",
                  "-Xms512m",
                  "-Xmx512m",
                  "-XX:+UseSerialGC",
                  "-cp",
                  System.getProperty("java.class.path"),
                  DisplaysMain.class.getName(),
                  kind,
                  Integer.toString(Math.min(left, PER_PROCESS)))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      Child child = new Child(process, process.inputReader());
      children.add(child);
      Stream.of(child.answers().readLine().split(" ")).map(Integer::valueOf).forEach(ports::add);
    }
  }

  List<Integer> ports() {
    return ports;
  }

  /** Rows of id, model, address, set ID and group. */
  String inventory() {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                kind.equals("cable")
                    ? "cable-%d,riva-r2,gateway://127.0.0.1:%d,%d,cable\n"
                        .formatted(i, ports.get(0), i + 1)
                    : "%s-%d,riva-r2,tcp://127.0.0.1:%d,1,%s\n"
                        .formatted(kind, i, ports.get(i), kind))
        .collect(Collectors.joining());
  }

  /** When the latest reply to a set left. */
  long lastReplyAt() {
    return ask("last").max().orElseThrow();
  }

  long requests() {
    return ask("requests").sum();
  }

  /** Which request on the first line, counted from the start, was the latest set. */
  long numberOfLastSet() {
    return ask("set").sum();
  }

  void switchOn() {
    ask("wake").forEach(done -> {});
  }

  long switchedOn() {
    return ask("on").sum();
  }

  List<Process> processes() {
    return children.stream().map(Child::process).toList();
  }

  @Override
  public void close() {

    children.forEach(child -> child.process().destroyForcibly().onExit().join());
  }

  private LongStream ask(String question) {
    return children.stream()
        .mapToLong(
            child -> {
              try {
                child.process().outputWriter().append(question).append('\n').flush();
                return Long.parseLong(child.answers().readLine());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }
}
