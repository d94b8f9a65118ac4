package dev.ctouchfleet.cli.direct;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Terminal;
import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.protocol.Outcome;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.StepResult;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.LineObserver;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.protocol.line.WireEvent;
import dev.ctouchfleet.tcp.WakeOnLan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Carries out steps on one display, by the same rules of a line as the server. */
public final class DirectJob {
  private static final Duration LONGEST_CLOSE = Duration.ofSeconds(5);

  private final DisplaySpec spec;
  private final boolean traced;
  private final Terminal terminal;

  public DirectJob(DirectFlags flags, Models models, Terminal terminal) {
    this.spec = flags.spec(models, terminal);
    this.traced = flags.trace;
    this.terminal = terminal;
  }

  /** Blocks, and gives the display's result in the shape that the API has for it. */
  public ObjectNode run(List<Step> steps) {
    Lines.Builder builder = Lines.over(TransportLoader.to(spec.address())).observer(new Tracer());
    Lines lines = (spec.mac() == null ? builder : builder.waker(new WakeOnLan())).build();
    try {
      Display display = lines.attach(spec);
      List<StepResult> results = new ArrayList<>();
      boolean halted = false;
      for (Step step : steps) {
        StepResult result =
            halted
                ? StepResult.of(Outcome.SKIPPED, "left out, because an earlier step failed")
                : judge(step, requireNonNull(display.run(step).block()));
        halted |= result.fault() && result.halts(step);
        results.add(result);
      }
      return toJson(StepResult.sumUp(steps, results), results);
    } finally {
      lines.closeGracefully().timeout(LONGEST_CLOSE).onErrorComplete().block();
    }
  }

  /** Nobody need answer ID 00, so what is sent to it is done once it has left. */
  private StepResult judge(Step step, StepResult result) {
    boolean sentToAll =
        spec.setId() == 0 && result.outcome() == Outcome.UNCONFIRMED && !(step instanceof Step.Get);
    return sentToAll ? new StepResult(result.outcome(), null, result.reason(), false) : result;
  }

  private ObjectNode toJson(StepResult sum, List<StepResult> results) {
    return JsonTree.of("display", spec.address(), "outcome", sum.outcome(), "reason", sum.reason())
        .put("fault", sum.fault())
        .set("steps", JsonTree.array(results.stream().map(DirectJob::toJson).toList()));
  }

  private static ObjectNode toJson(StepResult step) {
    ObjectNode json =
        JsonTree.of("outcome", step.outcome(), "value", step.value(), "reason", step.reason());
    return step.fault() ? json.put("fault", true) : json;
  }

  private final class Tracer implements LineObserver {
    @Override
    public void saw(Address line, WireEvent event) {
      if (traced) {
        terminal
            .err()
            .line(
                "%s  %-8s  %-20s  %s"
                    .formatted(
                        terminal.times().show(event.at().toString(), "HH:mm:ss.SSS"),
                        Names.of(event.direction()),
                        event.hex(),
                        event.meaning()));
      }
    }
  }
}
