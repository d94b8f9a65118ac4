package dev.ctouchfleet.protocol.line;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.codec.Dialect;
import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.codec.Request;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.scheduler.Scheduler;

/**
 * One address, one connection, one request outstanding. Displays take turns attempt by attempt, so
 * nobody waits for another's retries.
 */
final class Line implements LineConnector.Listener {
  /** Who wants a turn. */
  interface Asker {
    DisplaySpec spec();

    int baud();

    Priority priority();

    /** Whether the display has stopped answering or is busy, so that its turn may be a long one. */
    boolean isSlow();

    /** The request is about to leave and can no longer be taken back. */
    void sending(Request request);
  }

  /** Without a request, a turn only wants to know whether there is a connection. */
  private record Turn(Asker asker, @Nullable Request request, MonoSink<Answer> sink) {
    boolean usesConnection() {
      return !(asker instanceof LineGuest);
    }

    /** Steps for displays that answer, then steps for the others, then polls in the same way. */
    int rank() {
      int group = (asker.priority() == Priority.POLL ? 2 : 0) + (asker.isSlow() ? 1 : 0);
      return group * (Priority.POLL.ordinal() + 1) + asker.priority().ordinal();
    }
  }

  private volatile Address address;
  private final LineWorker time;
  private final LineObserver observer;
  private final Consumer<Line> retire;
  private final List<DisplaySpec> displays = new CopyOnWriteArrayList<>();
  private final List<StatusTracker> trackers = new CopyOnWriteArrayList<>();
  private final FairQueue<Turn> waiting = new FairQueue<>(Turn::rank);
  private final LateReplies late;
  private final LineTrace trace;
  private final LineConnector link;
  private @Nullable Exchange current;
  private boolean resting;

  /** {@code retire} is called when the line is unused and closed. */
  Line(
      Address address,
      Transport transport,
      Scheduler scheduler,
      LineObserver observer,
      Consumer<Line> retire) {
    this.address = address;
    this.time = new LineWorker(scheduler);
    this.observer = observer;
    this.retire = retire;
    this.late = new LateReplies(time);
    this.trace = new LineTrace(this::address, time, observer, displays);
    this.link = new LineConnector(transport, time, trace, this);
  }

  Address address() {
    return address;
  }

  /** Takes another spelling of the address, such as a stable link in place of the device. */
  void readdress(Address sameLine) {
    address = sameLine;
  }

  LineWorker time() {
    return time;
  }

  LineTrace trace() {
    return trace;
  }

  /** Who is on the line; safe on any thread. */
  List<DisplaySpec> displays() {
    return displays;
  }

  /** What is known of each of them; the list is safe on any thread. */
  List<StatusTracker> trackers() {
    return trackers;
  }

  int connectionNumber() {
    return link.connectionNumber();
  }

  boolean isShared() {
    return displays.size() > 1;
  }

  LateReplies late() {
    return late;
  }

  /** One attempt. Cancelling gives up a turn that is still waiting. */
  Mono<Answer> ask(Asker asker, @Nullable Request request) {
    return Mono.create(
        sink -> {
          Turn turn = new Turn(asker, request, sink);
          sink.onCancel(() -> waiting.remove(turn));
          waiting.add(turn);
          advance();
        });
  }

  /** Starts whatever is next, if the line is free. */
  void advance() {
    if (current != null || resting || link.isConnecting()) {
      return;
    }
    if (waiting.isEmpty()) {
      if (displays.isEmpty()) {
        link.close("closed").subscribe(null, null, () -> time.run(this::retireIfIdle));
      } else {
        link.idle();
      }
      return;
    }
    Asker next = waiting.peek().asker();
    if (next instanceof LineGuest guest) {
      lend(waiting.take(), guest);
      return;
    }
    LineRoute route = new LineRoute(address, next.spec(), next.baud());
    if (!link.suits(route)) {
      link.open(
          route, waiting.entries().stream().anyMatch(turn -> turn.asker().priority().urgent()));
      return;
    }
    Turn turn = waiting.take();
    if (turn.request() == null) {
      release(Duration.ZERO, () -> turn.sink().success(new Answer.Accepted(0)));
    } else {
      current = new Exchange(turn, turn.request());
      current.start();
    }
  }

  @Override
  public void opened() {
    advance();
  }

  @Override
  public void unreachable(Answer.Unreachable answer) {
    List<Turn> turns =
        waiting.entries().stream()
            .filter(turn -> turn.usesConnection() && link.signedInAs(turn.asker().spec()))
            .toList();
    turns.forEach(waiting::remove);
    Runnable tell = () -> turns.forEach(turn -> turn.sink().success(answer));
    if (current == null) {
      release(Duration.ZERO, tell);
    } else {
      // Turned away with a request under way. The line stays held in case it got through.
      current.heard = true;
      current.complete(answer);
      tell.run();
    }
  }

  @Override
  public void replied(Dialect dialect, Reply reply) {
    LateReplies.Claim claim = late.credit(dialect, reply, current == null ? null : current.request);
    if (claim == LateReplies.Claim.STALE) {
      trackers.forEach(tracker -> tracker.overheard(reply));
    } else if (current != null) {
      current.hear(reply, claim);
    }
  }

  /** The line stays held: behind a gateway, the display may still be answering. */
  @Override
  public void lost() {
    if (current != null) {
      current.complete(new Answer.Lost());
    }
  }

  private void lend(Turn turn, LineGuest guest) {
    resting = true;
    time.rejoin(link.close("closed, to let a probe in"))
        .doOnTerminate(() -> turn.sink().success(new Answer.Accepted(0)))
        .then(guest.left())
        .subscribe(rest -> time.run(() -> release(rest, () -> {})));
  }

  /** A display may have come and gone while the connection was closing. */
  private void retireIfIdle() {
    if (current == null && !resting && waiting.isEmpty() && link.isClosed()) {
      retire.accept(this);
    }
  }

  /**
   * Frees the line, but tells the asker first and picks the next turn only after whatever that sets
   * off. Otherwise a poll would slip in between two steps of a person's job.
   */
  private void release(Duration rest, Runnable tell) {
    current = null;
    resting = true;
    tell.run();
    Runnable resume =
        () -> {
          resting = false;
          advance();
        };
    if (rest.isZero()) {
      time.run(resume);
    } else {
      time.after(rest, resume);
    }
  }

  /** The request that is outstanding. It can outlast its answer, while a second reply may come. */
  private final class Exchange {
    private final Turn turn;
    private final Request request;
    private final Model model;
    private final long startedAt = time.nanos();
    private Disposable timer = Disposables.disposed();
    private Duration patience = Duration.ZERO;
    private volatile long leftAt;
    private volatile boolean left;
    private Answer otherwise = new Answer.Silence();
    private boolean completed;
    private boolean heard;

    Exchange(Turn turn, Request request) {
      this.turn = turn;
      this.request = request;
      this.model = turn.asker().spec().model();
    }

    void start() {
      byte[] bytes = model.dialect().encode(request);
      // The operating system takes the bytes at once; a cable needs ten bits for each.
      long onCable =
          address instanceof Address.Tcp ? 0 : bytes.length * 10_000_000_000L / turn.asker().baud();
      patience = model.timeout().plusNanos(onCable);
      turn.asker().sending(request);
      late.sending();
      link.send(
          bytes,
          request.kind() != Request.Kind.READ,
          () -> {
            leftAt = time.nanos();
            left = true;
          });
      timer = time.after(patience, this::expire);
      trace.sent(request, model);
    }

    void hear(Reply reply, LateReplies.Claim claim) {
      Dialect.Fit fit = model.dialect().fit(request, reply);
      if (!fit.answers()) {
        if (request.kind() == Request.Kind.SET && fit == Dialect.Fit.CONTRADICTS) {
          otherwise = new Answer.Contradicted(reply.data());
        }
        return;
      }
      Answer answer = Answer.of(reply, fit);
      heard = true;
      if (claim == LateReplies.Claim.SHARED) {
        complete(answer);
      } else {
        timer.dispose();
        observer.answered(Duration.ofNanos(time.nanos() - startedAt));
        release(model.minGap(), () -> complete(answer));
      }
    }

    private void expire() {
      Duration rest = left ? time.until(leftAt + patience.toNanos()) : Duration.ZERO;
      if (!rest.isZero()) {
        timer = time.after(rest, this::expire);
        return;
      }
      late.expect(model.dialect(), request);
      boolean silent = !heard && otherwise instanceof Answer.Silence;
      if (silent) {
        observer.timedOut();
        trace.note("no reply in time");
        link.unanswered(turn.asker().priority().urgent());
      }
      if (!left) {
        link.close("closed, because it takes no bytes").subscribe();
      }
      release(silent ? Duration.ZERO : model.minGap(), () -> complete(otherwise));
    }

    private void complete(Answer answer) {
      if (!completed) {
        completed = true;
        turn.sink().success(answer);
      }
    }
  }
}
