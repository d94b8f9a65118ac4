package dev.ctouchfleet.server.feature.calendar;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An event of an .ics file that was left out or may be misread, and when it might take place. */
public final class IcsDoubt {
  private final FileFlaw flaw;
  private final @Nullable IcsTime start;

  /** As the file writes dates. Null where there is no telling. */
  private final @Nullable String first;

  private final @Nullable String last;

  IcsDoubt(FileFlaw flaw, @Nullable IcsTime start, @Nullable String first, @Nullable String last) {
    this.flaw = flaw;
    this.start = start;
    this.first = first;
    this.last = last;
  }

  /** It quotes the event's name. */
  FileFlaw flaw() {
    return flaw;
  }

  /** Whether it may be on a day from {@code from} up to and including {@code to}, in any zone. */
  public boolean mayTouch(LocalDate from, LocalDate to) {
    return (first == null || first.compareTo(written(to.plusDays(1))) <= 0)
        && (last == null || last.compareTo(written(from.minusDays(1))) >= 0);
  }

  /** Its first start, if that much could be read. */
  public Optional<ZonedDateTime> start(ZoneId seenFrom) {
    return Optional.ofNullable(start)
        .map(
            time ->
                time.local()
                    .atZone(requireNonNullElse(time.zone(), seenFrom))
                    .withZoneSameInstant(seenFrom));
  }

  private static String written(LocalDate day) {
    return DateTimeFormatter.BASIC_ISO_DATE.format(day);
  }
}
