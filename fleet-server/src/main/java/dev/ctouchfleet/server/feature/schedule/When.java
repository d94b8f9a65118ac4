package dev.ctouchfleet.server.feature.schedule;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.field.CronFieldName;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.model.time.generator.FieldValueGeneratorFactory;
import com.cronutils.parser.CronParser;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Times;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * The times of a schedule. A time that the spring change skips comes just after the gap, and one
 * that autumn repeats comes the first time only.
 */
public sealed interface When {
  /** The first time after {@code after}, if there is one. */
  Optional<Instant> next(Instant after, ZoneId zone);

  ObjectNode toJson();

  /** In an hour in which it comes at all. */
  default int timesPerHour() {
    return 1;
  }

  /** What may not work as its writer expects. */
  default Optional<String> warning() {
    return Optional.empty();
  }

  static When read(JsonInput fields) {
    return switch (fields.fields("days", "at", "cron", "once").oneOf("at", "cron", "once")) {
      case "at" ->
          new Weekly(
              fields.find("days").map(Times::days).orElse(EnumSet.allOf(DayOfWeek.class)),
              fields.get("at").as(Times::timeOfDay));
      case "cron" -> fields.fields("cron").get("cron").as(Cron::parse);
      default -> new Once(fields.fields("once").get("once").as(Times::instant));
    };
  }

  /** Times that are read off the wall clock. */
  sealed interface OnTheClock extends When {
    Optional<LocalDateTime> following(LocalDateTime local);

    @Override
    default Optional<Instant> next(Instant after, ZoneId zone) {
      return Stream.iterate(
              following(LocalDateTime.ofInstant(after, zone)),
              Optional::isPresent,
              local -> local.flatMap(this::following))
          .map(local -> instantOf(local.orElseThrow(), zone))
          .filter(after::isBefore)
          .findFirst();
    }
  }

  /** At a time of day, on some days of the week. */
  record Weekly(Set<DayOfWeek> days, LocalTime at) implements OnTheClock {
    @Override
    public Optional<LocalDateTime> following(LocalDateTime local) {
      return local
          .toLocalDate()
          .datesUntil(local.toLocalDate().plusDays(8))
          .filter(day -> days.contains(day.getDayOfWeek()))
          .map(day -> day.atTime(at))
          .filter(local::isBefore)
          .findFirst();
    }

    @Override
    public ObjectNode toJson() {
      return Json.object().set("days", Times.toJson(days)).put("at", at.toString());
    }
  }

  /** By the five fields of a crontab. */
  record Cron(String expression, ExecutionTime times, int timesPerHour) implements OnTheClock {
    private static final Pattern NAMED_RANGE =
        Pattern.compile("(?i)(?<![^,])[a-z]{3}-[a-z]{3}(?![^,])");

    static Cron parse(String expression) {
      Cron cron;
      try {
        CronParser parser =
            new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));
        var parsed = parser.parse(forLibrary(expression)).validate();
        List<Integer> minutes =
            FieldValueGeneratorFactory.forCronField(parsed.retrieve(CronFieldName.MINUTE))
                .generateCandidates(0, 59);
        cron = new Cron(expression, ExecutionTime.forCron(parsed), minutes.size());
      } catch (IllegalArgumentException e) {
        throw new InvalidInputException(
            "\"%s\" is not a cron expression such as 0 18 * * 1-5: %s"
                .formatted(expression, e.getMessage()));
      }
      if (cron.next(Instant.EPOCH, ZoneOffset.UTC).isEmpty()) {
        throw new InvalidInputException(
            "\"%s\" names a day that never comes".formatted(expression));
      }
      return cron;
    }

    /** The library counts Sunday as the last day, and takes no range that passes it. */
    private static String forLibrary(String expression) {
      int days = expression.lastIndexOf(' ') + 1;
      String fromSunday =
          expression.substring(days).replaceAll("(?i)(?<![^,])(sun|7)-(?!sun|7)", "0-");
      return expression.substring(0, days)
          + NAMED_RANGE.matcher(fromSunday).replaceAll(range -> numbers(Times.days(range.group())));
    }

    private static String numbers(Set<DayOfWeek> days) {
      return days.stream()
          .map(day -> Integer.toString(day.getValue()))
          .collect(Collectors.joining(","));
    }

    @Override
    public Optional<String> warning() {
      String[] fields = expression.split(" +", -1);
      return Stream.of(fields[2], fields[4]).anyMatch(field -> field.matches("\\*(/1)?"))
          ? Optional.empty()
          : Optional.of(
              "the two day fields of \"%s\" are joined by \"or\": it runs on the days %s of the month, and also on every weekday %s"
                  .formatted(expression, fields[2], fields[4]));
    }

    /** The library is shown a clock without changes, since it would skip a time in the gap. */
    @Override
    public Optional<LocalDateTime> following(LocalDateTime local) {
      return times
          .nextExecution(local.truncatedTo(ChronoUnit.MINUTES).atZone(ZoneOffset.UTC))
          .map(ZonedDateTime::toLocalDateTime);
    }

    @Override
    public ObjectNode toJson() {
      return Json.object().put("cron", expression);
    }
  }

  /** At one instant. */
  record Once(Instant at) implements When {
    @Override
    public Optional<Instant> next(Instant after, ZoneId zone) {
      return Optional.of(at).filter(after::isBefore);
    }

    @Override
    public ObjectNode toJson() {
      return Json.object().put("once", at.toString());
    }
  }

  private static Instant instantOf(LocalDateTime local, ZoneId zone) {
    ZoneOffsetTransition change = zone.getRules().getTransition(local);
    return change != null && change.isGap() ? change.getInstant() : local.atZone(zone).toInstant();
  }
}
