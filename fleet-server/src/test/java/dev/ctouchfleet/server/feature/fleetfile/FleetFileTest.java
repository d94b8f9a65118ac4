package dev.ctouchfleet.server.feature.fleetfile;

import static dev.ctouchfleet.server.SampleFiles.errors;
import static dev.ctouchfleet.server.SampleFiles.form;
import static dev.ctouchfleet.server.SampleFiles.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.feature.calendar.Calendar;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.schedule.Schedule;
import dev.ctouchfleet.server.feature.sheet.CsvExport;
import dev.ctouchfleet.server.feature.sheet.Sheets;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class FleetFileTest {
  private static final String SCHOOL = SampleFiles.example("fleet.yaml");
  private static final Models MODELS = Models.builtIn();
  private static final List<DocumentKind<?>> KINDS =
      List.of(
          DisplayEntry.kind(MODELS),
          Calendar.kind(),
          Schedule.kind(MODELS, ZoneOffset.UTC),
          Policy.kind(MODELS, ZoneOffset.UTC));

  static Stream<Named<byte[]>> forms() {
    return Stream.concat(
        SampleFiles.savedForms(SCHOOL),
        Stream.of(
            form("document marks", "---\n" + SCHOOL + "...\n---\n"),
            form(
                "pasted from a web page",
                SCHOOL.replace("  ", "\u00a0\u00a0").replace("name: L", "name:\u00a0L")),
            form(
                "other words for switches",
                SCHOOL
                    .replace("value: off", "value: No")
                    .replace("require: on", "require: TRUE")
                    .replace("catchUp:", "paused: off\n    catchUp:")),
            form(
                "fields as in a spreadsheet",
                SCHOOL
                    .replace("setId: 2", "setId: 0x02")
                    .replace("[hall, public]", "hall, public")
                    .replace("riva-r2", "Riva R2 65\"")),
            form(
                "anchors",
                "x-riva: &riva {model: riva-r2, watts: 1}\n"
                    + SCHOOL.replace("model: riva-r2", "<<: *riva"))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyOrdinaryFormGivesTheSameSchool(byte[] file) {
    assertThat(stored(read(file))).hasSize(14).isEqualTo(stored(read(utf8(SCHOOL))));
  }

  @Test
  void unquotedWordsMeanWhatTheirWriterMeant() {
    Map<String, JsonNode> school = stored(read(utf8(SCHOOL)));
    assertThat(school.get("evening-off").at("/when/at").asString()).isEqualTo("18:00");
    assertThat(school.get("evening-off").at("/steps/0/value").asString()).isEqualTo("off");
    assertThat(school.get("morning-on").at("/steps/0/value").asString()).isEqualTo("on");
    assertThat(school.get("library-picture").at("/steps/0/value").asString()).isEqualTo("16:9");

    JsonNode listed =
        stored(
                read(
                    utf8(
                        "displays: [{id: 007, name: 1.10, groups: [no, 010], model: neo, address: 'serial:COM3'}]")))
            .get("007");
    assertThat(listed.path("name").asString()).isEqualTo("1.10");
    assertThat(listed.path("groups")).map(JsonNode::asString).containsExactly("no", "010");
  }

  @Test
  void eachDocumentsErrorHasItsLine() {
    String file =
        """
        displays:
          a.b:
            model: riva-r2
            adress: 192.0.2.1
          c:
            model: riva-r2
        schedules:
          - id: evening
            target: all
            when: {at: 18:00}
            steps:
              - {set: power, value: off}
              - set: volume
                value: 101
        policy: {}
        """;
    assertThat(errors(() -> read(utf8(file))))
        .satisfiesExactly(
            error -> assertThat(error).startsWith("4: display \"a.b\": adress: unknown field"),
            error -> assertThat(error).isEqualTo("5: display \"c\": address: is required"),
            error -> assertThat(error).startsWith("14: schedule \"evening\": steps[1].value:"),
            error -> assertThat(error).startsWith("15: unknown section \"policy\""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          displays:\\n  a: {}\\n  a: {}      | 3: "a" is on line 2 too
          displays:\\n\\ta: {}               | 2: this is not valid YAML
          displays:\\n---\\npolicies:        | 3: a second document
          displays: *gone                    | 1: there is no anchor
          displays: &a [*a]                  | 1: there is no anchor
          displays: !include other.yaml      | 1: tags are not supported
          displays: none                     | 1: displays must hold ids
          id,name                            | 1: the file must have one or more of the sections
          '# nothing'                        | 1: the file holds nothing but comments
          calendars:\\n  c:\\n    ranges:\\n    - from: 01/02/2027 | 4: calendar "c": ranges[0].from: "01/02/2027" is not a date
          """)
  void aFileThatCannotBeReadSaysWhere(String file, String error) {
    assertThat(errors(() -> read(utf8(file.translateEscapes()))))
        .singleElement()
        .asString()
        .startsWith(error);
  }

  @Test
  void aliasesAndNestingAreBounded() {
    String laughs =
        IntStream.range(0, 12)
            .mapToObj(i -> "x-%d: &a%d [%s]\n".formatted(i + 1, i + 1, ("*a" + i + ",").repeat(10)))
            .collect(Collectors.joining("", "x-0: &a0 ha\n", ""));
    assertThat(errors(() -> read(utf8(laughs))))
        .singleElement()
        .asString()
        .contains("more than 500000 values");
    assertThat(errors(() -> read(utf8("[".repeat(100_000)))))
        .singleElement()
        .asString()
        .contains("deeper than 16");
    String chain =
        "x-a: &a %s%s\nx-b: %s*a%s"
            .formatted("[".repeat(10), "]".repeat(10), "[".repeat(10), "]".repeat(10));
    assertThat(errors(() -> read(utf8(chain))))
        .containsExactly("2: this is nested deeper than 16 levels");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "~",
        "No",
        "1e3",
        "a: b",
        "a #b",
        "*a",
        "<<",
        "=1+1",
        "'=1",
        "-",
        "\"x\", y",
        "e\u0301\u00a0x",
        "a\u2028b",
        "😀 教室",
        "#N/A"
      })
  void anyNameSurvivesBothExports(String name) {
    ObjectNode fields =
        Json.object()
            .put("name", name)
            .put("model", "riva-r2")
            .put("address", "[::1]")
            .put("site", name.replace(",", ""));
    DisplayEntry display = DisplayEntry.kind(MODELS).read("-1", JsonInput.of(fields));
    Configuration config = Configuration.of(Instant.EPOCH, display);
    assertThat(read(YamlExport.of(config, KINDS))).containsExactly(display);

    assertThat(Sheets.displays(CsvExport.of(List.of(display)), config)).containsExactly(display);
  }

  private static List<Document> read(byte[] file) {
    return new FleetFile(file, KINDS, MODELS)
        .sections().values().stream()
            .flatMap(section -> section.values().stream())
            .map(FleetFile.Entry::document)
            .toList();
  }

  private static Map<String, JsonNode> stored(List<Document> documents) {
    return documents.stream().collect(Collectors.toMap(Document::id, Document::toStoredJson));
  }
}
