package dev.ctouchfleet.server.alert;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.json.Words;
import java.util.Collection;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Something that is wrong now.
 *
 * @param site the site whose node alone can tell; empty if any node can
 */
record Finding(
    Alert.Cause cause, String subject, String site, String text, SortedSet<String> displays) {
  String key() {
    return Names.of(cause) + "/" + site + "/" + subject;
  }

  /** {@code what} follows a count of displays, as in "3 displays still on". */
  static Stream<Finding> about(
      Collection<String> displays, Alert.Cause cause, String subject, String site, String what) {
    SortedSet<String> sorted = new TreeSet<>(displays);
    return sorted.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Finding(
                cause,
                subject,
                site,
                "%s %s: %s"
                    .formatted(Words.count(sorted.size(), "display"), what, Words.some(sorted, 10)),
                sorted));
  }
}
