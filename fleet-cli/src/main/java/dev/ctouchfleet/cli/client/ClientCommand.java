package dev.ctouchfleet.cli.client;

import dev.ctouchfleet.cli.api.Api;
import dev.ctouchfleet.cli.api.Logins;
import dev.ctouchfleet.cli.api.Route;
import dev.ctouchfleet.cli.shell.Action;
import dev.ctouchfleet.cli.shell.Exit;
import dev.ctouchfleet.cli.shell.Failure;
import dev.ctouchfleet.cli.shell.Phrases;
import dev.ctouchfleet.cli.shell.Screen;
import dev.ctouchfleet.cli.shell.Table;
import dev.ctouchfleet.cli.shell.Tree;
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
public abstract class ClientCommand extends Action {
  protected static final String TARGET_HELP =
      "all, group:NAME, site:NAME, a display's id, or one of them after not:. Repeatable.";

  @Option(
      names = "--server",
      paramLabel = "URL",
      scope = ScopeType.INHERIT,
      description = "The server; by default $CTOUCH_FLEET_URL, your login, or this machine's.")
  protected @Nullable String server;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON.")
  protected boolean json;

  private @Nullable Api api;

  protected final Api api() {
    if (api == null) {
      api = new Api(new Logins(terminal()).choose(server), terminal());
    }
    return api;
  }

  /** Prints an answer as JSON, or else for people and then with its warnings. */
  protected final void present(JsonNode answer, Runnable forPeople) {
    if (json) {
      Tree.print(answer, terminal().out());
    } else {
      forPeople.run();
    }
    Tree.list(answer, "warnings").forEach(warning -> terminal().warn(Tree.text(warning)));
  }

  /** Prints a list as a table, with a row for each item. */
  final void list(JsonNode answer, Table table, Consumer<JsonNode> addRow, String ifEmpty) {
    present(
        answer,
        () -> {
          Tree.list(answer, "items").forEach(addRow);
          table.print(terminal(), ifEmpty);
        });
  }

  /** The same, where each column is a plain field, given as {@code HEADING=field}. */
  final void list(JsonNode answer, String ifEmpty, String... columns) {
    List<String[]> parts = Stream.of(columns).map(column -> column.split("=", 2)).toList();
    Table table = new Table(parts.stream().map(part -> part[0]).toArray(String[]::new));
    list(
        answer,
        table,
        item -> table.row(parts.stream().map(part -> Tree.text(item, part[1])).toArray()),
        ifEmpty);
  }

  /** Prints each field that has a value on a line of its own. */
  final void printFields(JsonNode document) {
    Table table = new Table("", "");
    document
        .propertyStream()
        .filter(field -> !Tree.text(field.getValue()).isEmpty())
        .forEach(field -> table.row(field.getKey() + ":", Tree.text(field.getValue())));
    table.print(terminal().out());
  }

  /** Says what became of a document that was put. */
  final void saved(Api.Result result, EditFlags flags, String what) {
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

  final void remove(String plural, String singular, String id, EditFlags flags) {
    present(
        api().call(flags.on(Route.delete(plural, id))),
        () -> say((flags.dryRun ? "Would remove " : "Removed ") + singular + " " + id));
  }

  /** A {@code PUT} would replace a document of the same name without a word. */
  final void requireNew(String plural, String singular, String id, boolean replace) {
    if (!replace && api().has(Route.get(plural, id))) {
      throw Failure.wrongInput(
          "there is a %s \"%s\" already; add --replace to replace it".formatted(singular, id));
    }
  }

  /** Prints a file from the server: as it is, except to a terminal, which would obey it. */
  final void printFile(Route route) {
    if (json) {
      throw Failure.wrongInput("this prints a file, which cannot be --json");
    }
    Screen out = terminal().out();
    if (out.isTerminal()) {
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      api().download(route, file);
      file.toString(StandardCharsets.UTF_8).replace("\uFEFF", "").lines().forEach(out::line);
    } else {
      api().download(route, out.stream());
      if (out.isGone()) {
        throw new Failure(Exit.FAILED, "the output was cut short: a full disk, or a closed pipe");
      }
    }
  }

  final void saveFile(Route route, Path file) {
    if (file.toString().equals("-")) {
      printFile(route);
      return;
    }
    UserFiles.writePrivately(file, out -> api().download(route, out));
    long bytes = file.toFile().length();
    present(
        Tree.of("file", file).put("bytes", bytes),
        () -> say("Wrote " + file + " (" + bytes + " bytes)"));
  }

  static String target(JsonNode owner) {
    return Phrases.some(Tree.list(owner, "target").stream().map(Tree::text).toList(), 3);
  }

  final void say(String line) {
    terminal().out().line(line);
  }

  final String time(JsonNode node, String field) {
    return terminal().moments().show(Tree.text(node, field));
  }
}
