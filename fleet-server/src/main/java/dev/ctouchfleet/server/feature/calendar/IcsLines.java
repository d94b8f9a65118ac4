package dev.ctouchfleet.server.feature.calendar;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lines of one VEVENT. Each is kept, known to decide nothing, or reported. */
final class IcsLines {
  static final String ALL_DAY = "X-MICROSOFT-CDO-ALLDAYEVENT";
  static final String BUSY_STATUS = "X-MICROSOFT-CDO-BUSYSTATUS";

  /** The lines that hold an event's dates. */
  static final String DATES = "DTSTART|DTEND|RRULE|EXRULE|RDATE|EXDATE|RECURRENCE-ID";

  /** A second one of these leaves no doubt about the times. */
  private static final String REMARKS = "SUMMARY|TRANSP|" + BUSY_STATUS;

  private static final String USED =
      String.join("|", DATES, REMARKS, ALL_DAY, "UID|STATUS|SEQUENCE|DURATION");
  private static final Pattern KEPT = Pattern.compile(USED);

  /** Some programs break these over several lines, without folding them. */
  private static final Pattern PROSE =
      Pattern.compile(
          "DESCRIPTION|COMMENT|LOCATION|CONTACT|ATTENDEE|ORGANIZER|ATTACH|URL|X-ALT-DESC");

  private static final Pattern IRRELEVANT =
      Pattern.compile(
          PROSE
              + "|X-.*|DTSTAMP|CREATED|LAST-MODIFIED|CLASS|CATEGORIES|PRIORITY|GEO|RESOURCES|RELATED-TO|REQUEST-STATUS|COLOR|IMAGE|CONFERENCE|LINK|CONCEPT|REFID|STRUCTURED-DATA|STYLED-DESCRIPTION|METHOD");

  /** "Duration" and "Status" may also begin a line of prose. */
  private static final Pattern MANGLED =
      Pattern.compile("(%s|(?i:%s))(?![A-Za-z-])".formatted(USED, DATES));

  private static final Pattern DATE =
      Pattern.compile("(?<![\\w-])(?:19|20)[0-9]{2}[01][0-9][0-3][0-9](?![0-9])");
  private static final Pattern DECISIVE =
      Pattern.compile(DATE + "|FREQ=|\\bPT?[0-9]+[WDHM]|CANCELL?ED$");

  /** A line that is indented by mistake is taken for the rest of the one above it. */
  private static final Pattern SWALLOWED =
      Pattern.compile("(%s|DURATION)(;[A-Z]+=|:[0-9PF])".formatted(DATES));

  private static final Pattern DATED = Pattern.compile(DATES);
  private static final Pattern DASH = Pattern.compile("(?<=[0-9])-(?=[0-9])");
  private static final Pattern REPEATS = Pattern.compile("(?i)RRULE|FREQ=");
  private static final Pattern ENDS = Pattern.compile("(?i)UNTIL=" + DATE);

  private final Map<String, IcsProperty> single = new HashMap<>();
  private final List<IcsProperty> lists = new ArrayList<>();
  private final SortedSet<String> dates = new TreeSet<>();
  private final IntConsumer passedOver;
  private @Nullable FileFlaw spoilt;
  private @Nullable FileFlaw doubt;
  private boolean inProse;
  private boolean goesOn;

  /** {@code passedOver} hears of each line that is not understood, but seems to hold no time. */
  IcsLines(IntConsumer passedOver) {
    this.passedOver = passedOver;
  }

  void add(IcsProperty line) {
    boolean isKept = KEPT.matcher(line.name()).matches();
    if (!isKept && !IRRELEVANT.matcher(line.name()).matches()) {
      addUnknown(line);
      return;
    }
    inProse = PROSE.matcher(line.name()).matches();
    if (SWALLOWED.matcher(line.value()).find()) {
      doubt(line.flaw("another line seems to have run into this one"));
    }
    if (isKept && !line.value().isEmpty()) {
      keep(line);
    }
  }

  Optional<IcsProperty> find(String name) {
    return Optional.ofNullable(single.get(name));
  }

  /** The lines of EXDATE or RDATE. */
  Stream<IcsProperty> all(String name) {
    return lists.stream().filter(line -> line.name().equals(name));
  }

  /** The first date that they name, as written, since it may not exist. */
  Optional<String> firstDate() {
    return dates.isEmpty() ? Optional.empty() : Optional.of(dates.first());
  }

  /** Likewise the last, unless the event may go on after it. */
  Optional<String> lastDate() {
    return dates.isEmpty() || goesOn ? Optional.empty() : Optional.of(dates.last());
  }

  /** The first reason why the event cannot be used. */
  Optional<FileFlaw> spoilt() {
    return Optional.ofNullable(spoilt);
  }

  /** The first reason why the event may not be what its author meant. */
  Optional<FileFlaw> doubt() {
    return Optional.ofNullable(doubt);
  }

  void doubt(FileFlaw flaw) {
    doubt = requireNonNullElse(doubt, flaw);
  }

  private void keep(IcsProperty line) {
    if (DATED.matcher(line.name()).matches()) {
      noteDates(line);
    }
    if (line.name().equals("EXDATE") || line.name().equals("RDATE")) {
      lists.add(line);
      return;
    }
    IcsProperty earlier = single.putIfAbsent(line.name(), line);
    if (earlier != null && !earlier.is(line.value()) && !line.name().matches(REMARKS)) {
      spoil(line.flaw("the event has another one on line " + earlier.line()));
    } else if ((line.name().equals("STATUS")
            && !line.value().matches("(?i)CONFIRMED|TENTATIVE|CANCELL?ED"))
        || (line.name().equals("SEQUENCE") && !line.value().matches("[0-9]{1,18}"))) {
      passedOver.accept(line.line());
    }
  }

  private void addUnknown(IcsProperty line) {
    Matcher mangled = MANGLED.matcher(line.value());
    if (line.name().isEmpty() && mangled.lookingAt()) {
      noteDates(line);
      spoil(
          new FileFlaw(
              line.line(),
              mangled.group() + ": this line is not NAME:VALUE or NAME;PARAMETER=TEXT:VALUE"));
    } else if (DECISIVE.matcher(line.value()).find()) {
      noteDates(line);
      doubt(new FileFlaw(line.line(), "this line is not understood"));
    } else if (!inProse) {
      passedOver.accept(line.line());
    }
  }

  private void noteDates(IcsProperty line) {
    String value = DASH.matcher(line.value()).replaceAll("");
    boolean endless = REPEATS.matcher(line.name() + value).find() && !ENDS.matcher(value).find();
    goesOn |= endless || line.parameter("RANGE").isPresent();
    DATE.matcher(value).results().forEach(date -> dates.add(date.group()));
  }

  private void spoil(FileFlaw flaw) {
    spoilt = requireNonNullElse(spoilt, flaw);
  }
}
