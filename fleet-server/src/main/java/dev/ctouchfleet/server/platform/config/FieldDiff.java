package dev.ctouchfleet.server.platform.config;

import dev.ctouchfleet.server.platform.json.Json;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A change as its user is shown it. */
public final class FieldDiff {
  public enum Action {
    ADDED,
    CHANGED,
    REMOVED
  }

  private FieldDiff() {}

  public static Action action(DocumentChange change) {
    return change.before() == null
        ? Action.ADDED
        : change.after() == null ? Action.REMOVED : Action.CHANGED;
  }

  /** The fields that differ; a side that lacks one has null. */
  public static ArrayNode fields(DocumentChange change) {
    ObjectNode from = shown(change.before());
    ObjectNode to = shown(change.after());
    if (change.before() != null && change.after() != null) {
      for (String secret : change.after().secretsReplacing(change.before())) {
        from.put(secret, "(hidden)");
        to.put(secret, "(new)");
      }
    }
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
