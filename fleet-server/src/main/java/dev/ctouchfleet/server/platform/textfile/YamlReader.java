package dev.ctouchfleet.server.platform.textfile;

import dev.ctouchfleet.server.platform.json.Json;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import tools.jackson.databind.node.ObjectNode;

/**
 * Builds a {@link YamlNode} tree from the parser's events, within limits that aliases cannot get
 * round.
 */
public final class YamlReader {
  /** How a flaw starts that may go on to quote some characters of the file. */
  public static final String NOT_YAML = "this is not valid YAML";

  private static final int MOST_VALUES = 500_000;
  static final int DEEPEST = 16;
  private static final int LONGEST_SCALAR = 4_000;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  /** What stands before a value on its line. Pasting from a web page puts no-break spaces there. */
  private static final Pattern LEAD = Pattern.compile("(?m)^[ \\xa0-]*+([\\w.-]++:[ \\xa0]++)?");

  private record Anchored(YamlNode value, int size) {}

  private final Iterator<Event> events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int values;
  private int line = 1;

  private YamlReader(String content) {
    // With a buffer smaller than the text, the library takes quadratic time for a long line.
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(content.length() + 2)
            .build();
    events = new Parse(settings).parseString(content).iterator();
  }

  /** The file's one document. Throws a {@link FileFlaw}. */
  public static YamlNode read(String content) {
    YamlReader reader =
        new YamlReader(
            LEAD.matcher(content).replaceAll(lead -> lead.group().replace('\u00a0', ' ')));
    try {
      return reader.document();
    } catch (MarkedYamlEngineException e) {
      int at = e.getProblemMark().map(YamlReader::line).orElse(reader.line);
      String begun =
          e.getContextMark()
              .map(YamlReader::line)
              .filter(from -> from != at)
              .map(from -> ", %s from line %d".formatted(e.getContext(), from))
              .orElse("");
      throw new FileFlaw(
          at,
          "%s: %s%s. Indent with spaces, and put quotation marks around text that holds \": \""
              .formatted(NOT_YAML, e.getProblem(), begun));
    } catch (ReaderException e) {
      throw new FileFlaw(
          TextFile.lineAt(content, content.indexOf(e.getCodePoint())),
          "YAML cannot hold the character U+%04X".formatted(e.getCodePoint()));
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw new FileFlaw(reader.line, NOT_YAML + ": " + e.getMessage());
    }
  }

  private YamlNode document() {
    YamlNode document = null;
    while (events.hasNext()) {
      if (next().getEventId() == Event.ID.DocumentStart) {
        YamlNode found = value(next(), 0);
        if (!found.json().isNull()) {
          if (document != null) {
            throw found.flaw("a second document starts here; take out the --- above it");
          }
          document = found;
        }
      }
    }
    if (document == null) {
      throw new FileFlaw(1, "the file holds nothing but comments");
    }
    return document;
  }

  private YamlNode value(Event event, int depth) {
    int before = values;
    if (event instanceof AliasEvent alias) {
      Anchored anchored = anchors.get(alias.getAlias().getValue());
      if (anchored == null) {
        throw new FileFlaw(
            line,
            "there is no anchor above this alias; put quotation marks around text that starts with *");
      }
      count(anchored.size(), depth + height(anchored.value()));
      return anchored.value();
    }
    count(1, depth);
    YamlNode value =
        event instanceof ScalarEvent scalar
            ? scalar(scalar)
            : collection((CollectionStartEvent) event, depth);
    ((NodeEvent) event)
        .getAnchor()
        .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(value, values - before)));
    return value;
  }

  private YamlNode scalar(ScalarEvent scalar) {
    checkTag(scalar.getTag());
    String text = scalar.isPlain() ? TextFile.plain(scalar.getValue()) : scalar.getValue();
    if (text.length() > LONGEST_SCALAR) {
      throw new FileFlaw(line, "this value is longer than %d characters".formatted(LONGEST_SCALAR));
    }
    boolean isNull = scalar.isPlain() && NULLS.contains(text);
    return new YamlNode(
        line, isNull ? Json.object().nullNode() : Json.object().stringNode(text), Map.of());
  }

  private YamlNode collection(CollectionStartEvent start, int depth) {
    checkTag(start.getTag());
    return start.getEventId() == Event.ID.SequenceStart ? list(depth) : mapping(depth);
  }

  private YamlNode list(int depth) {
    int first = line;
    Map<String, YamlNode> items = new LinkedHashMap<>();
    for (Event event = next(); event.getEventId() != Event.ID.SequenceEnd; event = next()) {
      items.put("[" + items.size() + "]", value(event, depth + 1));
    }
    return new YamlNode(first, Json.array(items.values(), YamlNode::json), items);
  }

  /** An entry has the line of its key. What {@code <<} merges in gives way to the mapping's own. */
  private YamlNode mapping(int depth) {
    int first = line;
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    for (Event event = next(); event.getEventId() != Event.ID.MappingEnd; event = next()) {
      int at = line;
      if (!(event instanceof ScalarEvent key)) {
        throw new FileFlaw(at, "a key must be plain text");
      }
      YamlNode value = value(next(), depth + 1);
      YamlNode earlier =
          entries.put(
              TextFile.plain(key.getValue()), new YamlNode(at, value.json(), value.children()));
      if (earlier != null) {
        throw new FileFlaw(
            at, "\"%s\" is on line %d too".formatted(key.getValue(), earlier.line()));
      }
    }
    YamlNode merge = entries.remove("<<");
    if (merge != null) {
      for (YamlNode source : merge.json().isArray() ? merge.children().values() : List.of(merge)) {
        if (!source.json().isObject()) {
          throw merge.flaw("<< needs a mapping, or a list of them");
        }
        source.children().forEach(entries::putIfAbsent);
      }
    }
    ObjectNode json = Json.object();
    entries.forEach((key, value) -> json.set(key, value.json()));
    return new YamlNode(first, json, entries);
  }

  /** No error quotes a tag or an alias, which may be a password without its quotation marks. */
  private void checkTag(Optional<String> tag) {
    if (tag.isPresent()
        && !tag.get().matches("!|tag:yaml.org,2002:(str|int|float|bool|null|timestamp|seq|map)")) {
      throw new FileFlaw(
          line, "tags are not supported; put quotation marks around text that starts with !");
    }
  }

  private void count(int more, int depth) {
    values += more;
    if (values > MOST_VALUES) {
      throw new FileFlaw(
          line,
          "there are more than %d values, counting what aliases stand for".formatted(MOST_VALUES));
    }
    if (depth > DEEPEST) {
      throw new FileFlaw(line, "this is nested deeper than %d levels".formatted(DEEPEST));
    }
  }

  private Event next() {
    Event event = events.next();
    line = event.getStartMark().map(YamlReader::line).orElse(line);
    return event;
  }

  private static int height(YamlNode value) {
    return value.children().values().stream().mapToInt(child -> 1 + height(child)).max().orElse(0);
  }

  private static int line(Mark mark) {
    return mark.getLine() + 1;
  }
}
