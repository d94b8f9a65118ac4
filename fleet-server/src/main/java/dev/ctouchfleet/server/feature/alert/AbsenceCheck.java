package dev.ctouchfleet.server.feature.alert;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.Status;
import dev.ctouchfleet.protocol.line.DisplayState;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.status.DisplayStates;
import dev.ctouchfleet.server.feature.status.FleetStatus;
import dev.ctouchfleet.server.feature.status.StatusHistory;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Displays that have been missing for too long, and sites without a node. */
final class AbsenceCheck implements AlertCheck {
  /** In standby, a display's own port may be silent or closed all summer. */
  private static final Duration LONGEST_HOLIDAY = Duration.ofDays(56);

  private static final Duration SITE_PATIENCE = Duration.ofSeconds(30);

  private final FleetStatus statuses;
  private final StatusHistory history;
  private final Coordinator coordinator;
  private final Duration unseenAfter;

  AbsenceCheck(
      FleetStatus statuses, StatusHistory history, Coordinator coordinator, Duration unseenAfter) {
    this.statuses = statuses;
    this.history = history;
    this.coordinator = coordinator;
    this.unseenAfter = unseenAfter;
  }

  @Override
  public Flux<AlertFinding> findings(Configuration config, List<Alert> open, Instant now) {
    Set<String> reported = Alert.displaysOf(open, Alert.Cause.NOT_SEEN, "");
    Collection<DisplayEntry> all = Inventory.of(config).all();
    return statuses
        .read(all)
        .flatMapMany(
            states ->
                Flux.fromIterable(all)
                    .filterWhen(
                        display ->
                            isUnseen(
                                display, states, config, reported.contains(display.id()), now)))
        .collectList()
        .flatMap(
            unseen ->
                AlertFinding.about(
                    unseen,
                    Alert.Cause.NOT_SEEN,
                    "",
                    "",
                    "not seen for more than " + Durations.format(unseenAfter)))
        .concatWith(sitesDown(config, open));
  }

  private Mono<Boolean> isUnseen(
      DisplayEntry display,
      DisplayStates states,
      Configuration config,
      boolean reported,
      Instant now) {
    if (reported && !states.hasNewsOf(display)) {
      return Mono.just(true);
    }
    DisplayState state = states.of(display);
    Instant lastSeen = requireNonNullElse(state.lastSeen(), config.savedAt(display));
    boolean missing = state.status() == Status.UNREACHABLE || state.status() == Status.SILENT;
    boolean overdue = now.isAfter(lastSeen.plus(unseenAfter));
    if (reported || !missing || !overdue || state.lastSeen() == null) {
      return Mono.just(
          reported
              ? missing || (overdue && display.model().dialect().readable())
              : missing && overdue);
    }
    return history
        .between(display.id(), lastSeen.plusSeconds(1), now)
        .map(
            changes -> {
              Status then = changes.isEmpty() ? Status.UNKNOWN : changes.get(0).status();
              boolean asleep =
                  display.spec().isDeadInStandby()
                      && (then == Status.STANDBY || state.status() == Status.SILENT);
              // A stored sighting is that of the last change; it went on answering until its status
              // ended.
              Instant answeredUntil =
                  !asleep && (then == Status.ON || then == Status.STANDBY) && changes.size() > 1
                      ? changes.get(1).at()
                      : lastSeen;
              return now.isAfter(
                  answeredUntil.plus(unseenAfter).plus(asleep ? LONGEST_HOLIDAY : Duration.ZERO));
            });
  }

  /** A node that has just come to lead has not seen for how long a site has been vacant. */
  private Flux<AlertFinding> sitesDown(Configuration config, List<Alert> open) {
    Map<String, List<DisplayEntry>> bySite =
        Inventory.of(config).all().stream()
            .collect(Collectors.groupingBy(display -> coordinator.siteFor(display.site())));
    return Flux.fromIterable(bySite.entrySet())
        .filter(
            site ->
                coordinator
                    .vacancy(site.getKey())
                    .filter(
                        time ->
                            time.compareTo(SITE_PATIENCE) > 0
                                || !Alert.displaysOf(open, Alert.Cause.SITE_DOWN, site.getKey())
                                    .isEmpty())
                    .isPresent())
        .concatMap(
            site ->
                AlertFinding.about(
                    site.getValue(),
                    Alert.Cause.SITE_DOWN,
                    site.getKey(),
                    "",
                    "without a node at site " + site.getKey()));
  }
}
