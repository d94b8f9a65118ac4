package dev.ctouchfleet.protocol;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the reference of models from the catalogue. */
final class ModelsPage {
  private static final String TEMPLATE =
      """
      <!-- Generated from the catalogue. Regenerate: %s -->
      # Models

      Every built-in model, with its settings, values and keys. None has been tried on a real display.
      [The protocol page](protocol.md) has the frames.

      What is not marked stands in the vendor's manual for that model. † is second-hand, from
      [public drivers](protocol.md#sources); on a model, it covers all its codes. ‡ is our decision, where the manual is silent.

      Codes are hex, or decimal where they have three digits. The same code means different things on different models. The names are ours, one
      for each thing on every model. Case, spaces and hyphens do not matter: `HDMI 1` is `hdmi1`. A key or a
      choice other than `baud-rate` may also be given as a raw code, such as `0x0f`.

      %s
      - The Riva's manual does not name its model; `riva-r2` is second-hand†. Our copy of it has lost the
        labels of some inputs: four are named second-hand, and `0xbc` and `0x0f` stay unnamed.
      - The 2Share's and 2Meet's network port appears only in an example in the Riva's manual.
      - `runner`, `leddura`, `leddura-xt` and `laser` need firmware 2.99 or later.
      - `series-2015` follows a manual dated 2015-11-26 that names no model.
      - `lcd-interactive` is the 46", 55" and 82" B. Its manual has no read, so it shows the last values set‡.
      - `cactus` and `veneer-2` are from i3-CONNECT, which ioBroker.ctouch gives as CTOUCH's new name†.
      - `clevertouch` stands for a range: a panel refuses the inputs that it lacks. Enable network control in its menu†.
      - `pjlink` is any projector or panel that speaks PJLink. Its page lists the inputs that it has, and a
        [model file](model-files.md) can name them. Many take `av-mute`, and refuse `backlight` and `mute`†.

      ## Settings

      %s
      Each model takes these settings, with the command that follows each. Key presses are command `16`, `mc` in the ASCII
      dialect, or `A` in the colon dialect.

      %s
      Levels are sent as their distance from the lowest value, in hex, or in the colon dialect in decimal; for `lcd-interactive` that is our
      reading‡. A switch is `00` for off and `01` for on, except that `lcd-interactive` mutes with `00`.
      The [colon dialect](protocol.md#colon-dialect) and [PJLink](protocol.md#pjlink) have codes of their own.
      %s
      ## Keys

      %s
      The runner family's manual describes `b1` as HDMI 3 but names it HDMI 4; we follow the name‡.
      """;

  private final Models models = Models.builtIn();

  String render(String regenerate) {
    String choices =
        Stream.of(Setting.values())
            .filter(setting -> setting.kind() == Setting.Kind.CHOICE)
            .map(
                setting ->
                    "\n## Values of `%s`\n\n%s"
                        .formatted(
                            setting, codes("Values", model -> model.controls().get(setting))))
            .collect(Collectors.joining());
    return TEMPLATE.formatted(
        regenerate,
        overview(),
        settings(),
        byModel("Settings", ModelsPage::commands),
        choices,
        codes("Keys", Model::keys));
  }

  private String overview() {
    return table(
        List.of("Model", "Name", "Dialect", "Baud", "Own network port"),
        models.all().stream()
            .map(
                model ->
                    List.of(
                        name(model),
                        model.title(),
                        model.dialect().name(),
                        model.dialect().runsOnCables() ? Integer.toString(model.baud()) : "",
                        model.ownPort() ? Integer.toString(model.dialect().port()) : "no"))
            .toList());
  }

  private static String settings() {
    return table(
        List.of("Setting", "Takes", "Meaning"),
        Stream.of(Setting.values())
            .map(setting -> List.of("`" + setting + "`", takes(setting), setting.help()))
            .toList());
  }

  private String codes(String heading, Function<Model, @Nullable Control> control) {
    return byModel(
        heading,
        model ->
            Stream.ofNullable(control.apply(model))
                .flatMap(table -> table.entries().stream())
                .map(
                    entry ->
                        "`%s` %s%s"
                            .formatted(
                                entry.value(),
                                model.dialect().spellCode(entry.code()),
                                entry.source() == model.source() ? "" : mark(entry.source()))));
  }

  /** Models with the same items share a row; those without any get none. */
  private String byModel(String heading, Function<Model, Stream<String>> items) {
    Map<String, String> names = new LinkedHashMap<>();
    for (Model model : models.all()) {
      names.merge(
          items.apply(model).collect(Collectors.joining(", ")), name(model), (a, b) -> a + " " + b);
    }
    names.remove("");
    return table(
        List.of("Model", heading),
        names.entrySet().stream().map(row -> List.of(row.getValue(), row.getKey())).toList());
  }

  private static String table(List<String> headings, List<List<String>> rows) {
    return row(headings)
        + "|---".repeat(headings.size())
        + "|\n"
        + rows.stream().map(ModelsPage::row).collect(Collectors.joining());
  }

  private static String row(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String takes(Setting setting) {
    return switch (setting.kind()) {
      case SWITCH -> "`on`, `off`";
      case LEVEL -> setting.min() + " to " + setting.max();
      case CHOICE -> "see below";
    };
  }

  private static Stream<String> commands(Model model) {
    return model.controls().entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(
            control ->
                "`%s` %s"
                    .formatted(
                        control.getKey(),
                        model.dialect().spellCommand(control.getValue().command())));
  }

  private static String name(Model model) {
    return "`" + model.id() + "`" + mark(model.source());
  }

  private static String mark(Source source) {
    return source == Source.SECOND_HAND ? "†" : "";
  }
}
