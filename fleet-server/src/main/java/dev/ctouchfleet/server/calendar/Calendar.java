package dev.ctouchfleet.server.calendar;

import dev.ctouchfleet.server.config.Document;
import dev.ctouchfleet.server.config.Kind;
import dev.ctouchfleet.server.json.Input;
import dev.ctouchfleet.server.json.Json;
import dev.ctouchfleet.server.json.Times;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Days on which the schedules that name it do not run. */
public record Calendar(String id, List<Range> ranges) implements Document {
  /** From one day up to and including another. */
  public record Range(LocalDate from, LocalDate to, String name) {
    static Range read(Input fields) {
      fields.fields("from", "to", "name");
      LocalDate from = fields.get("from").as(Times::date);
      LocalDate to = fields.find("to").map(last -> last.as(Times::date)).orElse(from);
      if (to.isBefore(from)) {
        throw fields.get("to").invalid("is before " + from);
      }
      return new Range(from, to, fields.find("name").map(Input::text).orElse(""));
    }

    ObjectNode toJson() {
      return Json.object().put("from", from.toString()).put("to", to.toString()).put("name", name);
    }
  }

  public static Kind<Calendar> kind() {
    return new Kind<>(
        Calendar.class,
        "calendar",
        "calendars",
        (id, fields) ->
            new Calendar(id, fields.fields("ranges").get("ranges").list(2_000, Range::read)));
  }

  /** The name of the holiday that a day in a zone is part of; it may be an empty name. */
  public Optional<String> holiday(LocalDate day, ZoneId zone) {
    return ranges.stream()
        .filter(range -> !day.isBefore(range.from()) && !day.isAfter(range.to()))
        .map(Range::name)
        .findFirst();
  }

  @Override
  public ObjectNode toStoredJson() {
    return Json.object().set("ranges", Json.array(ranges, Range::toJson));
  }
}
