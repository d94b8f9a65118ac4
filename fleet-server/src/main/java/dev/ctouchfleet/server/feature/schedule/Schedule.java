package dev.ctouchfleet.server.feature.schedule;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.feature.calendar.Calendar;
import dev.ctouchfleet.server.feature.calendar.CalendarUser;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.inventory.Targeted;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.Steps;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * Steps for a target at set times.
 *
 * @param skip the calendars on whose days it does not run
 * @param catchUp how late it may still run, or be tried again
 */
public record Schedule(
    String id,
    Target target,
    List<Step> steps,
    When when,
    ZoneId zone,
    List<String> skip,
    Duration catchUp,
    boolean paused)
    implements Targeted, CalendarUser {
  private static final Duration USUAL_CATCH_UP = Duration.ofMinutes(15);

  /** Even with no catch-up, a timer fires a moment after its time. */
  private static final Duration ON_TIME = Duration.ofSeconds(2);

  public static DocumentKind<Schedule> kind(Models models, ZoneId defaultZone) {
    return new DocumentKind<>(
        Schedule.class,
        "schedule",
        "schedules",
        (id, fields) -> {
          fields.fields("target", "steps", "when", "timeZone", "skip", "catchUp", "paused");
          return new Schedule(
              id,
              Target.read(fields.get("target")),
              Steps.read(fields.get("steps"), models),
              When.read(fields.get("when")),
              fields.find("timeZone").map(zone -> zone.as(Times::zone)).orElse(defaultZone),
              fields
                  .find("skip")
                  .map(calendars -> calendars.list(20, JsonInput::text))
                  .orElse(List.of()),
              fields
                  .find("catchUp")
                  .map(late -> late.duration(Duration.ofHours(24)))
                  .orElse(USUAL_CATCH_UP),
              fields.find("paused").map(JsonInput::bool).orElse(false));
        });
  }

  /** Its times after {@code after}, holidays included. Lazy, and perhaps endless. */
  public Stream<Instant> times(Instant after) {
    return Stream.iterate(
            when.next(after, zone),
            Optional::isPresent,
            time -> time.flatMap(last -> when.next(last, zone)))
        .map(Optional::orElseThrow);
  }

  /** When it will run, holidays left out. It looks at most ten years or 100,000 times ahead. */
  public Stream<Instant> runs(Instant after, Configuration config) {
    return paused
        ? Stream.empty()
        : times(after)
            .limit(100_000)
            .takeWhile(after.plus(Duration.ofDays(3_660))::isAfter)
            .filter(time -> holidayAt(time, config).isEmpty());
  }

  /** Why it does not run at one of its times, if that day is a holiday in its zone. */
  public Optional<String> holidayAt(Instant time, Configuration config) {
    LocalDate day = LocalDate.ofInstant(time, zone);
    return skip.stream()
        .flatMap(calendar -> config.find(Calendar.class, calendar).stream())
        .flatMap(
            calendar ->
                calendar
                    .holiday(day, zone)
                    .map(
                        name ->
                            "%s (calendar %s)"
                                .formatted(name.isEmpty() ? "a holiday" : name, calendar.id()))
                    .stream())
        .findFirst();
  }

  JobRequest request() {
    return new JobRequest(Origin.SCHEDULE, id, target, steps);
  }

  /**
   * The first morning after the power-off among steps that begin at {@code due}. None outlives it.
   */
  Instant morningAfter(Instant due, List<Step> planned) {
    List<Step> before =
        planned.stream()
            .takeWhile(step -> !step.equals(Step.POWER_OFF) && !(step instanceof Step.Press))
            .toList();
    return MorningLimit.after(due.plus(Steps.waits(before)), zone);
  }

  /** Whether a run that starts only {@code now} could switch off the next day's lessons. */
  boolean wouldMeetLessons(Instant due, List<DisplayEntry> displays, Instant now) {
    return now.isAfter(due.plus(ON_TIME))
        && MorningLimit.isMet(
            morningAfter(due, steps),
            steps,
            step ->
                displays.isEmpty()
                    ? step.equals(Step.POWER_OFF)
                    : displays.stream()
                        .anyMatch(display -> Steps.maySwitchOff(step, display.model())),
            now);
  }

  /** How long after the start of a run a step has its turn. */
  public Duration delayOf(int step) {
    return Steps.waits(steps.subList(0, step));
  }

  public Duration grace() {
    return catchUp.compareTo(ON_TIME) > 0 ? catchUp : ON_TIME;
  }

  public Schedule withPaused(boolean value) {
    return new Schedule(id, target, steps, when, zone, skip, catchUp, value);
  }

  @Override
  public String label() {
    return "schedule \"" + id + "\"";
  }

  @Override
  public ObjectNode toStoredJson() {
    return Json.object()
        .set("target", target.toJson())
        .set("steps", Steps.toJson(steps))
        .set("when", when.toJson())
        .put("timeZone", zone.getId())
        .set("skip", Json.texts(skip))
        .put("catchUp", Durations.format(catchUp))
        .put("paused", paused);
  }
}
