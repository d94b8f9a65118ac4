package dev.ctouchfleet.server.platform.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerSettingsTest {
  @TempDir Path folder;

  @Test
  void flagsWinOverVariablesAndThoseOverTheFile() throws IOException {
    Path file =
        write(
            "poll-interval: 1s\nretention: 10d\nunseen-after: 1h\nsite:\ntrusted-proxies: [127.0.0.1, '::1']\n");

    ServerSettings settings =
        ServerSettings.of(
            Map.of("poll-interval", "3s"),
            Map.of(
                "CTOUCH_FLEET_CONFIG",
                file.toString(),
                "CTOUCH_FLEET_POLL_INTERVAL",
                "2s",
                "CTOUCH_FLEET_RETENTION",
                "20d",
                "CTOUCH_FLEET_UNSEEN_AFTER",
                "",
                "CTOUCH_FLEET_ADMIN_TOKEN",
                " "));

    assertThat(settings.get(ServerSettings.POLL_INTERVAL)).hasSeconds(3);
    assertThat(settings.get(ServerSettings.RETENTION)).hasDays(20);
    assertThat(settings.get(ServerSettings.UNSEEN_AFTER)).hasHours(1);
    assertThat(settings.get(ServerSettings.SITE)).isEqualTo("default");
    assertThat(settings.get(ServerSettings.TRUSTED_PROXIES)).isEqualTo("127.0.0.1,::1");
    assertThat(settings.adminToken()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pol-interval: 5s                           | line 3: there is no setting "pol-interval"
          retention: soon                            | line 3: retention:
          site: south                                | line 3: "site" is on line 2 too
          listen: {port: 80}                         | line 3: listen: must be a single value
          trusted-proxies: proxy                     | line 3: trusted-proxies:
          database: r2dbc:postgresql://u:hunter2@h: x | line 3: this is not valid YAML
          database:r2dbc://u:hunter2@h: x            | line 3: there is no such setting
          tls-cert: a.pem                            | set both or neither
          """)
  void mistakeNamesItsLineAndNeverAPassword(String line, String message) throws IOException {
    Path file = write("# ours\nsite: north\n" + line + "\n");

    assertThatThrownBy(() -> ServerSettings.of(Map.of("config", file.toString()), Map.of()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void theFileIsReadHoweverAnEditorSavedIt(Charset charset) throws IOException {
    Path file =
        Files.writeString(folder.resolve("saved.yaml"), "# École\r\nsite:\u00a0north\r\n", charset);
    Map<String, String> flags = Map.of("config", file.toString());
    assertThat(ServerSettings.of(flags, Map.of()).get(ServerSettings.SITE)).isEqualTo("north");
    Files.writeString(file, "\r\n", charset);
    assertThat(ServerSettings.of(flags, Map.of()).get(ServerSettings.SITE)).isEqualTo("default");
  }

  @Test
  void everyExampleInThePackagesFileIsAccepted() throws IOException {
    Path file =
        write(
            Files.readString(Path.of("../deploy/deb/config.yaml"))
                .replaceAll("(?m)^#(?=[a-z])", ""));

    assertThat(
            ServerSettings.of(Map.of("config", file.toString()), Map.of())
                .get(ServerSettings.LISTEN)
                .port())
        .isEqualTo(8443);
  }

  @Test
  void manualHasTheTableOfSettings() throws IOException {
    String table =
        ServerSettings.OPTIONS.stream()
            .map(
                option ->
                    "| `%s` | %s | %s |\n"
                        .formatted(
                            option.name(),
                            option.usual().isEmpty() ? "" : "`" + option.usual() + "`",
                            option.help()))
            .collect(
                Collectors.joining("", "| Setting | Default | Meaning |\n|---|---|---|\n", "\n"));

    assertThat(Files.readString(Path.of("../docs/operating.md"))).contains(table);
  }

  private Path write(String yaml) throws IOException {
    return Files.writeString(folder.resolve("config.yaml"), yaml);
  }
}
