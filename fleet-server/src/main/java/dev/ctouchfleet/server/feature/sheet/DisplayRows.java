package dev.ctouchfleet.server.feature.sheet;

import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.DisplayIds;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.textfile.FileFlaw;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes displays of a sheet's rows, and reports every cell that is wrong. */
final class DisplayRows {
  /** A display, or else what is wrong with its row. */
  record Reading(Optional<DisplayEntry> display, List<FileFlaw> flaws) {}

  /** These take the place of a required field that is wrong, so that the others are checked. */
  private static final Map<DisplayColumn, String> STAND_INS =
      Map.of(
          DisplayColumn.ID,
          "id",
          DisplayColumn.MODEL,
          "riva-r2",
          DisplayColumn.ADDRESS,
          "gateway://192.0.2.1:1");

  private static final Pattern WITHOUT_PORT = Pattern.compile("(?i)([a-z]+://)?([^:/]+|\\[.*])");

  private final DocumentKind<DisplayEntry> kind;
  private final Models models;
  private final DisplayCells reader;
  private final Inventory existing;
  private final DisplayIds ids;

  /** The row of each display so far. A flawed row claims no id: it may be the room's projector. */
  private final Map<String, Integer> rowById = new HashMap<>();

  DisplayRows(Models models, Inventory existing) {
    this.kind = DisplayEntry.kind(models);
    this.reader = new DisplayCells(models);
    this.models = models;
    this.existing = existing;
    this.ids = new DisplayIds(existing.all());
  }

  /** Fields without a column keep their values. */
  Reading read(HeaderRow header, CellGrid.Row row) {
    Draft draft = new Draft(header, row);
    Optional<DisplayEntry> display = draft.read();
    display.ifPresent(good -> rowById.put(good.id(), row.number()));
    return new Reading(display, draft.flaws);
  }

  private final class Draft {
    private final HeaderRow header;
    private final List<FileFlaw> flaws = new ArrayList<>();
    private final int number;
    private final Map<DisplayColumn, String> cells;
    private final Set<DisplayColumn> wrong = EnumSet.noneOf(DisplayColumn.class);
    private final ObjectNode fields = Json.object();

    Draft(HeaderRow header, CellGrid.Row row) {
      this.header = header;
      number = row.number();
      cells = header.cells(row);
    }

    Optional<DisplayEntry> read() {
      identify();
      existing
          .find(fields.path("id").asString())
          .ifPresent(old -> fields.setAll(old.toExportedJson()));
      cells.forEach(
          (column, cell) -> {
            // A cell that is as it was exported stays, whatever tidying would make of it.
            if (column != DisplayColumn.ID
                && column != DisplayColumn.PASSWORD
                && (column == DisplayColumn.PORT
                    || !cell.equals(DisplayCells.write(fields.path(column.field))))) {
              check(column, () -> fields.set(column.field, reader.read(column, cell)));
            }
          });
      check(DisplayColumn.PORT, this::addPort);
      addPassword();
      while (true) {
        try {
          DisplayEntry display = kind.read(fields.path("id").asString(), JsonInput.of(fields));
          return wrong.isEmpty() ? Optional.of(display) : Optional.empty();
        } catch (Problem problem) {
          String path = problem.field().orElseThrow(() -> problem);
          DisplayColumn column =
              DisplayColumn.fields().stream()
                  .filter(
                      candidate -> path.startsWith(candidate.field) && !wrong.contains(candidate))
                  .findFirst()
                  .orElseThrow(() -> problem);
          String detail = problem.detail().substring(path.length() + ": ".length());
          blame(column, fields.hasNonNull(column.field) ? detail : missing(column));
        }
      }
    }

    private String missing(DisplayColumn column) {
      return header.has(column)
          ? "is empty; a display needs this"
          : "a new display needs this, but the file has no such column; " + header.understood();
    }

    private void identify() {
      String cell = cells.getOrDefault(DisplayColumn.ID, "");
      String given = existing.find(cell).isPresent() ? cell : DisplayCells.textOf(cell);
      String name = DisplayCells.textOf(cells.getOrDefault(DisplayColumn.NAME, ""));
      fields.put("id", STAND_INS.get(DisplayColumn.ID));
      DisplayColumn source =
          given.isEmpty() && header.has(DisplayColumn.NAME) ? DisplayColumn.NAME : DisplayColumn.ID;
      check(
          source,
          () -> {
            if (given.isEmpty() && name.isEmpty()) {
              throw new InvalidInputException("is empty; a display needs an id or a name");
            }
            String id = given.isEmpty() ? ids.of(name) : given;
            Integer earlier = rowById.get(id);
            if (earlier != null) {
              throw new InvalidInputException(
                  (given.isEmpty()
                          ? "gives the id \"%s\", as row %d does; make the names differ, or add an id column"
                          : "\"%s\" is in row %d too")
                      .formatted(id, earlier));
            }
            fields.put("id", id);
          });
    }

    /**
     * Asset lists use the word for the port of a network switch too, and those are small numbers.
     */
    private void addPort() {
      JsonNode cell = fields.remove(DisplayColumn.PORT.field);
      if (cell == null || cell.isNull()) {
        return;
      }
      String port = cell.asString();
      if (!port.matches("[0-9]{4,5}")) {
        throw new InvalidInputException(
            "\"%s\" is not a TCP port from 1000 up; leave the column out with --column port= if it means something else, or write host:port in the address"
                .formatted(port));
      }
      String address = fields.path("address").asString("");
      if (WITHOUT_PORT.matcher(address).matches()) {
        fields.put("address", address + ":" + port);
      } else if (!address.isEmpty()
          && !address.endsWith(":" + port)
          && !wrong.contains(DisplayColumn.ADDRESS)) {
        throw new InvalidInputException(
            "%s does not go with the address %s".formatted(port, address));
      }
    }

    /**
     * An empty cell keeps it. Beside a model that takes none, it is a password for something else.
     */
    private void addPassword() {
      String cell = cells.getOrDefault(DisplayColumn.PASSWORD, "").strip();
      String model = fields.path("model").asString("");
      if (!DisplayCells.textOf(cell).isEmpty()
          && models.all().stream()
              .anyMatch(one -> one.id().equals(model) && one.dialect().greets())) {
        fields.put(DisplayColumn.PASSWORD.field, cell);
      }
    }

    private void check(DisplayColumn column, Runnable step) {
      try {
        step.run();
      } catch (InvalidInputException e) {
        blame(column, String.valueOf(e.getMessage()));
      }
    }

    private void blame(DisplayColumn column, String detail) {
      if (wrong.add(column)) {
        flaws.add(new FileFlaw(number, header.title(column), detail));
      }
      fields.remove(column.field);
      Json.putIfPresent(fields, column.field, STAND_INS.get(column));
    }
  }
}
