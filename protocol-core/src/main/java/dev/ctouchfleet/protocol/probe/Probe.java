package dev.ctouchfleet.protocol.probe;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Internal;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.codec.Dialect;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.GreetedConnection;
import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.protocol.line.Transport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Finds out who is on a line: baud rate, set IDs and commands. It sends only reads that some model
 * declares, so it changes nothing, and speaks the ASCII dialect only for a model that opts into
 * reads. The next dialect is tried only if nobody has answered. Every call that nobody answers
 * costs 500 ms. Immutable.
 */
public final class Probe {
  private static final List<Integer> USUAL_IDS = IntStream.rangeClosed(1, 10).boxed().toList();
  private static final Duration REST_AFTER_CLOSE = Duration.ofMillis(100);

  /** One connection: it calls {@code first}, and {@code then} only if one of those answered. */
  private record Leg(List<Model> models, int baud, List<Integer> first, List<Integer> then) {}

  private final Transport transport;
  private final Address address;
  private final Models models;
  private final List<Integer> setIds;
  private final Scheduler scheduler;

  private Probe(
      Transport transport,
      Address address,
      Models models,
      List<Integer> setIds,
      Scheduler scheduler) {
    this.transport = transport;
    this.address = address;
    this.models = models;
    this.setIds = setIds;
    this.scheduler = scheduler;
  }

  /** A probe for set IDs 1 to 10; on a serial port without {@code ?baud=}, at every baud rate. */
  public static Probe of(Transport transport, Address address, Models models) {
    return new Probe(transport, address, models, USUAL_IDS, Schedulers.parallel());
  }

  /** The network ports that these models leave the factory with. */
  @Internal
  public static List<Integer> usualPorts(Models models) {
    return models.all().stream()
        .filter(Model::ownPort)
        .map(model -> model.dialect().port())
        .distinct()
        .toList();
  }

  /** Calls these set IDs instead, leaving out those that a dialect forbids. */
  public Probe setIds(Collection<Integer> ids) {
    if (ids.isEmpty() || ids.stream().anyMatch(id -> id < 1 || id > 255)) {
      throw new InvalidInputException("the set IDs to probe must be from 1 to 255");
    }
    return new Probe(transport, address, models, ids.stream().distinct().toList(), scheduler);
  }

  public Probe scheduler(Scheduler value) {
    return new Probe(transport, address, models, setIds, value);
  }

  /**
   * Probes on subscription, and stops after the first baud rate at which somebody answers. It fails
   * with a {@code LinkException} if the line cannot be opened or is lost. Cancelling closes it.
   */
  public Flux<ProbeEvent> run() {
    return Flux.defer(() -> new Run(plan()).events());
  }

  /** Most displays have the first ID, so every baud rate is tried with that before the others. */
  private List<Leg> plan() {
    Map<Dialect, List<Model>> byDialect =
        models.all().stream()
            .filter(this::mayBeThere)
            .collect(
                Collectors.groupingBy(Model::dialect, LinkedHashMap::new, Collectors.toList()));
    List<Leg> legs = new ArrayList<>();
    byDialect.forEach(
        (dialect, speakers) -> {
          // At a display's own port, ID 0 is answered with its real ID.
          List<Integer> ids =
              Stream.concat(
                      isOwnPort() ? Stream.of(0) : Stream.empty(),
                      dialect.runsOnCables() ? setIds.stream() : Stream.of(1))
                  .filter(id -> dialect.whyNotSetId(id).isEmpty())
                  .toList();
          List<Integer> bauds = baudRates(speakers);
          int scouts = bauds.size() > 1 ? Math.min(1, ids.size()) : ids.size();
          List<Integer> rest = ids.subList(scouts, ids.size());
          bauds.forEach(baud -> legs.add(new Leg(speakers, baud, ids.subList(0, scouts), rest)));
          bauds.forEach(baud -> legs.add(new Leg(speakers, baud, rest, List.of())));
        });
    legs.removeIf(leg -> leg.first().isEmpty());
    return legs;
  }

  /** A port that is one dialect's own is not called in another. */
  private boolean mayBeThere(Model model) {
    if (!(address instanceof Address.Tcp tcp)) {
      return model.reads(Setting.POWER) && model.dialect().runsOnCables();
    }
    int port = tcp.endpoint().port();
    return model.reads(Setting.POWER)
        && model.ownPort()
        && (model.dialect().port() == port || !usualPorts(models).contains(port));
  }

  /**
   * Factory settings first, and others only if a model can be set to them. A gateway's is unknown,
   * so its cable is given time for the slowest.
   */
  private List<Integer> baudRates(List<Model> speakers) {
    if (!(address instanceof Address.Serial serial)) {
      return List.of(Collections.min(Address.BAUD_RATES));
    }
    boolean adjustable =
        speakers.stream().anyMatch(model -> model.controls().containsKey(Setting.BAUD_RATE));
    return serial.baud() != null
        ? List.of(serial.baud())
        : Stream.concat(
                speakers.stream().map(Model::baud),
                adjustable ? Address.BAUD_RATES.stream() : Stream.empty())
            .distinct()
            .toList();
  }

  private boolean isOwnPort() {
    return address instanceof Address.Tcp;
  }

  private final class Run {
    private final List<Leg> legs;
    private final int most;
    private final AtomicInteger done = new AtomicInteger();
    private volatile boolean found;
    private volatile @Nullable LinkException hungUp;

    Run(List<Leg> legs) {
      this.legs = legs;
      this.most = legs.stream().mapToInt(leg -> leg.first().size()).sum();
    }

    Flux<ProbeEvent> events() {
      return Flux.fromIterable(legs)
          .concatMap(leg -> found ? Flux.empty() : walk(leg))
          .concatWith(
              Mono.defer(() -> found || hungUp == null ? Mono.empty() : Mono.error(hungUp)));
    }

    /** A device may hang up on a dialect that is not its own, which leaves the others to try. */
    private Flux<ProbeEvent> walk(Leg leg) {
      AtomicBoolean connected = new AtomicBoolean();
      Mono<Connection> dial =
          Mono.defer(() -> transport.connectInTime(address, leg.baud(), scheduler))
              .doOnNext(open -> connected.set(true));
      Model first = leg.models().get(0);
      return callAll(
              leg,
              first.dialect().greets()
                  ? GreetedConnection.open(
                      dial, first.dialect().newHandshake(""), first.timeout(), scheduler)
                  : dial)
          .onErrorResume(
              LinkException.class,
              failure ->
                  found || !connected.get() || !isOwnPort()
                      ? Mono.error(failure)
                      : turnedAway(leg, failure));
    }

    /** One that asks for a password has told its dialect, and will tell no more. */
    private Mono<ProbeEvent> turnedAway(Leg leg, LinkException failure) {
      if (failure.isOverPassword()) {
        found = true;
        return Mono.just(new ProbeEvent.Found(address, 1, false, List.of(), leg.models(), true));
      }
      if (!leg.models().get(0).dialect().greets()) {
        hungUp = failure;
      }
      return Mono.empty();
    }

    private Flux<ProbeEvent> callAll(Leg leg, Mono<Connection> opened) {
      return Flux.usingWhen(
          opened,
          connection -> {
            ProbeReader reader = new ProbeReader(connection, leg.models(), leg.baud(), scheduler);
            return Flux.fromIterable(leg.first())
                .concatMap(id -> found && isOwnPort() ? Flux.empty() : call(reader, leg, id))
                .concatWith(
                    Flux.fromIterable(leg.then())
                        .concatMap(id -> found ? call(reader, leg, id) : Flux.empty()));
          },
          connection -> connection.close().then(Mono.delay(REST_AFTER_CLOSE, scheduler)));
    }

    private Flux<ProbeEvent> call(ProbeReader reader, Leg leg, int setId) {
      Address at =
          address instanceof Address.Serial serial
              ? new Address.Serial(serial.device(), leg.baud())
              : address;
      Integer baud = at instanceof Address.Serial ? leg.baud() : null;
      int power = requireNonNull(leg.models().get(0).controls().get(Setting.POWER)).command();
      return Flux.concat(
          Mono.just(new ProbeEvent.Trying(baud, setId, done.getAndIncrement(), most)),
          reader
              .read(setId, power)
              .doOnNext(reply -> found = true)
              .flatMap(reply -> new DisplaySurvey(reader, leg.models(), at, reply).run()));
    }
  }
}
