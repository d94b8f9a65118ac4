package dev.ctouchfleet.server.feature.fleetfile;

import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.feature.calendar.Calendar;
import dev.ctouchfleet.server.feature.calendar.CalendarViews;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.LineConflicts;
import dev.ctouchfleet.server.feature.inventory.LineRule;
import dev.ctouchfleet.server.feature.inventory.TargetRule;
import dev.ctouchfleet.server.feature.inventory.Targeted;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.DocumentChange;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.config.EditResult;
import dev.ctouchfleet.server.platform.config.FieldDiff;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.textfile.FileFlaws;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Makes the configuration match a fleet file, in one edit. */
final class FleetFileImport {
  private final FleetFile file;
  private final List<DocumentKind<?>> kinds;
  private final Coordinator coordinator;
  private final CalendarViews calendars;

  FleetFileImport(
      FleetFile file,
      List<DocumentKind<?>> kinds,
      Coordinator coordinator,
      CalendarViews calendars) {
    this.calendars = calendars;
    this.file = file;
    this.kinds = kinds;
    this.coordinator = coordinator;
  }

  /** Pruning removes only from the sections that the file has. */
  void applyTo(ConfigEdit edit, boolean prune) {
    List<Document> kept = new ArrayList<>();
    for (Class<? extends Document> type : FleetFile.SECTIONS) {
      Map<String, FleetFile.Entry> listed = file.sections().get(type);
      for (Document old : edit.before().all(type)) {
        if (listed == null || !listed.containsKey(old.id())) {
          if (listed != null && prune) {
            edit.remove(old);
          } else {
            kept.add(old);
          }
        }
      }
    }
    checkReferences(edit.before(), kept);
    entries()
        .map(FleetFile.Entry::document)
        .map(
            document ->
                document instanceof Calendar calendar
                    ? calendar.replacingIn(edit.before())
                    : document)
        .forEach(edit::put);
  }

  ObjectNode report(EditResult edited) {
    long saved = edited.changes().stream().filter(change -> change.after() != null).count();
    return Json.object()
        .set("changes", Json.array(edited.changes(), this::toJson))
        .put("unchanged", entries().count() - saved)
        .set(
            "warnings",
            Json.texts(
                Stream.of(file.warnings(), edited.warnings(), calendarWarnings(edited))
                    .flatMap(List::stream)
                    .toList()));
  }

  private List<String> calendarWarnings(EditResult edited) {
    List<String> warnings = new ArrayList<>();
    for (DocumentChange change : edited.changes()) {
      if (change.after() instanceof Calendar calendar) {
        calendars
            .warnings(calendar, edited.after())
            .forEach(
                warning -> warnings.add("calendar \"%s\": %s".formatted(calendar.id(), warning)));
      }
    }
    return warnings;
  }

  /**
   * The rules of the configuration would refuse these too, but one at a time and without a line.
   */
  private void checkReferences(Configuration before, List<Document> kept) {
    FileFlaws flaws = FileFlaws.byLine();
    List<Document> listed = entries().map(FleetFile.Entry::document).toList();
    Configuration after =
        Configuration.of(
            Instant.EPOCH, Stream.concat(kept.stream(), listed.stream()).toArray(Document[]::new));
    Map<String, FleetFile.Entry> displays =
        file.sections().getOrDefault(DisplayEntry.class, Map.of());
    for (LineRule.Conflict conflict :
        LineConflicts.of(displaysOf(kept), displaysOf(listed), Inventory.of(before), coordinator)) {
      flaws.add(
          requireNonNull(displays.get(conflict.display())).flaw("address", conflict.toString()));
    }
    for (FleetFile.Entry entry : entries().toList()) {
      if (entry.document() instanceof Targeted document
          && TargetRule.hasNewTarget(document, before)) {
        Inventory.of(after)
            .whyUnknown(document.target())
            .ifPresent(why -> flaws.add(entry.flaw("target", "target: " + why)));
      }
      if (entry.document() instanceof Schedule schedule) {
        schedule.skip().stream()
            .filter(calendar -> after.find(Calendar.class, calendar).isEmpty())
            .forEach(
                calendar ->
                    flaws.add(
                        entry.flaw(
                            "skip", "skip: there is no calendar \"%s\"".formatted(calendar))));
      }
    }
    flaws.refuseIfAny();
  }

  private static List<DisplayEntry> displaysOf(List<Document> documents) {
    return documents.stream()
        .filter(DisplayEntry.class::isInstance)
        .map(DisplayEntry.class::cast)
        .toList();
  }

  private Stream<FleetFile.Entry> entries() {
    return file.sections().values().stream().flatMap(section -> section.values().stream());
  }

  private ObjectNode toJson(DocumentChange change) {
    DocumentKind<?> kind =
        kinds.stream()
            .filter(any -> any.type().isInstance(change.subject()))
            .findFirst()
            .orElseThrow();
    return Json.object()
        .put("kind", kind.singular())
        .put("id", change.subject().id())
        .put("action", Names.of(FieldDiff.action(change)))
        .set("fields", FieldDiff.fields(change));
  }
}
