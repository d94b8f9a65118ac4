package dev.ctouchfleet.server.feature.status;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.line.Display;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.protocol.line.Lines;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.runtime.Environment;
import dev.ctouchfleet.server.platform.runtime.Notifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The displays that this node drives, kept in step with the configuration. */
public final class DrivenDisplays {
  private static final Logger LOG = LoggerFactory.getLogger(DrivenDisplays.class);

  /** A display's state after a change. */
  public record Update(String display, DisplayState state) {}

  /**
   * {@code turn} counts up as displays are attached, and fixes each one's place among the polls.
   */
  record Member(String id, Display display, long turn) {}

  private final Lines lines;
  private final SiteMemory memory;
  private final ConfigStore config;
  private final Coordinator coordinator;
  private final Environment env;
  private final Set<String> elsewhere = new HashSet<>();
  private final Set<String> arriving = new HashSet<>();
  private final Map<String, Member> members = new ConcurrentHashMap<>();
  private final Map<String, DisplayState> turnedAway = new ConcurrentHashMap<>();
  private final Notifier<Update> updates = new Notifier<>();
  private final Notifier<String> attached = new Notifier<>();
  private final Notifier<String> released = new Notifier<>();
  private boolean driving;
  private long turns;

  DrivenDisplays(
      Lines lines,
      SiteMemory memory,
      ConfigStore config,
      Coordinator coordinator,
      Environment env) {
    this.env = env;
    this.lines = lines;
    this.memory = memory;
    this.config = config;
    this.coordinator = coordinator;
  }

  /** Follows the configuration until disposed. */
  public Disposable start() {
    return config.changes().subscribe(next -> align());
  }

  /** Takes up or lets go of this site's displays. It blocks. */
  public synchronized void drive(boolean value) {
    List<String> before =
        Stream.concat(members.keySet().stream(), turnedAway.keySet().stream()).toList();
    driving = value;
    align();
    before.stream().filter(id -> state(id).isEmpty()).forEach(released::emit);
  }

  public Optional<Display> display(String id) {
    return Optional.ofNullable(members.get(id)).map(Member::display);
  }

  /** Empty for a display that this node does not drive. */
  public Optional<DisplayState> state(String id) {
    return display(id).map(Display::state).or(() -> Optional.ofNullable(turnedAway.get(id)));
  }

  public Set<String> ids() {
    return Collections.unmodifiableSet(members.keySet());
  }

  /** Every change of status or value, starting with "unknown" when a display is attached. */
  public Flux<Update> updates() {
    return updates.flux();
  }

  Flux<String> attached() {
    return attached.flux();
  }

  /** The id of each display that is let go because this node no longer drives its site. */
  Flux<String> released() {
    return released.flux();
  }

  Collection<Member> members() {
    return members.values();
  }

  private synchronized void align() {
    Map<String, DisplaySpec> wanted = new LinkedHashMap<>();
    List<String> newcomers = new ArrayList<>();
    for (DisplayEntry entry :
        driving ? Inventory.of(config.current()).all() : List.<DisplayEntry>of()) {
      if (!coordinator.isOwn(entry.site())) {
        elsewhere.add(entry.id());
      } else if (elsewhere.remove(entry.id())) {
        newcomers.add(entry.id());
      } else if (!arriving.contains(entry.id())) {
        wanted.put(entry.id(), entry.spec());
      }
    }
    if (!newcomers.isEmpty()) {
      admitLater(newcomers);
    }
    elsewhere.removeIf(id -> Inventory.of(config.current()).find(id).isEmpty());
    turnedAway.keySet().retainAll(wanted.keySet());
    // All leave before any joins, so that two displays can swap set IDs in one edit.
    Map<String, Display> left = new HashMap<>();
    for (Member member : List.copyOf(members.values())) {
      if (!serves(member.display(), wanted.get(member.id()))) {
        members.remove(member.id());
        left.put(member.id(), member.display());
        member.display().close();
      }
    }
    wanted.forEach(
        (id, spec) -> {
          if (!members.containsKey(id)) {
            attach(id, spec, earlier(id, spec, left.get(id)));
          }
        });
  }

  /** What a display said at another address or under another set ID is no grounds for anything. */
  private DisplayState earlier(String id, DisplaySpec spec, @Nullable Display beforeEdit) {
    if (beforeEdit == null) {
      return memory.storedAt(id, spec);
    }
    return placeOf(beforeEdit.spec()).equals(placeOf(spec))
        ? beforeEdit.state()
        : DisplayState.UNKNOWN;
  }

  static String placeOf(DisplaySpec spec) {
    return spec.address() + " " + spec.setId();
  }

  /** By then their old node has let go, and stored its last word. They can do without that. */
  private void admitLater(List<String> ids) {
    arriving.addAll(ids);
    Mono.delay(Coordinator.HANDOVER, env.timers())
        .then(memory.recall(ids).timeout(Coordinator.HANDOVER, env.timers()).onErrorComplete())
        .publishOn(env.blocking())
        .subscribe(null, null, () -> admit(ids));
  }

  private synchronized void admit(List<String> ids) {
    ids.forEach(arriving::remove);
    align();
  }

  private void attach(String id, DisplaySpec spec, DisplayState earlier) {
    try {
      Display display = lines.attach(spec, earlier);
      members.put(id, new Member(id, display, turns++));
      turnedAway.remove(id);
      display.changes().subscribe(state -> changed(id, display, state));
      updates.emit(new Update(id, DisplayState.UNKNOWN));
      attached.emit(id);
    } catch (InvalidInputException sharedDevice) {
      // Two links have come to lead to one serial device since they were saved.
      DisplayState state =
          new DisplayState(Status.UNREACHABLE, sharedDevice.getMessage(), null, Map.of());
      turnedAway.put(id, state);
      updates.emit(new Update(id, state));
    }
  }

  private void changed(String id, Display display, DisplayState state) {
    if (display(id).equals(Optional.of(display))) {
      updates.emit(new Update(id, state));
      addressAtNewBaud(display).ifPresent(address -> remember(id, display.spec(), address));
    }
  }

  private void remember(String id, DisplaySpec attachedAs, Address address) {
    config
        .edit(
            ConfigStore.Editor.named("baud-rate change"),
            edit ->
                edit.before()
                    .find(DisplayEntry.class, id)
                    .filter(
                        entry -> entry.spec().address().line().equals(attachedAs.address().line()))
                    .ifPresent(entry -> edit.put(entry.at(address))))
        .subscribe(
            null,
            error ->
                LOG.warn("Cannot store that {} is now at {}: {}", id, address, error.getMessage()));
  }

  /** A display that has itself moved to the wanted baud rate need not be attached again. */
  private static boolean serves(Display display, @Nullable DisplaySpec wanted) {
    if (wanted == null) {
      return false;
    }
    DisplaySpec has = display.spec();
    Address address =
        addressAtNewBaud(display).filter(wanted.address()::equals).orElse(has.address());
    return wanted.equals(has.withAddress(address));
  }

  /** Its serial address with the baud rate that it last reported, if it has reported one. */
  private static Optional<Address> addressAtNewBaud(Display display) {
    if (display.spec().address() instanceof Address.Serial serial
        && display.state().value(Setting.BAUD_RATE).orElse(null) instanceof Value.Level rate) {
      boolean implied = serial.baud() == null && rate.number() == display.spec().model().baud();
      return Optional.of(implied ? serial : new Address.Serial(serial.device(), rate.number()));
    }
    return Optional.empty();
  }
}
