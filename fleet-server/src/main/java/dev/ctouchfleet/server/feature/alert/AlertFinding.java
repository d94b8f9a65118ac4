package dev.ctouchfleet.server.feature.alert;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.json.Words;
import java.util.Collection;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import reactor.core.publisher.Mono;

/**
 * Something that is wrong now.
 *
 * @param site the site whose node alone can tell; empty if any node can
 */
public record AlertFinding(
    Alert.Cause cause, String subject, String site, String text, SortedSet<String> displays) {
  /** One that any node can tell, and that is about no display. */
  public AlertFinding(Alert.Cause cause, String subject, String text) {
    this(cause, subject, "", text, new TreeSet<>());
  }

  String key() {
    return Names.of(cause) + "/" + site + "/" + subject;
  }

  /** Empty without displays. {@code what} follows their count, as in "3 displays still on". */
  public static Mono<AlertFinding> about(
      Collection<DisplayEntry> displays,
      Alert.Cause cause,
      String subject,
      String site,
      String what) {
    SortedMap<String, String> names = new TreeMap<>();
    displays.forEach(display -> names.put(display.id(), display.name()));
    SortedSet<String> sorted = new TreeSet<>(names.keySet());
    return sorted.isEmpty()
        ? Mono.empty()
        : Mono.just(
            new AlertFinding(
                cause,
                subject,
                site,
                "%s %s: %s"
                    .formatted(
                        Words.count(sorted.size(), "display"),
                        what,
                        Words.some(names.values(), 10)),
                sorted));
  }
}
