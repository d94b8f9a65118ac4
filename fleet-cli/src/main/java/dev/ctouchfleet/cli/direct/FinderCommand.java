package dev.ctouchfleet.cli.direct;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.shell.CatalogueWords;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.ExitStatus;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.TerminalCommand;
import dev.ctouchfleet.protocol.Models;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import tools.jackson.databind.node.ObjectNode;

/** What {@code probe} and {@code discover} share: they find displays, and print rows to import. */
abstract class FinderCommand extends TerminalCommand {
  @Option(
      names = "--model",
      paramLabel = "MODEL",
      completionCandidates = CatalogueWords.ModelIds.class,
      description = "The model to put in the rows, wherever it is among those that fit.")
  @Nullable String preferred;

  @Mixin ModelsFlag modelFiles;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  final Models models() {
    Models models = modelFiles.load();
    if (preferred != null) {
      preferred = models.get(preferred).id();
    }
    return models;
  }

  /** A row whose model is left for the user to choose, unless only one can be meant. */
  final ObjectNode withModel(ObjectNode row) {
    List<String> fitting = JsonTree.texts(row, "models");
    return row.put(
        "model",
        fitting.contains(preferred == null ? "" : preferred)
            ? preferred
            : String.join(" or ", fitting));
  }

  final int print(List<ObjectNode> rows, String ifNone) {
    InventoryRows.print(rows, json, terminal().out());
    if (rows.isEmpty()) {
      throw new CommandFailure(ExitStatus.FAILED, ifNone);
    }
    if (rows.stream().map(row -> text(row, "model")).anyMatch(model -> !model.matches("\\S+"))) {
      terminal()
          .warn(
              "a display does not report its model; read its label and leave one in each row, or use --model");
    }
    return ExitStatus.DONE;
  }

  /** Waits for the end of a search. Ctrl-C ends it early, and what was found is kept. */
  final <T> void follow(Flux<T> search, Consumer<T> each) {
    try {
      search.doOnNext(each).blockLast();
    } catch (RuntimeException e) {
      if (!(Exceptions.unwrap(e) instanceof InterruptedException)) {
        throw e;
      }
      Thread.interrupted();
      terminal().warn("stopped early");
    }
  }
}
