package dev.ctouchfleet.cli.client;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.api.LoginChooser;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.ExitStatus;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.TerminalCommand;
import dev.ctouchfleet.cli.shell.TerminalOutput;
import dev.ctouchfleet.cli.shell.TextTable;
import dev.ctouchfleet.cli.shell.UserFiles;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import tools.jackson.databind.JsonNode;

/** A command, or a group of commands, that talks to a server. */
public abstract class ClientCommand extends TerminalCommand {
  public static final String TARGET_HELP =
      "all, group:NAME, site:NAME, a display's id, or one of them after not:. Repeatable.";

  @Option(
      names = "--server",
      paramLabel = "URL",
      scope = ScopeType.INHERIT,
      description = "The server; by default $CTOUCH_FLEET_URL, your login, or this machine's.")
  protected @Nullable String server;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON.")
  protected boolean json;

  private @Nullable ApiClient api;

  public final ApiClient api() {
    if (api == null) {
      api = new ApiClient(new LoginChooser(terminal()).choose(server), terminal());
    }
    return api;
  }

  /** Prints an answer as JSON, or else for people and then with its warnings. */
  public final void present(JsonNode answer, Runnable forPeople) {
    if (json) {
      JsonTree.print(answer, terminal().out());
    } else {
      forPeople.run();
    }
    JsonTree.list(answer, "warnings").forEach(warning -> terminal().warn(JsonTree.text(warning)));
  }

  /** Prints a list as a table, with a row for each item. */
  public final void list(
      JsonNode answer, TextTable table, Consumer<JsonNode> addRow, String ifEmpty) {
    present(
        answer,
        () -> {
          JsonTree.list(answer, "items").forEach(addRow);
          table.print(terminal(), ifEmpty);
        });
  }

  /** The same, where each column is a plain field, given as {@code HEADING=field}. */
  protected final void list(JsonNode answer, String ifEmpty, String... columns) {
    List<String[]> parts = Stream.of(columns).map(column -> column.split("=", 2)).toList();
    TextTable table = new TextTable(parts.stream().map(part -> part[0]).toArray(String[]::new));
    list(
        answer,
        table,
        item -> table.row(parts.stream().map(part -> JsonTree.text(item, part[1])).toArray()),
        ifEmpty);
  }

  /** Prints each field that has a value on a line of its own. */
  protected final void printFields(JsonNode document) {
    TextTable table = new TextTable("", "");
    document
        .propertyStream()
        .filter(field -> !JsonTree.text(field.getValue()).isEmpty())
        .forEach(field -> table.row(field.getKey() + ":", JsonTree.text(field.getValue())));
    table.print(terminal().out());
  }

  /** Says what became of a document that was put. */
  protected final void saved(ApiClient.Result result, EditFlags flags, String what) {
    boolean added = result.status() == 201;
    present(
        result.body(),
        () ->
            say(
                (flags.dryRun
                        ? (added ? "Would add " : "Would replace ")
                        : (added ? "Added " : "Replaced "))
                    + what));
  }

  public final void remove(String plural, String singular, String id, EditFlags flags) {
    present(
        api().call(flags.on(ApiRequest.delete(plural, id))),
        () -> say((flags.dryRun ? "Would remove " : "Removed ") + singular + " " + id));
  }

  /** A {@code PUT} would replace a document of the same name without a word. */
  protected final void requireNew(String plural, String singular, String id, boolean replace) {
    if (!replace && api().find(ApiRequest.get(plural, id)).isPresent()) {
      throw CommandFailure.wrongInput(
          "there is a %s \"%s\" already; add --replace to replace it".formatted(singular, id));
    }
  }

  /** Prints a file from the server: as it is, except to a terminal, which would obey it. */
  protected final void printFile(ApiRequest route) {
    if (json) {
      throw CommandFailure.wrongInput("this prints a file, which cannot be --json");
    }
    TerminalOutput out = terminal().out();
    if (out.isTerminal()) {
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      api().download(route, file);
      file.toString(StandardCharsets.UTF_8).replace("\uFEFF", "").lines().forEach(out::line);
    } else {
      api().download(route, out.stream());
      if (out.isGone()) {
        throw new CommandFailure(
            ExitStatus.FAILED, "the output was cut short: a full disk, or a closed pipe");
      }
    }
  }

  protected final void saveFile(ApiRequest route, Path file) {
    if (file.toString().equals("-")) {
      printFile(route);
      return;
    }
    UserFiles.writePrivately(file, out -> api().download(route, out));
    long bytes = file.toFile().length();
    present(
        JsonTree.of("file", file).put("bytes", bytes),
        () -> say("Wrote " + file + " (" + bytes + " bytes)"));
  }

  protected static String target(JsonNode owner) {
    return Phrases.some(JsonTree.texts(owner, "target"), 3);
  }

  /** The link in an answer. Only a server with a public URL knows its own. */
  public static String link(JsonNode answer, ApiClient api) {
    return answer.has("url")
        ? JsonTree.text(answer, "url")
        : api.url() + JsonTree.text(answer, "path");
  }

  public final void say(String line) {
    terminal().out().line(line);
  }

  protected final String time(JsonNode node, String field) {
    return terminal().times().show(JsonTree.text(node, field));
  }
}
