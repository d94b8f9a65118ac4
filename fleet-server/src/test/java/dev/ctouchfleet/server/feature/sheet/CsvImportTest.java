package dev.ctouchfleet.server.feature.sheet;

import static dev.ctouchfleet.server.SampleFiles.errors;
import static dev.ctouchfleet.server.SampleFiles.form;
import static dev.ctouchfleet.server.SampleFiles.utf8;
import static dev.ctouchfleet.server.feature.sheet.Sheets.displays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.feature.inventory.DisplayIds;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.json.Json;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class CsvImportTest {
  static final JsonNode CAFE =
      Json.parse(
          """
          {"id":"cafe-2","name":"Café 2","model":"riva-r2","address":"tcp://192.0.2.11:5000","setId":3,
           "groups":["public","ground floor"],"mac":"02:00:5e:10:00:11","watts":150}""");

  private static final String HEADER = "name,model,address,setId,groups,mac,watts\n";
  private static final String ROW =
      "Café 2,riva-r2,192.0.2.11,3,public|ground floor,02:00:5e:10:00:11,150\n";
  private static final String CLEAN = HEADER + ROW;

  static Stream<Named<byte[]>> forms() {
    return Stream.concat(
        SampleFiles.savedForms(CLEAN),
        Stream.of(
            form("semicolons", CLEAN.replace(',', ';').replace('|', ',')),
            form("tabs", CLEAN.replace(',', '\t').replace('|', ';')),
            form("sep=", "sep=^\n" + CLEAN.replace(',', '^')),
            form("title with other separators", "Screens; all; 2027\n\n,,\n" + CLEAN),
            form("empty rows", HEADER + "\n,,,\n" + ROW + " , ,\n\n"),
            form("trailing separators", CLEAN.replace("\n", ",,\n")),
            form("all quoted, and spaced", CLEAN.replaceAll("[^,\n]+", " \"$0\" ")),
            form("header repeated", CLEAN + HEADER),
            form(
                "groups on lines",
                CLEAN.replace("public|ground floor", "\"public\nground floor\"")),
            form(
                "usual wording",
                "ROOM,Type,IP Address,Set-ID,Group(s),MAC address,Power (W)\n" + ROW),
            form(
                "Dutch",
                "Lokaalnr.,Merk/type,IP-adres,Set-ID,Groep,MAC-adres,Vermogen (W)\n" + ROW),
            form(
                "German",
                "Raumnummer,Gerätetyp,IP-Adresse,Set-ID,Gruppe,MAC-Adresse,Leistung (W)\n" + ROW),
            form(
                "French",
                "N° de salle,Modèle,Adresse IP,Set ID,Groupe,Adresse MAC,Puissance (W)\n" + ROW),
            form(
                "an asset tool",
                "Location,Asset Name,Model,Networking - IP,Set ID,Tags,Networking - MAC,Watts\nNorth,"
                    + ROW),
            form(
                "a title that names columns",
                "Location:,North,Model:,any\nPrinted,today\n" + CLEAN),
            form("accents in the header", "Näme,Modèl,Address,Set ID,Groups,MAC,Watts\n" + ROW),
            form("name before room", "Room," + HEADER + "B12," + ROW),
            form("port column", "Port," + HEADER + "5000," + ROW),
            form("inch mark unquoted", CLEAN.replace("riva-r2", "CTOUCH Riva R2 65\"")),
            form("exponent", CLEAN.replace("150", "1.50E+02")),
            form("unit", CLEAN.replace("150", "150 W"))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyOrdinaryFormGivesTheSameDisplay(byte[] file) {
    assertThat(displays(file)).containsExactly(CAFE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model   | CTOUCH Riva R2 65"       | riva-r2
          model   | RIVA-R2 86 inch 4K       | riva-r2
          model   | 75” ctouch Laser Sky     | laser-sky
          model   | Laser 55in               | laser
          model   | Leddura 2Share 65        | leddura-2share
          model   | 2015 series              | series-2015
          setId   | 03                       | 3
          setId   | 3.0                      | 3
          setId   | 3,00                     | 3
          setId   | 0x10                     | 16
          setId   | n/a                      | 1
          site    | n/a                      | ''
          mac     | 0200.5E10.0011           | 02:00:5e:10:00:11
          mac     | 02-00-5E-10-00-11        | 02:00:5e:10:00:11
          mac     | 02005e-100011            | 02:00:5e:10:00:11
          mac     | 0x02005E100011           | 02:00:5e:10:00:11
          mac     | 020051100011             | 02:00:51:10:00:11
          mac     | n.v.t.                   | ''
          address | 1.04.school.example      | tcp://1.04.school.example:5000
          address | 104.lan                  | tcp://104.lan:5000
          address | tcp://auto               | tcp://auto:5000
          address | COM3                     | serial:COM3
          address | 192.000.002.011          | tcp://192.0.2.11:5000
          """)
  void cellsAreReadAsPeopleWriteThem(String field, String cell, String expected) {
    assertThat(displays(with(field, cell)).get(0).path(field).asString("")).isEqualTo(expected);
  }

  @Test
  void aCellThatSaysThereIsNothingIsNoGroup() {
    for (String nothing : List.of("-", "N/A", "n.v.t.", "k.A.", "?")) {
      assertThat(displays(with("groups", nothing)).get(0).path("groups")).isEmpty();
    }
    assertThat(displays(with("groups", "NA|-|wifi")).get(0).path("groups")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model | Leddura 2   | leddura-2share or leddura-2meet
          model | Riva        | if it is riva-r2, write that
          model | Laser air+  | not exactly one model
          model | Canvas      | use one of: riva-r2
          setId | 3.5         | whole number
          watts | 1.000       | whole number
          mac   | 2,00051E+10 | format the column as text
          mac   | 20051100011 | format the column as text
          mac   | 1.79769313486232E+308 | format the column as text
          mac   | #NUM!       | format the column as text
          address | 192000002011 | format the column as text
          address | 0.0.0.0   | is not an address
          address | TBD       | is not an address
          address | k.A.      | is not an address
          address | Inconnue  | is not an address
          address | ?         | is not an address
          address | 192.0.2.l1 | is not an IP address
          address | 192.O.2.11 | is not an IP address
          address | 192.0.x.x | is not an IP address
          address | 192.0.2.dhcp | is not an IP address
          address | 192-0-2-11 | is not an IP address
          address | gateway://192.0.2.xx:4001 | is not an IP address
          address | 02-00-5e-10-00-11 | is not an IP address
          wakeAddress | 192.0.2.x | is not an IP address
          name  | #REF!       | formula
          """)
  void whatWouldHaveToBeGuessedIsAnError(String field, String cell, String message) {
    assertThat(errors(() -> displays(with(field, cell))))
        .singleElement()
        .asString()
        .startsWith("2 " + field + ":")
        .contains(message);
  }

  @Test
  void everyErrorHasTheRowThatExcelShowsAndTheUsersHeader() {
    String file =
        """
        sep=;
        Screens

        Room;Model;IP;Set ID;MAC;Notes
        A;riva-r2;192.0.2.1;1;;"two
        lines"
        B;what;192.0.2.999;x;zz
        a;laser;192.0.2.3
        Total
        """;
    assertThat(errors(() -> displays(utf8(file))))
        .map(error -> error.substring(0, error.indexOf(':')))
        .containsExactly(
            "5 Model", "5 IP", "5 Set ID", "5 MAC", "6 Room", "6 IP", "7 Model", "7 IP");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          name,IP,Address\\na,b,c       | 1 Address: "IP" (B) and "Address" (C) could each be the address
          name,Display ID\\na,1         | 1 Display ID: could be the display's id or its set ID
          model,ip\\nneo,b              | 1: no column tells the displays apart
          a,riva-r2,192.0.2.1           | 1: there is no header
          name,ip\\na,192.0.2.1         | 2 model: a new display needs this
          name,ip\\na,b\\nc,"d\\ne,f    | 3 B: a cell that starts with a quotation mark
          name,model,ip,port\\na,riva-r2,b,12 | 2 port: "12" is not a TCP port
          """)
  void aTableThatCannotBeReadSaysWhy(String file, String error) {
    assertThat(errors(() -> displays(utf8(file.replace("\\n", "\n")))))
        .singleElement()
        .asString()
        .startsWith(error);
  }

  @Test
  void otherCodePagesAreRefusedAndWindows1252IsMentioned() {
    assertThat(Sheets.read(CLEAN.getBytes(Charset.forName("windows-1252"))).warnings())
        .singleElement()
        .asString()
        .contains("Windows-1252", "line 2");
    for (byte[] file :
        List.of(
            CLEAN.replace("Café", "Класс").getBytes(Charset.forName("windows-1251")),
            CLEAN.replace("Café", "教室").getBytes(Charset.forName("GBK")),
            CLEAN.replace("Café", "Ã©é").getBytes(StandardCharsets.ISO_8859_1))) {
      assertThat(errors(() -> displays(file)))
          .singleElement()
          .asString()
          .startsWith("2: this is not valid UTF-8");
    }
    assertThat(errors(() -> displays(new byte[0]))).containsExactly("1: the file is empty");
    assertThat(errors(() -> displays(utf8(CLEAN + "a\0b"))))
        .singleElement()
        .asString()
        .startsWith("3: this is not a text file");
  }

  @Test
  void idsFromNamesAreValidStableAndDistinct() {
    assertThat(Stream.of("Room 1.04", " St. Anne's / Hall ", "Große Aula").map(DisplayIds::derive))
        .containsExactly("room-1.04", "st-annes-hall", "grosse-aula");
    assertThat(
            Stream.of("Класс 1", "Зал 1", "All", "???", "x".repeat(70), "x".repeat(71))
                .map(DisplayIds::derive)
                .map(DocumentKind::checkId))
        .doesNotHaveDuplicates()
        .doesNotContain("all");
  }

  @Test
  void theExampleHasNoCellThatASpreadsheetWouldMakeANumberOf() {
    assertThat(SampleFiles.example("displays.csv"))
        .doesNotContainPattern("(?i),[0-9]+E[0-9]+,|,0[0-9]+,");
  }

  @Test
  void limitsAreStated() {
    assertThat(errors(() -> displays(utf8(CLEAN + "é".repeat(40_000)))))
        .containsExactly("3: a cell is longer than 32767 characters");
    assertThat(errors(() -> displays(utf8("id,site\n" + "a,b\n".repeat(50_001)))))
        .containsExactly("50002: there are more than 50000 rows; split the file");
    assertThat(errors(() -> displays(utf8(CLEAN + ",".repeat(100_000) + "x"))))
        .containsExactly("3: there are more than 256 columns");
    assertThat(errors(() -> displays(utf8(CLEAN + (",".repeat(200) + "x\n").repeat(6_000)))))
        .singleElement()
        .asString()
        .contains("more than 1000000 cells");
  }

  private static byte[] with(String field, String cell) {
    Map<String, String> cells =
        new HashMap<>(
            Map.of("name", "a", "model", "riva-r2", "address", "gateway://192.0.2.1:4001"));
    cells.put(field, cell);
    return utf8(String.join("\t", cells.keySet()) + "\n" + String.join("\t", cells.values()));
  }
}
