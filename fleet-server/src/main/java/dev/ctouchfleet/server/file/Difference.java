package dev.ctouchfleet.server.file;

import dev.ctouchfleet.server.config.Change;
import dev.ctouchfleet.server.config.Document;
import dev.ctouchfleet.server.json.Json;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A change as its user is shown it. */
final class Difference {
  enum Action {
    ADDED,
    CHANGED,
    REMOVED
  }

  private Difference() {}

  static Action action(Change change) {
    return change.before() == null
        ? Action.ADDED
        : change.after() == null ? Action.REMOVED : Action.CHANGED;
  }

  /** The fields that differ; a side that lacks one has null. */
  static ArrayNode fields(Change change) {
    ObjectNode from = shown(change.before());
    ObjectNode to = shown(change.after());
    return Json.array(
        Stream.concat(to.propertyNames().stream(), from.propertyNames().stream())
            .distinct()
            .filter(field -> !from.path(field).equals(to.path(field)))
            .toList(),
        field ->
            Json.object()
                .put("field", field)
                .set("from", from.get(field))
                .set("to", to.get(field)));
  }

  private static ObjectNode shown(@Nullable Document document) {
    return document == null ? Json.object() : document.toJson().without("id");
  }
}
