package dev.ctouchfleet.server.platform.config;

import dev.ctouchfleet.server.platform.json.Json;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Something that a user configures, such as a display or a schedule. Immutable. */
public interface Document {
  String id();

  /** Its fields without the id, as its {@link DocumentKind} reads them back. */
  ObjectNode toStoredJson();

  /** Its fields in a fleet file: those that are stored, without secrets. */
  default ObjectNode toExportedJson() {
    return toStoredJson();
  }

  /** What to store in place of {@code earlier}, of the same kind: it may keep a secret of that. */
  default Document replacing(Document earlier) {
    return this;
  }

  /** The fields in which it has another secret than {@code earlier} had. */
  default List<String> secretsReplacing(Document earlier) {
    return List.of();
  }

  /** Its fields as the API and the history show them: without secrets. */
  default ObjectNode toJson() {
    return Json.object().put("id", id()).setAll(toStoredJson());
  }
}
