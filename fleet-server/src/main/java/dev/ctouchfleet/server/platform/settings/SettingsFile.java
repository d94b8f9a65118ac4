package dev.ctouchfleet.server.platform.settings;

import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.server.platform.store.FileErrors;
import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import dev.ctouchfleet.server.platform.textfile.TextFile;
import dev.ctouchfleet.server.platform.textfile.YamlNode;
import dev.ctouchfleet.server.platform.textfile.YamlReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

/** Reads {@code name: value} lines of YAML. No error quotes a line, which may hold a password. */
final class SettingsFile {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsFile.class);

  /** White space, and the bytes of a byte-order mark. */
  private static final Pattern BLANK = Pattern.compile("[\\s\\x00\\xbb\\xbf\\xef\\xfe\\xff]*");

  private SettingsFile() {}

  static Map<String, String> read(Path file) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      if (BLANK.matcher(new String(bytes, StandardCharsets.ISO_8859_1)).matches()) {
        return Map.of();
      }
      TextFile text = TextFile.decode(bytes);
      text.warnings().forEach(warning -> LOG.warn("{}: {}", file, warning));
      // As the package installs it, it has nothing but comments.
      return text.content().lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))
          ? Map.of()
          : values(YamlReader.read(text.content()));
    } catch (IOException e) {
      throw new InvalidInputException("cannot read %s: %s".formatted(file, FileErrors.cause(e)));
    } catch (FileFlaw flaw) {
      String detail =
          flaw.detail().startsWith(YamlReader.NOT_YAML)
              ? YamlReader.NOT_YAML + "; write name: value, with quotes around an unusual value"
              : flaw.detail();
      throw new InvalidInputException("%s, line %d: %s".formatted(file, flaw.line(), detail));
    }
  }

  private static Map<String, String> values(YamlNode root) {
    if (!root.json().isObject()) {
      throw root.flaw("write each setting as name: value");
    }
    Map<String, String> values = new HashMap<>();
    root.children()
        .forEach(
            (name, node) ->
                values.put(name, node.read(given -> value(option(name), given.node()))));
    return values;
  }

  private static ServerSettings.Option<?> option(String name) {
    List<ServerSettings.Option<?>> options =
        ServerSettings.OPTIONS.stream().filter(o -> !o.equals(ServerSettings.CONFIG)).toList();
    return options.stream()
        .filter(option -> option.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "there is no %s; the settings are %s"
                        .formatted(
                            name.matches("[\\w -]{1,40}")
                                ? "setting \"" + name + "\""
                                : "such setting",
                            options.stream()
                                .map(ServerSettings.Option::name)
                                .collect(Collectors.joining(", ")))));
  }

  private static String value(ServerSettings.Option<?> option, JsonNode given) {
    boolean isList =
        given.isArray()
            && option.equals(ServerSettings.TRUSTED_PROXIES)
            && given.valueStream().allMatch(JsonNode::isString);
    if (given.isContainer() && !isList) {
      throw new InvalidInputException(option.name() + ": must be a single value");
    }
    String text =
        isList
            ? given.valueStream().map(JsonNode::asString).collect(Collectors.joining(","))
            : given.isNull() ? option.usual() : given.asString();
    option.parse(text);
    return text;
  }
}
