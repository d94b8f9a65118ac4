package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.line.Connection;
import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.protocol.line.Transport;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Keeps requests from the wrong screen when addresses have moved, as DHCP leases do. A connection
 * stays with one machine, so its MAC is looked up once, before the first byte.
 */
final class AddressGuard implements Transport {
  /** The displays that have a {@code mac}: this site's by line, and those of every site by MAC. */
  private record Known(Map<String, List<DisplayEntry>> byLine, Map<Mac, DisplayEntry> byMac) {
    /**
     * The other display that {@code found} belongs to, if it does not belong on this line. At a
     * gateway, the {@code mac} of a display on a cable may be that gateway's own.
     */
    Optional<DisplayEntry> intruder(String line, Mac found) {
      List<DisplayEntry> expected = byLine.getOrDefault(line, List.of());
      return expected.isEmpty() || expected.stream().anyMatch(one -> found.equals(one.spec().mac()))
          ? Optional.empty()
          : Optional.ofNullable(byMac.get(found))
              .filter(other -> other.usesOwnPort() || expected.get(0).usesOwnPort());
    }
  }

  private final Transport transport;
  private final ConfigStore config;
  private final Coordinator coordinator;
  private final Map<String, Mac> foundByLine = new ConcurrentHashMap<>();

  AddressGuard(Transport transport, ConfigStore config, Coordinator coordinator) {
    this.transport = transport;
    this.config = config;
    this.coordinator = coordinator;
  }

  @Override
  public Mono<Connection> connect(Address address, int baud) {
    Mono<Connection> opened = transport.connect(address, baud);
    return address instanceof Address.Network
        ? opened.flatMap(connection -> admit(address.line(), connection))
        : opened;
  }

  /** A MAC that is nobody's proves nothing: Wi-Fi and proxy ARP show one too. */
  Optional<String> noteOn(DisplayEntry display) {
    Address address = display.spec().address();
    if (foundByLine.isEmpty() || !(address instanceof Address.Tcp)) {
      return Optional.empty();
    }
    Known known = known(config.current());
    return Optional.ofNullable(foundByLine.get(address.line()))
        .filter(found -> known.byLine().getOrDefault(address.line(), List.of()).contains(display))
        .filter(found -> !known.byMac().containsKey(found))
        .map(found -> "its address answers from MAC " + found + ", which is not its own");
  }

  /** Drops what was found at addresses that are no longer listed. */
  void forgetRemoved(Configuration next) {
    foundByLine.keySet().retainAll(known(next).byLine().keySet());
  }

  private Mono<Connection> admit(String line, Connection connection) {
    if (!known(config.current()).byLine().containsKey(line)) {
      return Mono.just(new Guarded(connection, known -> known.byLine().containsKey(line)));
    }
    foundByLine.remove(line);
    return connection
        .peerMac()
        .flatMap(found -> admitFrom(found, line, connection))
        .defaultIfEmpty(connection)
        .doOnCancel(() -> connection.close().subscribe());
  }

  private Mono<Connection> admitFrom(Mac found, String line, Connection connection) {
    foundByLine.put(line, found);
    Optional<DisplayEntry> other = known(config.current()).intruder(line, found);
    return other.isPresent()
        ? connection.close().then(Mono.error(movedTo(other.get())))
        : Mono.just(new Guarded(connection, known -> known.intruder(line, found).isPresent()));
  }

  private static LinkException movedTo(DisplayEntry other) {
    return LinkException.whateverThePower(
        "its address now belongs to %s; correct the addresses, and reserve them in DHCP"
            .formatted(other.id()),
        null);
  }

  private Known known(Configuration current) {
    return current.derive(Known.class, this::index);
  }

  private Known index(Configuration current) {
    List<DisplayEntry> displays =
        Inventory.of(current).all().stream().filter(one -> one.spec().mac() != null).toList();
    return new Known(
        displays.stream()
            .filter(one -> one.spec().address() instanceof Address.Network)
            .filter(one -> coordinator.isOwn(one.site()))
            .collect(Collectors.groupingBy(one -> one.spec().address().line())),
        displays.stream()
            .collect(
                Collectors.toMap(one -> one.spec().mac(), one -> one, (first, next) -> first)));
  }

  /** Fails once an edit casts doubt on it, so that the line connects, and is checked, anew. */
  private final class Guarded implements Connection {
    private final Connection connection;
    private final Predicate<Known> inDoubt;

    Guarded(Connection connection, Predicate<Known> inDoubt) {
      this.connection = connection;
      this.inDoubt = inDoubt;
    }

    @Override
    public Flux<byte[]> received() {
      return connection.received();
    }

    @Override
    public Mono<Void> send(byte[] bytes) {
      return inDoubt.test(known(config.current()))
          ? Mono.error(new LinkException("its address must be checked again", null))
          : connection.send(bytes);
    }

    @Override
    public Mono<Void> close() {
      return connection.close();
    }
  }
}
