package dev.ctouchfleet.cli.client;

import dev.ctouchfleet.cli.api.Api;
import dev.ctouchfleet.cli.api.Logins;
import dev.ctouchfleet.cli.api.Route;
import dev.ctouchfleet.cli.shell.Action;
import dev.ctouchfleet.cli.shell.Exit;
import dev.ctouchfleet.cli.shell.Failure;
import dev.ctouchfleet.cli.shell.Screen;
import dev.ctouchfleet.cli.shell.Table;
import dev.ctouchfleet.cli.shell.Tree;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import tools.jackson.databind.JsonNode;

/** A command, or a group of commands, that talks to a server. */
public abstract class ClientCommand extends Action {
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

  /** For documents whose replacement loses more than the command line shows. */
  final void requireNew(String plural, String singular, String id) {
    if (api().has(Route.get(plural, id))) {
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

  final void say(String line) {
    terminal().out().line(line);
  }

  final String time(JsonNode node, String field) {
    return terminal().moments().show(Tree.text(node, field));
  }
}
