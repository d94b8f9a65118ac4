package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.hold.HoldPeriod;
import dev.ctouchfleet.server.feature.hold.HoldSource;
import dev.ctouchfleet.server.feature.hold.Holds;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.Targeted;
import dev.ctouchfleet.server.feature.job.Steps;
import dev.ctouchfleet.server.feature.policy.Policies;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.schedule.ScheduleFights;
import dev.ctouchfleet.server.feature.schedule.When;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.json.Words;
import dev.ctouchfleet.server.platform.runtime.Heap;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** What the schedules will do, with holds and policies taken into account. No state and no I/O. */
final class Agenda {
  /** Past this many times of one schedule, a listing is cut short. */
  private static final int MOST = 1_000;

  /** The steps in a whole listing, where an entry itself counts as four. */
  private static final long LARGEST = Heap.scaled(100_000);

  private static final int MOST_WARNINGS = 200;

  /** A week shows every way in which a weekly schedule meets a policy. */
  private static final Duration WEEK = Duration.ofDays(8);

  /** A step that will be kept back from some displays. */
  private record Held(Goal goal, int displays) {
    boolean isOnHold() {
      return goal.reason().startsWith(Holds.REASON);
    }
  }

  private final Configuration config;
  private final Goals goals;
  private final Predicate<DisplayEntry> scope;

  Agenda(Goals goals) {
    this(goals, display -> true);
  }

  /** Of some displays only. */
  Agenda(Goals goals, Predicate<DisplayEntry> scope) {
    this.scope = scope;
    this.config = goals.config();
    this.goals = goals;
  }

  ObjectNode until(Instant to) {
    List<Map.Entry<Instant, ObjectNode>> entries = new ArrayList<>();
    List<String> cutShort = new ArrayList<>();
    long weight =
        config.all(Schedule.class).stream()
            .mapToLong(schedule -> schedule.steps().size() + 4L)
            .sum();
    long most = Math.max(1, Math.min(MOST, LARGEST / Math.max(1, weight)));
    for (Schedule schedule : config.all(Schedule.class)) {
      Collection<List<DisplayEntry>> kinds = alike(schedule);
      List<Instant> times =
          schedule.times(goals.now()).takeWhile(to::isAfter).limit(most + 1).toList();
      times.stream()
          .limit(most)
          .forEach(time -> entries.add(Map.entry(time, entry(schedule, time, kinds))));
      if (times.size() > most) {
        cutShort.add("only the first %d times of %s are listed".formatted(most, schedule.label()));
      }
    }
    entries.sort(Map.Entry.comparingByKey());
    return Json.items(entries, Map.Entry::getValue)
        .set("holds", Json.array(holds(to), json -> json))
        .set(
            "warnings",
            Json.texts(Stream.concat(warnings(), cutShort.stream()).limit(MOST_WARNINGS).toList()));
  }

  private List<ObjectNode> holds(Instant to) {
    return config.having(HoldSource.class).stream()
        .flatMap(
            source ->
                Holds.of(config).periods(source).stream().map(period -> Map.entry(period, source)))
        .filter(entry -> entry.getKey().overlaps(goals.now(), to))
        .sorted(Comparator.comparing(entry -> entry.getKey().from()))
        .limit(MOST)
        .map(entry -> toJson(entry.getKey(), entry.getValue()))
        .toList();
  }

  private ObjectNode toJson(HoldPeriod period, HoldSource source) {
    int displays = Inventory.of(config).select(source.target()).size();
    return period.toJson().set("wakes", Json.texts(period.wakes())).put("displayCount", displays);
  }

  /** In words, each way in which its steps will be kept back in the coming week. */
  Stream<String> keptBack(Schedule schedule) {
    Collection<List<DisplayEntry>> kinds = alike(schedule);
    if (kinds.stream().noneMatch(displays -> mayBeHeld(displays.get(0)))) {
      return Stream.empty();
    }
    Map<String, String> byCause = new LinkedHashMap<>();
    schedule
        .runs(goals.now(), config)
        .takeWhile(
            time -> schedule.when() instanceof When.Once || time.isBefore(goals.now().plus(WEEK)))
        .limit(MOST)
        .flatMap(time -> held(schedule, time, kinds).stream())
        .filter(held -> held.goal().runsLater() || !held.isOnHold())
        .forEach(
            held ->
                byCause.putIfAbsent(
                    held.goal().step() + held.goal().reason() + held.goal().runsLater(),
                    describe(schedule, held)));
    return byCause.values().stream();
  }

  private String describe(Schedule schedule, Held held) {
    Goal goal = held.goal();
    String step = goal.switchesOff() ? "the power-off" : "\"" + goal.step() + "\"";
    String what = step + " of " + schedule.label();
    String where = "on %s (%s)".formatted(Words.count(held.displays(), "display"), goal.reason());
    return goal.runsLater()
        ? "%s is held back %s, and runs when %s, at %s"
            .formatted(what, where, release(held), Times.onTheClock(goal.from(), schedule.zone()))
        : "%s is left out %s, first at %s"
            .formatted(what, where, Times.onTheClock(goal.source().askedAt(), schedule.zone()));
  }

  /** What keeps a step back first need not be what keeps it back last. */
  private String release(Held held) {
    Goal goal = held.goal();
    if (!goals.obstacle(goal, goal.from().minusMillis(1)).equals(Optional.of(goal.reason()))) {
      return "nothing keeps it back any more";
    }
    return held.isOnHold() ? "the hold ends" : "the policy's window ends";
  }

  private Collection<List<DisplayEntry>> alike(Schedule schedule) {
    return Inventory.of(config).select(schedule.target()).stream()
        .filter(scope)
        .collect(Collectors.groupingBy(goals::kindOf, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Of each display, the last step that will be kept back. */
  private Collection<Held> held(
      Schedule schedule, Instant time, Collection<List<DisplayEntry>> kinds) {
    Map<List<?>, Held> held = new LinkedHashMap<>();
    for (List<DisplayEntry> displays : kinds) {
      Goal goal = lastHeld(schedule, time, displays.get(0)).orElse(null);
      if (goal != null) {
        held.merge(
            List.of(goal.step(), goal.from(), goal.until(), goal.reason()),
            new Held(goal, displays.size()),
            (some, more) -> new Held(goal, some.displays() + more.displays()));
      }
    }
    return held.values();
  }

  private Optional<Goal> lastHeld(Schedule schedule, Instant time, DisplayEntry display) {
    List<Step> steps = mayBeHeld(display) ? schedule.steps() : List.of();
    return IntStream.range(0, steps.size())
        .filter(i -> !(steps.get(i) instanceof Step.Wait))
        .filter(i -> display.model().whyUnsupported(steps.get(i)).isEmpty())
        .mapToObj(i -> goals.foreseen(schedule, i, time, display))
        .filter(goal -> goal.state() == Goal.State.HELD)
        .reduce((first, second) -> second);
  }

  private boolean mayBeHeld(DisplayEntry display) {
    return !Holds.of(config).covering(display.id()).isEmpty()
        || !Policies.of(config).covering(display.id()).isEmpty()
        || !config.unreadable().isEmpty();
  }

  private ObjectNode entry(Schedule schedule, Instant time, Collection<List<DisplayEntry>> kinds) {
    int displays = kinds.stream().mapToInt(List::size).sum();
    Collection<Held> held = held(schedule, time, kinds);
    int heldCount = held.stream().mapToInt(Held::displays).sum();
    Optional<String> skipped =
        schedule.paused()
            ? Optional.of("paused")
            : schedule
                .holidayAt(time, config)
                .or(() -> whyNone(schedule, displays, heldCount, held));
    ObjectNode json =
        Json.object()
            .put("at", time.toString())
            .put("schedule", schedule.id())
            .put("timeZone", schedule.zone().getId())
            .set("steps", Steps.toJson(schedule.steps()))
            .put("displayCount", skipped.isPresent() ? 0 : displays - heldCount)
            .put("held", heldCount)
            .set("heldBy", Json.array(held, Agenda::toJson));
    return Json.putIfPresent(json, "skipped", skipped.orElse(null));
  }

  private static Optional<String> whyNone(
      Schedule schedule, int displays, int heldCount, Collection<Held> held) {
    if (displays == 0) {
      return Optional.of("its target matches no display");
    }
    boolean onHold = held.stream().allMatch(Held::isOnHold);
    boolean nothingElse =
        onHold
            || schedule.steps().stream().filter(step -> !(step instanceof Step.Wait)).count() == 1;
    return heldCount == displays && nothingElse
        ? Optional.of(onHold ? "every display is on hold" : "every display is held back")
        : Optional.empty();
  }

  private static ObjectNode toJson(Held held) {
    return Json.putIfPresent(
        Json.object().put("reason", held.goal().reason()).put("displayCount", held.displays()),
        "runsAt",
        held.goal().runsLater() ? held.goal().from() : null);
  }

  private Stream<String> warnings() {
    List<Schedule> schedules = config.all(Schedule.class);
    Stream<String> fights =
        IntStream.range(0, schedules.size())
            .boxed()
            .flatMap(
                i ->
                    ScheduleFights.of(
                        schedules.get(i),
                        schedules.subList(i + 1, schedules.size()),
                        config,
                        goals.now()));
    return Stream.concat(fights, config.having(Targeted.class).stream().flatMap(this::dangling));
  }

  private Stream<String> dangling(Targeted document) {
    return Inventory.of(config).unmatched(document.target()).stream()
        .map(term -> "%s names %s, which matches no display".formatted(document.label(), term));
  }
}
