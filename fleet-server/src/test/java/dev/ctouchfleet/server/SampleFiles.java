package dev.ctouchfleet.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.store.Database;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import tools.jackson.databind.JsonNode;

/** The examples, and the ways in which any text file gets saved. */
public final class SampleFiles {
  public static final Path EXAMPLES = Path.of("..", "examples");

  private SampleFiles() {}

  public static String example(String name) {
    try {
      return Files.readString(EXAMPLES.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  public static Named<byte[]> form(String name, String text) {
    return Named.of(name, utf8(text));
  }

  public static Stream<Named<byte[]>> savedForms(String text) {
    return Stream.of(
        form("clean", text),
        form("UTF-8 with a mark", "\ufeff" + text),
        form("two marks", "\ufeff\ufeff" + text),
        form("CRLF", text.replace("\n", "\r\n")),
        form("CR", text.replace("\n", "\r")),
        form("CR CR LF", text.replace("\n", "\r\r\n")),
        form("no last line end", text.stripTrailing()),
        form("Ctrl-Z", text + "\u001a"),
        form("decomposed accents", text.replace("é", "e\u0301")),
        form("no-break spaces", text.replaceAll("(?<=[a-z]) (?=[0-9a-z])", "\u00a0")),
        Named.of("UTF-16LE", ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE)),
        Named.of("UTF-16BE", text.getBytes(StandardCharsets.UTF_16)),
        Named.of("UTF-16LE without a mark", text.getBytes(StandardCharsets.UTF_16LE)),
        Named.of("UTF-32", ("\ufeff" + text).getBytes(Charset.forName("UTF-32LE"))),
        Named.of("Windows-1252", text.getBytes(Charset.forName("windows-1252"))));
  }

  /** The errors of a file that must be refused, as {@code 3 MAC: detail} or {@code 3: detail}. */
  public static List<String> errors(Runnable read) {
    Problem problem = catchThrowableOfType(Problem.class, read::run);
    assertThat(problem).as("the refusal").isNotNull();
    assertThat(problem.status()).isEqualTo(422);
    return errors(problem.toJson(""));
  }

  public static List<String> errors(JsonNode problem) {
    return problem
        .path("errors")
        .valueStream()
        .map(
            error ->
                (error.path(error.has("row") ? "row" : "line")
                            + " "
                            + error.path("column").asString(""))
                        .strip()
                    + ": "
                    + error.path("detail").asString())
        .toList();
  }

  /**
   * Stores a document unchecked, as an earlier release or another node may have. Single quotes
   * stand for double ones.
   */
  public static void store(Database database, String kind, String id, String body) {
    database
        .transaction(
            sql ->
                sql.update("UPDATE revision SET n = n + 1")
                    .then(sql.update("DELETE FROM document WHERE kind = $1 AND id = $2", kind, id))
                    .then(
                        sql.update(
                            "INSERT INTO document VALUES ($1, $2, (SELECT n FROM revision), 0, $3)",
                            kind,
                            id,
                            body.replace('\'', '"'))))
        .block();
  }
}
