package dev.ctouchfleet.cli.shell;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.InvalidInputException;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** Times as people type and read them, in this machine's zone. */
public final class TimeText {
  private final Clock clock;

  TimeText(Clock clock) {
    this.clock = clock;
  }

  /** The same, in another zone. */
  public TimeText in(String zone) {
    try {
      return new TimeText(clock.withZone(ZoneId.of(zone)));
    } catch (DateTimeException e) {
      throw CommandFailure.wrongInput(
          "\"%s\" is not a time zone such as Europe/Amsterdam".formatted(zone));
    }
  }

  /** The same, as if it were another time now. */
  public TimeText asAt(Instant now) {
    return new TimeText(Clock.fixed(now, clock.getZone()));
  }

  /** A time to come: {@code 22:00} is the next such time, {@code 2h} is that long from now. */
  public Instant future(String text) {
    Instant time = parse(text, 1);
    if (!time.isAfter(clock.instant())) {
      throw CommandFailure.wrongInput("\"%s\" is in the past".formatted(text));
    }
    return time;
  }

  /** A time gone by: {@code 08:00} is the last such time, {@code 2h} is that long ago. */
  public Instant past(String text) {
    return parse(text, -1);
  }

  /** An instant of the API, to the minute; empty text stays empty. */
  public String show(String instant) {
    return show(instant, "EEE uuuu-MM-dd HH:mm");
  }

  public String show(String instant, String pattern) {
    return instant.isEmpty()
        ? ""
        : DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
            .format(Instant.parse(instant).atZone(clock.getZone()));
  }

  /** When a display last answered. One whose status is unknown may have answered another node. */
  public String seen(String lastSeen, String status) {
    return lastSeen.isEmpty() && !status.equals("unknown") ? "never" : ago(lastSeen);
  }

  /** How long ago an instant of the API was, in its largest unit. */
  public String ago(String instant) {
    if (instant.isEmpty()) {
      return "not known";
    }
    Duration age = Duration.between(Instant.parse(instant), clock.instant());
    if (age.toHours() >= 2) {
      return age.toDays() >= 2 ? age.toDays() + "d ago" : age.toHours() + "h ago";
    }
    return age.toMinutes() >= 2
        ? age.toMinutes() + "m ago"
        : Math.max(0, age.toSeconds()) + "s ago";
  }

  private Instant parse(String typed, int direction) {
    String text = typed.strip();
    ZonedDateTime now = ZonedDateTime.now(clock).truncatedTo(ChronoUnit.SECONDS);
    try {
      if (text.matches("\\d{1,2}:\\d\\d")) {
        LocalTime time = LocalTime.parse(text.length() == 4 ? "0" + text : text);
        boolean today = time.isAfter(now.toLocalTime()) == (direction > 0);
        return inZone(now.toLocalDate().plusDays(today ? 0 : direction).atTime(time));
      }
      if (!text.contains("-")) {
        return now.toInstant().plus(Durations.parse(text).multipliedBy(direction));
      }
      String iso = text.replace(' ', 'T');
      if (iso.matches(".*T.*[Z+-].*")) {
        return OffsetDateTime.parse(iso).toInstant();
      }
      return inZone(LocalDateTime.parse(iso.contains("T") ? iso : iso + "T00:00"));
    } catch (DateTimeException | InvalidInputException e) {
      throw CommandFailure.wrongInput(
          "\"%s\" is not a time; write 22:00, 2h, 2030-01-31 or \"2030-01-31 22:00\""
              .formatted(typed));
    }
  }

  private Instant inZone(LocalDateTime time) {
    return time.atZone(clock.getZone()).toInstant();
  }
}
