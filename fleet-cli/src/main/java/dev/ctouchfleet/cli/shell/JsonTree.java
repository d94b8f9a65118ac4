package dev.ctouchfleet.cli.shell;

import dev.ctouchfleet.protocol.Value;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** JSON trees: making them, and reading them for display. */
public final class JsonTree {
  private JsonTree() {}

  /** An object of names and values in turn. Null values and empty lists are left out. */
  public static ObjectNode of(@Nullable Object... fields) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < fields.length; i += 2) {
      Object value = fields[i + 1];
      if (value != null && !(value instanceof Collection<?> list && list.isEmpty())) {
        object.set(String.valueOf(fields[i]), node(value));
      }
    }
    return object;
  }

  public static ArrayNode array(Collection<?> values) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    values.forEach(value -> array.add(node(value)));
    return array;
  }

  /** A list as the API gives it. */
  public static ObjectNode items(Collection<?> values) {
    return of("items", array(values));
  }

  /** Text that is not JSON gives a missing node. */
  public static JsonNode parse(byte[] json) {
    try {
      return JsonText.read(json);
    } catch (JacksonException notJson) {
      return JsonNodeFactory.instance.missingNode();
    }
  }

  public static String compact(JsonNode node) {
    return JsonText.write(node);
  }

  /** Indented on a terminal, and on one line elsewhere. */
  public static void print(JsonNode node, TerminalOutput screen) {
    (screen.isTerminal() ? node.toPrettyString() : compact(node)).lines().forEach(screen::line);
  }

  /** A field as text: empty if it is absent, and joined by commas if it is a list. */
  public static String text(JsonNode node, String field) {
    return text(node.path(field));
  }

  public static String text(JsonNode node) {
    if (node.isArray()) {
      return node.valueStream().map(JsonTree::text).collect(Collectors.joining(", "));
    }
    if (node.isObject()) {
      return node.propertyStream()
          .map(field -> field.getKey() + "=" + text(field.getValue()))
          .collect(Collectors.joining(" "));
    }
    return node.isNull() || node.isMissingNode() ? "" : node.asString();
  }

  public static List<JsonNode> list(JsonNode node, String field) {
    return node.path(field).valueStream().toList();
  }

  public static List<String> texts(JsonNode node, String field) {
    return node.path(field).valueStream().map(JsonTree::text).toList();
  }

  private static JsonNode node(Object value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value instanceof JsonNode node) {
      return node;
    } else if (value instanceof Collection<?> values) {
      return array(values);
    } else if (value instanceof Boolean flag) {
      return nodes.booleanNode(flag);
    } else if (value instanceof Integer number) {
      return nodes.numberNode(number);
    } else if (value instanceof Value.Level level) {
      return nodes.numberNode(level.number());
    }
    return nodes.stringNode(value.toString());
  }
}
