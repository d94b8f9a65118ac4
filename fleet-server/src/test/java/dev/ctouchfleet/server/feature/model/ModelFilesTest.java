package dev.ctouchfleet.server.feature.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.Control;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.AsciiDialect;
import dev.ctouchfleet.server.SampleFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ModelFilesTest {
  @TempDir Path folder;

  static Stream<Named<byte[]>> forms() {
    String example = SampleFiles.example("models/room-panel.yaml");
    return Stream.concat(
        SampleFiles.savedForms(example),
        Stream.of(
            SampleFiles.form(
                "as a manual prints it",
                example.replace("0x0f", "0F").replace("usb-c2", "USB-C2").replace("true", "Yes"))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void theExampleExtendsItsBase(byte[] file) throws IOException {
    Files.write(folder.resolve("panel.YML"), file);
    Files.writeString(folder.resolve("._panel.yaml"), "\0");
    Files.writeString(folder.resolve("notes.txt"), "not a model");

    Model model = ModelFiles.load(folder).get("room-panel");
    assertThat(
            List.of(model.title(), model.baud(), model.ownPort(), model.timeout(), model.minGap()))
        .isEqualTo(
            List.of("Room Panel", 115200, true, Duration.ofMillis(800), Duration.ofMillis(50)));
    Control inputs = model.controls().get(Setting.INPUT);
    assertThat(inputs.code(Value.of("usb-c2"))).hasValue(0x0f);
    assertThat(inputs.code(Value.of("vga"))).hasValue(0x24);
    assertThat(inputs.code(Value.of("hdmi1"))).hasValue(0x05);
    assertThat(model.controls().get(Setting.PICTURE_MODE).code(Value.of("whiteboard")))
        .hasValue(0x06);
    assertThat(model.keys().code(Value.of("annotation"))).hasValue(0x55);
    assertThat(model.controls()).doesNotContainKey(Setting.FREEZE);
  }

  @Test
  void inputsAreNamedInEachDialectsOwnNotation() throws IOException {
    Files.writeString(folder.resolve("a.yaml"), "{id: a, extends: pjlink, inputs: {hdmi1: 32}}");
    Files.writeString(folder.resolve("b.yaml"), "{id: b, extends: cactus, inputs: {tv: 051}}");

    Models models = ModelFiles.load(folder);

    assertThat(models.get("a").controls().get(Setting.INPUT).value(0x32)).hasToString("hdmi1");
    assertThat(models.get("a").controls().get(Setting.POWER).value(2)).isEqualTo(Value.OFF);
    assertThat(models.get("b").controls().get(Setting.INPUT).value(51)).hasToString("tv");
  }

  @Test
  void asciiOptionsReachTheDialect() throws IOException {
    Files.writeString(
        folder.resolve("a.yaml"),
        "{id: lcd, extends: lcd-interactive, ascii: {carriageReturn: on, hexSetId: yes, decimalLevels: true}}");
    Model model = ModelFiles.load(folder).get("lcd");
    assertThat(model.dialect()).isEqualTo(new AsciiDialect(true, false, true, false));
    assertThat(model.controls().get(Setting.VOLUME).code(Value.of(20))).hasValue(0x20);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          buad: 9600                        | 3: buad: unknown field
          baud: 9601                        | 3: baud: unknown baud rate
          timeout: 100ms                    | 3: timeout: the time-out must be 500ms to 10s
          ownPort: maybe                    | 3: ownPort: must be true or false
          inputs:\\n  vga: 14               | 4: inputs.vga: 14 could be hex or decimal; write 0x14 or 0x0e
          inputs:\\n  a: 0x20\\n  b: 0x20   | 5: inputs.b: has the same code as a
          keys:\\n  a.b: 0x100              | 4: keys.a.b: "0x100" is not a code
          keys: [a]                         | 3: keys: must hold lines
          values:\\n  volume: {loud: 0x64}  | 4: values.volume.loud: mine takes no new names for volume
          ascii: {readable: true}           | 3: ascii: ASCII options need a model of the ASCII dialect
          """)
  void anErrorNamesFileAndLine(String fields, String error) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.yaml"), "id: mine\nextends: riva-r2\n" + fields.translateEscapes());
    assertThatThrownBy(() -> ModelFiles.load(folder))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith(file + ":" + error);
  }

  @Test
  void everyWrongFileIsReported() throws IOException {
    Files.writeString(folder.resolve("a.yaml"), "extends: laser\nid: neo");
    Files.writeString(folder.resolve("b.yaml"), "id: b\nextends: lazer");
    assertThatThrownBy(() -> ModelFiles.load(folder))
        .hasMessageContainingAll(
            "a.yaml:2: id: there is a model named neo already", "b.yaml:2: extends: unknown model");
  }
}
