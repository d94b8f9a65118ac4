package dev.ctouchfleet.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.testing.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.scheduler.Schedulers;

class LibraryExampleTest {
  private static final String DOCUMENTED_ADDRESS = "tcp://192.0.2.10";

  @Test
  void exampleInTheManualSetsTheVolume(@TempDir Path directory) throws Exception {
    Matcher example =
        Pattern.compile("(?s)```java\\R(.*?)```")
            .matcher(Files.readString(Path.of("../docs/library.md")));
    assertThat(example.find()).isTrue();
    assertThat(example.group(1)).containsOnlyOnce(DOCUMENTED_ADDRESS);
    SimulatedDisplay display =
        new SimulatedDisplay(Models.builtIn().get("riva-r2"), 1, Schedulers.parallel());

    try (LineListener listener =
        LineListener.listen(SimulatedLine.ownPort(display), 0).block(Duration.ofSeconds(30))) {
      Path source = directory.resolve("Quieter.java");
      Files.writeString(
          source, example.group(1).replace(DOCUMENTED_ADDRESS, listener.address().toString()));

      assertThat(Programs.output(Programs.java(List.of(), source.toString())).lines())
          .contains("confirmed");
    }
    assertThat(display.value(Setting.VOLUME)).isEqualTo(Value.of(20));
  }
}
