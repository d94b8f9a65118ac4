package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.protocol.line.Order;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.GroupRename;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.status.DrivenDisplays;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** The one way from a step to a display: the model, then holds and policies, then its queue. */
public final class StepDispatcher {
  private static final StepResult REMOVED =
      StepResult.of(Outcome.CANCELLED, "the display was removed");

  private static final StepResult OUT_OF_REACH =
      StepResult.of(Outcome.CANCELLED, "the display has left the groups of whoever asked");

  private final DrivenDisplays fleet;
  private final Function<String, Optional<Display>> displays;
  private final ConfigStore config;
  private volatile StepCheck check = (step, display, source, config, now) -> StepRuling.allow(step);
  private final Environment env;
  private final Notifier<StepEvent> events = new Notifier<>();

  StepDispatcher(DrivenDisplays fleet, ConfigStore config, Environment env) {
    this(fleet, fleet::display, config, env);
  }

  private StepDispatcher(
      DrivenDisplays fleet,
      Function<String, Optional<Display>> displays,
      ConfigStore config,
      Environment env) {
    this.fleet = fleet;
    this.displays = displays;
    this.config = config;
    this.env = env;
  }

  /** Gives a feature its say on each step, after those that were added before. */
  public void add(StepCheck next) {
    check = check.then(next);
  }

  /** On the thread of the lines, so do next to nothing with each. */
  public Flux<StepEvent> events() {
    return events.flux();
  }

  /** One with the same checks, but with other displays and no listeners. */
  StepDispatcher divertedTo(Function<String, Optional<Display>> others) {
    StepDispatcher diverted = new StepDispatcher(fleet, others, config, env);
    diverted.check = check;
    return diverted;
  }

  void tell(StepEvent event) {
    events.emit(event);
  }

  private StepRuling rule(Step step, DisplayEntry display, JobSource source) {
    return check.rule(step, display, source, config.current(), env.now());
  }

  /** Why a hold or a policy would keep back a step of a job, if one would. */
  public Optional<String> whyKeptBack(JobRequest request, DisplayEntry display) {
    return request.steps().stream()
        .map(step -> rule(step, display, request.source(env.now())))
        .flatMap(
            ruling ->
                ruling instanceof StepRuling.Skip skip ? Stream.of(skip.why()) : Stream.empty())
        .findFirst();
  }

  /** What a job would do on a display, without sending or storing anything. */
  ObjectNode preview(JobRequest request, DisplayEntry display) {
    return Json.object()
        .put("display", display.id())
        .set(
            "steps",
            Json.array(
                request.steps(),
                step -> {
                  Optional<String> unsupported = display.model().whyUnsupported(step);
                  if (unsupported.isPresent()) {
                    return Steps.toJson(step)
                        .put("action", "unsupported")
                        .put("reason", unsupported.get());
                  }
                  StepRuling ruling = rule(step, display, request.source(env.now()));
                  return ruling instanceof StepRuling.Send send
                      ? Json.putIfPresent(
                          Steps.toJson(send.step())
                              .put("action", send.step().equals(step) ? "send" : "lower"),
                          "reason",
                          send.why())
                      : Steps.toJson(step)
                          .put("action", "skip")
                          .put("reason", ((StepRuling.Skip) ruling).why());
                }));
  }

  /** A step on its way. It is queued when {@link #report} is subscribed to. */
  interface Delivery {
    Mono<DisplayResult.StepReport> report();

    default boolean wasTried() {
      return false;
    }

    default void withdraw() {}

    /** Withdraws it if it would no longer be let through. */
    default void checkAgain() {}

    static Delivery settled(StepResult result, @Nullable String hold) {
      return () -> Mono.just(new DisplayResult.StepReport(result, hold));
    }
  }

  Delivery deliver(Step step, String id, Job job) {
    Configuration current = config.current();
    DisplayEntry entry = Inventory.of(current).find(id).orElse(null);
    if (entry == null) {
      return Delivery.settled(REMOVED, null);
    }
    if (!GroupRename.follow(job.request().target(), job.createdAt(), current).mayReach(entry)) {
      return Delivery.settled(OUT_OF_REACH, null);
    }
    tell(new StepEvent.Asked(job, id, step, env.now()));
    StepRuling ruling =
        entry.model().whyUnsupported(step).isPresent()
            ? StepRuling.allow(step)
            : rule(step, entry, job.source());
    if (ruling instanceof StepRuling.Skip skip) {
      return Delivery.settled(StepResult.of(Outcome.SKIPPED, skip.why()), skip.hold());
    }
    Display display = displays.apply(id).orElse(null);
    if (display == null) {
      return Delivery.settled(
          StepResult.of(
              Outcome.UNREACHABLE,
              fleet
                  .state(id)
                  .map(DisplayState::detail)
                  .orElse("this node does not drive it at the moment; it may be changing sites")),
          null);
    }
    return new Queued(job, entry, display, (StepRuling.Send) ruling);
  }

  private final class Queued implements Delivery {
    private final Job job;
    private final DisplayEntry entry;
    private final Display display;
    private final StepRuling.Send send;
    private final Order order;
    private volatile StepRuling.@Nullable Skip keptBack;

    Queued(Job job, DisplayEntry entry, Display display, StepRuling.Send send) {
      this.job = job;
      this.entry = entry;
      this.display = display;
      this.send = send;
      this.order = send.toOrder(job.request().origin().priority());
    }

    @Override
    public Mono<DisplayResult.StepReport> report() {
      return display.run(order).map(this::describe);
    }

    @Override
    public boolean wasTried() {
      return keptBack == null;
    }

    @Override
    public void withdraw() {
      display.withdraw(order);
    }

    @Override
    public void checkAgain() {
      if (rule(send.step(), entry, job.source()) instanceof StepRuling.Skip skip) {
        keptBack = skip;
        withdraw();
      }
    }

    /** A wait that is cut short stays cancelled, so that the steps after it cannot come early. */
    private DisplayResult.StepReport describe(StepResult result) {
      StepRuling.Skip skip = keptBack;
      if (skip == null || result.outcome() != Outcome.CANCELLED) {
        return send.report(result);
      }
      Outcome outcome = send.step() instanceof Step.Wait ? Outcome.CANCELLED : Outcome.SKIPPED;
      return new DisplayResult.StepReport(
          new StepResult(outcome, null, skip.why(), false), skip.hold());
    }
  }
}
