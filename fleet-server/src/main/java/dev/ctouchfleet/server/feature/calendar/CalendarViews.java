package dev.ctouchfleet.server.feature.calendar;

import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Calendars as their users are shown them. */
public final class CalendarViews {
  private final Environment env;
  private final ZoneId defaultZone;

  CalendarViews(Environment env, ZoneId defaultZone) {
    this.env = env;
    this.defaultZone = defaultZone;
  }

  /** What is doubtful about a calendar of this configuration. */
  public List<String> warnings(Calendar calendar, Configuration config) {
    return warnings(calendar, year(calendar, config), FeedStatus.of(calendar, config), config);
  }

  ObjectNode toJson(
      Calendar calendar, Optional<FeedStatus> status, List<String> ofFile, Configuration config) {
    CalendarYear year = year(calendar, config);
    ObjectNode json = calendar.toJson().setAll(year.toJson());
    status.ifPresent(known -> known.addTo(json));
    List<String> warnings = new ArrayList<>(ofFile);
    warnings.addAll(warnings(calendar, year, status, config));
    return warnings.isEmpty() ? json : json.set("warnings", Json.texts(warnings));
  }

  /**
   * Days are judged in a schedule's zone: that of one which skips this calendar, if there is one.
   */
  CalendarYear year(Calendar calendar, Configuration config) {
    ZoneId zone =
        config.having(CalendarUser.class).stream()
            .min(Comparator.comparing(schedule -> !schedule.skip().contains(calendar.id())))
            .map(CalendarUser::zone)
            .orElseGet(() -> likelyZone(calendar));
    return new CalendarYear(calendar, LocalDate.ofInstant(env.now(), zone), zone);
  }

  /**
   * A server on UTC has seldom been told where the school is, and then its calendar knows better.
   */
  private ZoneId likelyZone(Calendar calendar) {
    return calendar.events().stream()
        .flatMap(event -> event.zone().stream())
        .filter(zone -> isUtc(defaultZone) && !isUtc(zone))
        .findFirst()
        .orElse(defaultZone);
  }

  private static boolean isUtc(ZoneId zone) {
    return zone.normalized().equals(ZoneOffset.UTC);
  }

  IcsCopy copy(byte[] file, Calendar forCalendar) {
    return IcsCopy.of(file, forCalendar.choice(), LocalDate.ofInstant(env.now(), defaultZone));
  }

  private static List<String> warnings(
      Calendar calendar, CalendarYear year, Optional<FeedStatus> status, Configuration config) {
    List<String> warnings = new ArrayList<>();
    Optional<Subscription> feed = calendar.subscription();
    boolean isAwaited = feed.isPresent() && status.isEmpty();
    if (feed.isPresent() && feed.get().url() == null) {
      warnings.add("it is not refreshed: " + Subscription.NO_ADDRESS);
    } else if (isAwaited) {
      warnings.add("its feed has not been fetched yet; look at it again in a minute");
    } else {
      status
          .map(FeedStatus::failure)
          .ifPresent(why -> warnings.add("the last refresh failed: " + why));
    }
    status.ifPresent(known -> warnings.addAll(known.warnings()));
    if (!isAwaited || !calendar.events().isEmpty()) {
      warnings.addAll(year.warnings());
    }
    if (config.having(CalendarUser.class).stream()
        .noneMatch(user -> user.skip().contains(calendar.id()))) {
      warnings.add("no schedule skips this calendar yet, so it has no effect");
    }
    return warnings;
  }
}
