package dev.ctouchfleet.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ModelsPageTest {
  private static final Path PAGE = Path.of("../docs/models.md");
  private static final String REGENERATE =
      "mvn test -pl protocol-core -Dtest=ModelsPageTest -Dregenerate";

  @Test
  void pageMatchesTheCatalogue() throws IOException {
    String page = new ModelsPage().render(REGENERATE);
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(PAGE, page);
    }
    assertThat(PAGE)
        .content(StandardCharsets.UTF_8)
        .as("docs/models.md is stale; run: %s", REGENERATE)
        .isEqualToNormalizingNewlines(page);
  }
}
