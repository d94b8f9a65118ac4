package dev.ctouchfleet.cli.client.automation;

import static dev.ctouchfleet.cli.shell.JsonTree.text;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.EditFlags;
import dev.ctouchfleet.cli.shell.CommandFailure;
import dev.ctouchfleet.cli.shell.JsonTree;
import dev.ctouchfleet.cli.shell.TextTable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code hold}. */
@Command(
    name = "hold",
    description = "Keep schedules off some displays for a while.",
    footer = {
      "ctouch-fleet hold group:hall --until 22:00 --why \"parents' evening\" --then off",
      "ctouch-fleet hold group:hall --from \"2030-01-31 17:00\" --until 22:00",
      "ctouch-fleet hold list",
      "ctouch-fleet hold lift group-hall"
    })
public final class HoldCommands extends ClientCommand implements Runnable {
  private static final int LONGEST_ID = 48;
  private static final int MOST_SIDE_BY_SIDE = 50;

  @Parameters(arity = "0..*", paramLabel = "TARGET", split = ",", description = TARGET_HELP)
  List<String> terms = new ArrayList<>();

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "When it ends: 22:00, 2h (from now) or \"2030-01-31 22:00\". Required.")
  @Nullable String until;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "When it begins, if not now. --until then counts from this time.")
  @Nullable String from;

  @Option(
      names = "--then",
      paramLabel = "off",
      description = "Switch the displays off when it ends or is lifted.")
  @Nullable String then;

  @Option(names = "--why", paramLabel = "TEXT", description = "The reason, for colleagues.")
  @Nullable String why;

  @Option(
      names = "--id",
      paramLabel = "ID",
      description =
          "Its name (default: after the target). With this, it replaces a hold of that name even if that lasts longer.")
  @Nullable String id;

  @Mixin EditFlags flags;

  @Override
  public void run() {
    if (terms.isEmpty() || until == null) {
      throw CommandFailure.wrongInput(
          "say which displays and until when, as in \"hold group:hall --until 22:00\"; or use \"hold list\" or \"hold lift\"");
    }
    Instant start = from == null ? null : terminal().times().future(from);
    Instant end =
        (start == null ? terminal().times() : terminal().times().asAt(start)).future(until);
    ObjectNode hold =
        JsonTree.of("target", terms, "from", start, "until", end, "why", why, "then", then);
    String name = id != null ? id : nameThatShortensNone(hold);
    ApiClient.Result result = api().send(flags.on(ApiRequest.put("holds", name)), hold);
    saved(
        result,
        flags,
        "hold %s %s (%s)".formatted(name, period(result.body()), terminal().clock().getZone()));
  }

  @Override
  public List<String> notes() {
    return List.of(
        "When it ends:", "A power-off that was held back runs when the hold ends or is lifted.");
  }

  @Command(name = "list", description = "List the holds.", footer = "ctouch-fleet hold list")
  void listAll() {
    TextTable table = new TextTable("ID", "TARGET", "UNTIL", "WHY", "FROM", "THEN");
    list(
        api().call(ApiRequest.get("holds")),
        table,
        hold ->
            table.row(
                text(hold, "id"),
                target(hold),
                time(hold, "until"),
                text(hold, "why"),
                time(hold, "from"),
                text(hold, "then")),
        "No holds.");
  }

  @Command(
      name = "lift",
      description =
          "End a hold now. A power-off that it held back then runs, as does that of --then off.",
      footer = "ctouch-fleet hold lift group:hall")
  void lift(
      @Parameters(
              paramLabel = "ID",
              description = "The hold's name, or the target that it was named after.")
          String name,
      @Mixin EditFlags edit) {
    edit.dryRun |= flags.dryRun;
    String lifted = name.matches("[\\w.-]+") ? name : nameAfter(name);
    remove("holds", "hold", lifted, edit);
    JsonTree.list(api().call(ApiRequest.get("holds")), "items").stream()
        .filter(other -> text(other, "id").matches(Pattern.quote(lifted) + "\\.[0-9]+"))
        .forEach(this::warnOf);
  }

  /**
   * A hold on the same target that lies within the new one is extended, and keeps its reason and
   * its power-off unless there are new ones. Any other stays, and the new one goes beside it.
   */
  private String nameThatShortensNone(ObjectNode hold) {
    String usual = nameAfter(String.join(".", terms));
    for (int n = 1; n <= MOST_SIDE_BY_SIDE; n++) {
      String name = n == 1 ? usual : usual + "." + n;
      JsonNode other = api().find(ApiRequest.get("holds", name)).orElse(null);
      if (other == null) {
        return name;
      }
      if (other.path("target").equals(hold.path("target"))
          && !instant(other, "until").isAfter(instant(hold, "until"))
          && !start(other).isBefore(start(hold))) {
        Stream.of("why", "then")
            .filter(other::has)
            .forEach(field -> hold.putIfAbsent(field, other.path(field)));
        return name;
      }
      warnOf(other);
    }
    throw CommandFailure.wrongInput(
        "there are many holds on this target already; name this one with --id");
  }

  private Instant start(JsonNode hold) {
    return hold.has("from") && instant(hold, "from").isAfter(terminal().clock().instant())
        ? instant(hold, "from")
        : Instant.MIN;
  }

  private static Instant instant(JsonNode hold, String field) {
    return Instant.parse(text(hold, field));
  }

  private String period(JsonNode hold) {
    return (hold.has("from") ? "from " + time(hold, "from") + " " : "")
        + "until "
        + time(hold, "until")
        + (hold.has("then") ? ", then off" : "");
  }

  private void warnOf(JsonNode hold) {
    String reason = text(hold, "why");
    terminal()
        .warn(
            "hold %s stays %s%s"
                .formatted(text(hold, "id"), period(hold), reason.isEmpty() ? "" : ": " + reason));
  }

  /** Where characters are lost, a hash keeps two targets from getting one name. */
  private static String nameAfter(String target) {
    String plain = target.replace(':', '-').replace(',', '.');
    String name = plain.replaceAll("[^\\w.-]", "_");
    return name.equals(plain) && name.length() <= LONGEST_ID
        ? name
        : name.substring(0, Math.min(name.length(), LONGEST_ID))
            + "-"
            + Integer.toHexString(plain.hashCode());
  }
}
