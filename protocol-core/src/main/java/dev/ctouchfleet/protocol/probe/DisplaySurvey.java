package dev.ctouchfleet.protocol.probe;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Source;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.line.LinkException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Asks one display for every setting that some model has, and concludes what it can be. */
final class DisplaySurvey {
  private final ProbeReader reader;
  private final List<Model> models;
  private final Address address;
  private final Reply power;

  /** {@code power} is the display's reply to a read of its power. */
  DisplaySurvey(ProbeReader reader, List<Model> models, Address address, Reply power) {
    this.reader = reader;
    this.models = models;
    this.address = address;
    this.power = power;
  }

  Mono<ProbeEvent.Found> run() {
    boolean standby =
        power.accepted()
            && requireNonNull(models.get(0).controls().get(Setting.POWER))
                .value(power.data())
                .equals(Value.OFF);
    Stream<Integer> commands =
        models.stream().flatMap(model -> commandsOf(model).stream()).distinct().sorted();
    return Flux.fromIterable(
            commands.filter(command -> !standby && command != power.command()).toList())
        .concatMap(command -> ask(command).map(reply -> Map.entry(command, reply.accepted())))
        // A greeting has told what it is, even if it takes only one request on a connection.
        .onErrorComplete(
            error -> error instanceof LinkException && models.get(0).dialect().greets())
        .startWith(List.of(Map.entry(power.command(), true)))
        .collectMap(Map.Entry::getKey, Map.Entry::getValue)
        .map(supported -> conclude(supported, standby));
  }

  private Mono<Reply> ask(int command) {
    Mono<Reply> attempt = Mono.defer(() -> reader.read(power.setId(), command));
    return attempt.switchIfEmpty(attempt);
  }

  private ProbeEvent.Found conclude(Map<Integer, Boolean> supported, boolean standby) {
    List<Model> fitting = models.stream().filter(model -> fits(model, supported)).toList();
    List<Setting> settings =
        (fitting.isEmpty() ? models : fitting)
            .stream()
                .flatMap(model -> model.controls().entrySet().stream())
                .filter(entry -> supported.getOrDefault(entry.getValue().command(), false))
                .map(Map.Entry::getKey)
                .distinct()
                .sorted()
                .toList();
    return new ProbeEvent.Found(address, power.setId(), standby, settings, fitting, false);
  }

  /** Silence rules nothing out, and a second-hand table may lack commands that its model has. */
  private boolean fits(Model model, Map<Integer, Boolean> supported) {
    if (address instanceof Address.Serial serial
        && !Objects.equals(serial.baud(), model.baud())
        && !model.controls().containsKey(Setting.BAUD_RATE)) {
      return false;
    }
    List<Integer> listed = commandsOf(model);
    // Where a refusal may mean "not now", or devices of one model differ, it rules nothing out.
    if (!model.dialect().acknowledgementProves()) {
      return true;
    }
    return supported.entrySet().stream()
        .allMatch(
            found ->
                listed.contains(found.getKey())
                    ? found.getValue()
                    : !found.getValue() || model.source() == Source.SECOND_HAND);
  }

  private static List<Integer> commandsOf(Model model) {
    return model.controls().values().stream().map(Control::command).toList();
  }
}
