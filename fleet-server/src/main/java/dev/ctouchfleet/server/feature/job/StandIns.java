package dev.ctouchfleet.server.feature.job;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.protocol.sim.SimulatedNetwork;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import reactor.core.publisher.Mono;

/**
 * Runs steps on simulated copies of displays. Nothing is sent or stored, and nobody hears of it.
 */
public final class StandIns {
  /** Java compiles a method at its 256th call. */
  private static final int MOST = 300;

  private final StepDispatcher dispatcher;
  private final Environment env;

  StandIns(StepDispatcher dispatcher, Environment env) {
    this.dispatcher = dispatcher;
    this.env = env;
  }

  public Mono<Void> run(JobRequest request, List<DisplayEntry> displays) {
    SimulatedNetwork network = new SimulatedNetwork(env.lines());
    return Mono.using(
        Lines.over(network).waker(network).scheduler(env.lines())::build,
        lines -> {
          Map<String, Display> copies = new HashMap<>();
          displays.stream()
              .filter(display -> display.spec().address() instanceof Address.Network)
              .limit(MOST)
              .forEach(
                  display -> {
                    network.add(display.spec());
                    copies.put(display.id(), lines.attach(display.spec()));
                  });
          return new StepSequencer(
                  withoutWaits(request, copies.size()),
                  List.copyOf(copies.keySet()),
                  dispatcher.divertedTo(id -> Optional.ofNullable(copies.get(id))),
                  env)
              .results()
              .then();
        });
  }

  private Job withoutWaits(JobRequest request, int displays) {
    List<Step> steps =
        request.steps().stream().filter(step -> !(step instanceof Step.Wait)).toList();
    return new Job(
        0,
        env.now(),
        new JobRequest(request.origin(), request.by(), request.target(), steps),
        displays,
        Job.State.DONE,
        Map.of(),
        0,
        null);
  }
}
