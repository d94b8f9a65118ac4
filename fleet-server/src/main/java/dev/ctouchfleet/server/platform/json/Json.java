package dev.ctouchfleet.server.platform.json;

import dev.ctouchfleet.protocol.Value;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** JSON as trees. Every shape is written out by hand, so a renamed Java field changes no API. */
public final class Json {
  private static final int DEEPEST = 16;
  private static final long BYTES_PER_VALUE = 64;
  private static final JsonMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .build())
          .build();

  private Json() {}

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static <T> ArrayNode array(
      Iterable<T> items, Function<? super T, ? extends JsonNode> write) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    items.forEach(item -> array.add(write.apply(item)));
    return array;
  }

  public static ArrayNode texts(Iterable<?> items) {
    return array(items, item -> JsonNodeFactory.instance.stringNode(item.toString()));
  }

  /** A list as the API gives it. */
  public static <T> ObjectNode items(
      Iterable<T> items, Function<? super T, ? extends JsonNode> write) {
    return object().set("items", array(items, write));
  }

  /** Levels are numbers, and everything else is a name. */
  public static JsonNode value(Value value) {
    return value instanceof Value.Level level
        ? JsonNodeFactory.instance.numberNode(level.number())
        : JsonNodeFactory.instance.stringNode(value.toString());
  }

  /** Reads back what {@link #value(Value)} wrote. */
  public static Value toValue(JsonNode node) {
    return node.isNumber() ? Value.of(node.intValue()) : Value.of(node.asString());
  }

  /** Adds a field as text, unless there is no value. */
  public static ObjectNode putIfPresent(ObjectNode json, String field, @Nullable Object value) {
    return value == null ? json : json.put(field, value.toString());
  }

  /** A node that can only be written, of JSON that we wrote ourselves. */
  public static JsonNode raw(String json) {
    return JsonNodeFactory.instance.rawValueNode(new tools.jackson.databind.util.RawValue(json));
  }

  /** Roughly the bytes of heap that a tree takes, or the objects that are read from it. */
  public static long footprint(JsonNode node) {
    long bytes = BYTES_PER_VALUE + (node.isString() ? node.asString().length() : 0);
    for (JsonNode child : node) {
      bytes += footprint(child);
    }
    return bytes;
  }

  public static byte[] bytes(JsonNode node) {
    return MAPPER.writeValueAsBytes(node);
  }

  public static String text(JsonNode node) {
    return Words.wellFormed(MAPPER.writeValueAsString(node));
  }

  /** Reads JSON that we stored ourselves. */
  public static JsonNode parse(String stored) {
    return MAPPER.readTree(stored);
  }

  /** Reads JSON that somebody sent. */
  public static JsonNode parse(byte[] sent) {
    try {
      JsonNode node = MAPPER.readTree(sent);
      if (node.isMissingNode()) {
        throw new Problem(400, "the body is empty; it must be JSON");
      }
      return node;
    } catch (tools.jackson.core.exc.StreamConstraintsException e) {
      throw new Problem(
          422,
          "the JSON is nested deeper than "
              + DEEPEST
              + " levels, or has an oversized name or number");
    } catch (JacksonException e) {
      String where =
          e.getLocation() == null
              ? ""
              : " at line %d, column %d"
                  .formatted(e.getLocation().getLineNr(), e.getLocation().getColumnNr());
      // A bare word may be a password without its quotation marks.
      String why = e.getOriginalMessage().replaceFirst("^(Unrecognized token) '.*?'", "$1");
      throw new Problem(400, "the body is not valid JSON" + where + ": " + why);
    }
  }
}
