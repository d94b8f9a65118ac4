package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.codec.Request;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;

/** The latest traffic of a line. */
final class LineTrace {
  private static final int PER_DISPLAY = 24;
  private static final int MOST = 500;

  /**
   * Thousands of lines carry the same few frames, which would otherwise be a quarter of the heap.
   */
  private static final AtomicReferenceArray<Traffic> RECENT = new AtomicReferenceArray<>(1021);

  private final Deque<WireEvent> events = new ArrayDeque<>();
  private final Supplier<Address> address;
  private final LineWorker time;
  private final LineObserver observer;
  private final List<DisplaySpec> displays;

  /** {@code displays} is a live, thread-safe view of who is on the line. */
  LineTrace(
      Supplier<Address> address,
      LineWorker time,
      LineObserver observer,
      List<DisplaySpec> displays) {
    this.address = address;
    this.time = time;
    this.observer = observer;
    this.displays = displays;
  }

  void sent(Request request, Model model) {
    add(new Traffic.Sent(request, model));
  }

  void received(byte[] bytes, List<Reply> replies) {
    add(Traffic.Received.startOf(bytes, replies));
  }

  void note(String text) {
    add(new Traffic.Note(text));
  }

  List<WireEvent> events() {
    return List.copyOf(events);
  }

  private void add(Traffic traffic) {
    while (events.size() >= Math.min(MOST, PER_DISPLAY * Math.max(1, displays.size()))) {
      events.removeFirst();
    }
    WireEvent event = new WireEvent(time.millis(), shared(traffic), displays);
    events.addLast(event);
    observer.saw(address.get(), event);
  }

  /** An equal one that some line has carried lately, or else this one. */
  private static Traffic shared(Traffic traffic) {
    int place = Math.floorMod(traffic.hashCode(), RECENT.length());
    Traffic known = RECENT.get(place);
    if (traffic.equals(known)) {
      return known;
    }
    RECENT.set(place, traffic);
    return traffic;
  }
}
