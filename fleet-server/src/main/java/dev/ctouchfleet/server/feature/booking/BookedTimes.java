package dev.ctouchfleet.server.feature.booking;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.server.feature.calendar.IcsDoubt;
import dev.ctouchfleet.server.feature.calendar.IcsFile;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Times;
import dev.ctouchfleet.server.platform.json.Words;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The last good copy of a booking's feed: times, and nothing of what they are for. It is a document
 * of its own, hidden from the history, and written only when it changes.
 *
 * @param id the booking's
 * @param slots in order of their start
 * @param doubt says which coming events could not be read for sure, if there are any
 * @param warnings about the feed as a whole
 * @param failure why the feed cannot be used, if its last fetch failed
 */
record BookedTimes(
    String id,
    List<Slot> slots,
    @Nullable String doubt,
    List<String> warnings,
    @Nullable String failure,
    @Nullable Instant failingSince)
    implements Document {
  static final int DAYS_AHEAD = 14;
  private static final int MOST_SLOTS = 1_000;

  static DocumentKind<BookedTimes> kind() {
    return new DocumentKind<>(BookedTimes.class, "booking feed", "booking-feeds", BookedTimes::read)
        .shownTo(DocumentKind.Audience.NOBODY);
  }

  static Optional<BookedTimes> of(Booking booking, Configuration config) {
    return config.find(BookedTimes.class, booking.id());
  }

  static BookedTimes none(String id) {
    return new BookedTimes(id, List.of(), null, List.of(), null, null);
  }

  /**
   * The copy that follows this one. It goes from yesterday on, since an event that has ended may
   * still have a power-off to come.
   */
  BookedTimes fetched(IcsFile file, Instant now, ZoneId zone) {
    LocalDate today = LocalDate.ofInstant(now, zone);
    LocalDate first = today.minusDays(1);
    LocalDate last = today.plusDays(DAYS_AHEAD);
    Instant since = first.atStartOfDay(zone).toInstant();
    List<Slot> read =
        Stream.of(false, true)
            .flatMap(
                free ->
                    file.events(free)
                        .flatMap(event -> event.occurrences(first, last, zone))
                        .flatMap(event -> Slot.of(event, free, first, last, zone)))
            .toList();
    List<IcsDoubt> doubts =
        file.doubts().stream().filter(one -> one.mayTouch(today, last)).toList();
    List<Slot> guessed =
        doubts.stream()
            .flatMap(one -> one.start(zone).stream())
            .sorted()
            .map(Slot::restOfDay)
            .filter(slot -> slot.end().isAfter(since))
            .toList();
    List<Slot> all =
        Stream.of(read, guessed, lostTo(doubts, read, since, zone))
            .flatMap(List::stream)
            .distinct()
            .sorted(Comparator.comparing(Slot::start).thenComparing(Slot::end))
            .limit(MOST_SLOTS)
            .toList();
    return new BookedTimes(
        id,
        all,
        doubts.isEmpty() ? null : describe(doubts.size(), guessed, zone),
        file.warnings(),
        null,
        null);
  }

  BookedTimes failed(String why, Instant now) {
    return new BookedTimes(id, slots, doubt, warnings, why, requireNonNullElse(failingSince, now));
  }

  boolean hasAnyAfter(Instant time) {
    return slots.stream().anyMatch(slot -> slot.end().isAfter(time));
  }

  @Override
  public ObjectNode toStoredJson() {
    ObjectNode json =
        Json.object().set("slots", Json.texts(slots)).set("warnings", Json.texts(warnings));
    return Json.putIfPresent(
        Json.putIfPresent(Json.putIfPresent(json, "doubt", doubt), "failure", failure),
        "failingSince",
        failingSince);
  }

  /** An event that has gone may be one that can no longer be read, so its time still holds. */
  private List<Slot> lostTo(List<IcsDoubt> doubts, List<Slot> read, Instant since, ZoneId zone) {
    Set<Slot> present = read.stream().map(Slot::asFree).collect(Collectors.toSet());
    return slots.stream()
        .map(Slot::asFree)
        .filter(slot -> slot.end().isAfter(since) && !present.contains(slot))
        .filter(
            slot ->
                doubts.stream()
                    .anyMatch(
                        one ->
                            one.mayTouch(
                                LocalDate.ofInstant(slot.start(), zone),
                                LocalDate.ofInstant(slot.end(), zone))))
        .toList();
  }

  private static String describe(int events, List<Slot> guessed, ZoneId zone) {
    List<String> starts =
        guessed.stream()
            .map(slot -> LocalDateTime.ofInstant(slot.start(), zone).toString().replace('T', ' '))
            .toList();
    return "%s could not be read%s, so the room may be switched off while it is booked; compare the room's calendar with the times that are known"
        .formatted(
            Words.count(events, "event"),
            starts.isEmpty() ? "" : " (%s, %s)".formatted(Words.some(starts, 3), zone));
  }

  private static BookedTimes read(String id, JsonInput fields) {
    return new BookedTimes(
        id,
        fields.get("slots").list(MOST_SLOTS, slot -> slot.as(Slot::parse)),
        fields.find("doubt").map(text -> text.node().asString()).orElse(null),
        fields.node().path("warnings").valueStream().map(JsonNode::asString).toList(),
        fields.find("failure").map(text -> text.node().asString()).orElse(null),
        fields.find("failingSince").map(time -> time.as(Times::instant)).orElse(null));
  }
}
