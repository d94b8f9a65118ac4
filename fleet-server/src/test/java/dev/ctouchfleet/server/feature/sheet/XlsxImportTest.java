package dev.ctouchfleet.server.feature.sheet;

import static dev.ctouchfleet.server.SampleFiles.errors;
import static dev.ctouchfleet.server.SampleFiles.utf8;
import static dev.ctouchfleet.server.feature.sheet.Sheets.displays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.platform.config.Configuration;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class XlsxImportTest {
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String LINKS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /** Below a title, with a shared string, rich text, a formula and numbers as Excel stores them. */
  private static final String TABLE =
      row(1, "Screens")
          + row(3, "Room", "Model", "IP address", "Set ID", "Groups", "MAC", "Watts")
          + """
          <row r="7"><c r="A7" t="s"><v>0</v></c>
          <c r="B7" t="inlineStr"><is><t>CTOUCH Riva R2 65"</t></is></c>
          <c r="C7" t="str"><f>"192.0.2."&amp;11</f><v>192.0.2.11</v></c>
          <c r="D7"><f>1+2</f><v>3.0000000000000004</v></c>
          <c r="E7" t="inlineStr"><is><t>public_x000D_ground floor</t></is></c>
          <c r="F7" t="inlineStr"><is><t>02005E100011</t></is></c>
          <c r="G7"><v>1.5E2</v></c><c r="XFD7" s="0"/></row>
          """;

  @Test
  void readsTheValuesThatExcelShows() throws IOException {
    assertThat(displays(workbook("visible", TABLE))).containsExactly(CsvImportTest.CAFE);
  }

  @Test
  void readsTheVisibleSheetThatHasAddresses() throws IOException {
    String lookup = row(1, "Model", "Watts") + row(2, "Laser", "120");
    byte[] file = workbook("visible", lookup, "hidden", TABLE, "visible", TABLE, "visible", "");
    assertThat(displays(file)).containsExactly(CsvImportTest.CAFE);
    assertThat(new RowAccount(Sheets.read(file)).warnings())
        .containsExactly("only the sheet \"S3\" was read, not: S1, S2");
  }

  @Test
  void ofSeveralListsOneIsChosenAndTheOthersCannotBePruned(@TempDir Path data) throws IOException {
    byte[] file =
        workbook(
            "visible",
            TABLE,
            "visible",
            row(1, "Room", "Model", "IP") + row(2, "Gym", "Riva R2", "192.0.2.9"));
    try (TestServer server = new TestServer(data)) {
      Function<String, TestServer.Answer> send =
          query ->
              server.send(
                  "POST",
                  "/api/v1/displays/import?dryRun=true" + query,
                  file,
                  "Authorization",
                  "Bearer " + TestServer.TOKEN);
      assertThat(send.apply("").problem(422)).contains("several sheets list displays (S1, S2)");
      assertThat(send.apply("&sheet=s2").ok().path("added"))
          .map(JsonNode::asString)
          .containsExactly("gym");
      assertThat(send.apply("&sheet=S2&prune=true").problem(422)).contains("pruning would remove");
      assertThat(send.apply("&sheet=S9").problem(422)).contains("the sheets are S1, S2");
    }
  }

  @Test
  void aDisplayOnASheetThatIsNotReadIsNotPruned() throws IOException {
    String gym = row(1, "Gym", "Riva R2", "192.0.2.9");
    DisplayEntry display =
        Sheets.displays(
                workbook(
                    "visible",
                    row(1, "Room", "Model", "IP") + row(2, "Gym", "Riva R2", "192.0.2.8")),
                Configuration.of(Instant.EPOCH))
            .get(0);
    for (String state : List.of("visible", "hidden")) {
      assertThat(
              new RowAccount(Sheets.read(workbook(state, gym, "visible", TABLE)))
                  .mayBeAbout(display))
          .as(state)
          .isTrue();
    }
    byte[] withLookup = workbook("visible", row(1, "Gym"), "visible", TABLE);
    assertThat(new RowAccount(Sheets.read(withLookup)).mayBeAbout(display)).isFalse();
  }

  @Test
  void aMergedCellCountsForEachOfItsRows() throws IOException {
    Map<String, String> parts =
        parts(
            "visible",
            row(1, "Screens")
                + row(2, "Groups", "Room", "Model", "Network")
                + row(3, "", "", "", "IP", "MAC")
                + row(4, "Juniors", "J1", "Riva R2", "192.0.2.1")
                + row(6, "hidden by the merge", "J2", "", "192.0.2.2")
                + row(7, "", "Hall", "Riva R2", "192.0.2.3"));
    String merges =
        "A1:E1 A2:A3 B2:B3 C2:C3 D2:E2 A4:A6 C4:C6".replaceAll("\\S+", "<mergeCell ref='$0'/>");
    parts.compute(
        "xl/worksheets/sheet1.xml",
        (name, xml) ->
            xml.replace("</worksheet>", "<mergeCells>" + merges + "</mergeCells></worksheet>"));
    assertThat(displays(zip(parts)))
        .map(display -> display.path("id").asString() + display.path("groups"))
        .containsExactly("j1[\"Juniors\"]", "j2[\"Juniors\"]", "hall[]");
  }

  @Test
  void namesAreAsShownAmountsAsStoredAndDatesHarmlessAlsoInStrictOpenXml() throws IOException {
    Map<String, String> parts =
        parts(
            "visible",
            row(1, "Model", "IP", "Room", "Watts", "Bought")
                + row(2, "Riva R2", "192.0.2.1")
                    .replace(
                        "</row>",
                        "<c s='1'><v>2.2</v></c><c s='2'><v>1200</v></c><c t='d'><v>2025-03-04</v></c></row>")
                + row(3, "Riva R2", "192.0.2.2")
                    .replace("</row>", "<c s='3' t='d'><v>2025-03-02T00:00:00Z</v></c></row>"));
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId='170' formatCode='d\\.mm'/></numFmts><cellStyleXfs><xf numFmtId='9'/></cellStyleXfs><cellXfs><xf/><xf numFmtId='2'/><xf numFmtId='3'/><xf numFmtId='170'/></cellXfs></styleSheet>");
    parts.replaceAll(
        (name, xml) ->
            xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
                .replace(LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships"));
    assertThat(displays(zip(parts)))
        .map(display -> display.path("name").asString() + " " + display.path("watts"))
        .containsExactly("2.20 1200", "2.03 ");
  }

  /** What the formats show is from ECMA-376, part 1, 18.8.31. Day 45000 is 15 March 2023. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          General                 | 1.1          | 1.1
          0.00                    | 0.1          | 0.10
          0.0#                    | 2.005        | 2.01
          0000                    | 12           | 0012
          0                       | -1234.5      | -1235
          "B"-000                 | 7            | B-007
          0\\.00                  | 104          | 1.04
          "Room "General          | 12           | Room 12
          00\\:00\\:00          | 20011        | 02:00:11
          '#,##0.00_);(#,##0.00)' | -1234567     | (1,234,567.00)
          [<100]"G"00;000         | 7            | G07
          [<100]"G"00;000         | 107          | 107
          [$€-413] 0              | 5            | € 5
          0%                      | 0.25         | 25%
          0.00E+00                | 112233400000 | 1.12E+11
          d-mmm                   | 45000        | 15-Mar
          [$-409]m/d/yy;@         | 45000        | 3/15/23
          h:mm                    | 0.0451388889 | 1:05
          [h]:mm                  | 1.0486111111 | 25:10
          [hh]:mm:ss              | 0.0451388889 | 01:05:00
          [m]:ss                  | 0.0451388889 | 65:00
          mm:ss.00                | 0.0007204861 | 01:02.25
          '# ?/?'                 | 1.5          | 1 1/2
          '# ?/?'                 | 0.3333333333 | 1/3
          '# ?/?'                 | 2.99         | 3
          '# ??/??'               | -3.14159     | -3 14/99
          '# ?/8'                 | 1.5          | 1 4/8
          "Room "?/?              | 1.5          | Room 3/2
          0.0,"k"                 | 1500         | 1.5k
          YYYY-MM-DD hh:mm AM/PM  | 45000.75     | 2023-03-15 06:00 PM
          """)
  void aNumberIsShownByItsFormat(String format, double value, String shown) {
    assertThat(new CellFormat(format).show(value, LocalDate.of(1899, 12, 30))).isEqualTo(shown);
  }

  @Test
  void aFormulaWithoutAResultIsNotTakenForAnEmptyCell() throws IOException {
    assertThat(refusal(workbook("visible", TABLE.replace("<v>3.0000000000000004</v>", ""))))
        .startsWith("7 Set ID: holds a formula");
    assertThat(
            refusal(
                workbook(
                    "visible",
                    TABLE.replace("<c r=\"G7\"><v>1.5E2", "<c r=\"G7\" t=\"e\"><v>#N/A"))))
        .startsWith("7 Watts: holds a formula");
  }

  @Test
  void otherFilesAreNamed() throws IOException {
    assertThat(refusal(Arrays.copyOf(workbook("visible", TABLE), 600)))
        .contains("damaged or incomplete");
    assertThat(refusal(workbook("visible", TABLE + "<row"))).contains("damaged or incomplete");
    assertThat(refusal(zip(Map.of("content.xml", "<ods/>")))).contains("not an .xlsx workbook");
    assertThat(refusal(HexFormat.of().parseHex("d0cf11e0a1b11ae1")))
        .contains(".xls file or a workbook with a password");
  }

  @Test
  void aSmallFileThatUnpacksToTooMuchIsRefused() throws IOException {
    assertThat(refusal(workbook("visible", TABLE + " ".repeat(XlsxArchive.MOST_UNPACKED))))
        .contains("unpacks to more than 64 MiB");
  }

  @Test
  void anEntityCannotReadAFileOfTheServer(@TempDir Path folder) throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "private");
    Map<String, String> parts = parts("visible", TABLE);
    parts.put(
        "xl/sharedStrings.xml",
        "<!DOCTYPE sst [<!ENTITY e SYSTEM '%s'>]><sst xmlns='%s'><si><t>&e;</t></si></sst>"
            .formatted(secret.toUri(), MAIN));
    assertThat(refusal(zip(parts))).doesNotContain("private");
  }

  private static String refusal(byte[] file) {
    return String.join("\n", errors(() -> displays(file)));
  }

  private static String row(int number, String... cells) {
    return IntStream.range(0, cells.length)
        .mapToObj(
            i ->
                "<c r='%s%d' t='inlineStr'><is><t>%s</t></is></c>"
                    .formatted(CellGrid.letters(i), number, cells[i]))
        .collect(Collectors.joining("", "<row r='" + number + "'>", "</row>"));
  }

  /** Takes each sheet's state and rows in turn. */
  private static byte[] workbook(String... sheets) throws IOException {
    return zip(parts(sheets));
  }

  private static Map<String, String> parts(String... sheets) {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int n = 1; n <= sheets.length / 2; n++) {
      list.append(
          "<sheet name='S%d' sheetId='%d' state='%s' r:id='r%d'/>"
              .formatted(n, n, sheets[2 * n - 2], n));
      links.append(
          "<Relationship Id='r%d' Type='%s/worksheet' Target='worksheets/sheet%d.xml'/>"
              .formatted(n, LINKS, n));
      parts.put(
          "xl/worksheets/sheet" + n + ".xml",
          "<worksheet xmlns='%s'><sheetData>%s</sheetData></worksheet>"
              .formatted(MAIN, sheets[2 * n - 1]));
    }
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml";
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml' ContentType='%s.sheet.main+xml'/><Override PartName='/xl/sharedStrings.xml' ContentType='%s.sharedStrings+xml'/></Types>"
            .formatted(type, type));
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns='%s' xmlns:r='%s'><sheets>%s</sheets></workbook>"
            .formatted(MAIN, LINKS, list));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/sharedStrings.xml",
        "<sst xmlns='%s'><si><r><t>Café</t></r><r><t xml:space='preserve'> 2</t></r></si></sst>"
            .formatted(MAIN));
    return parts;
  }

  private static byte[] zip(Map<String, String> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(utf8(part.getValue()));
      }
    }
    return bytes.toByteArray();
  }
}
