package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class UpkeepCommandsTest extends WithServer {
  @Test
  void displaysAreEditedRegroupedAndRemoved() {
    server.add("a", "riva-r2", "east/1");
    server.add("b", "laser", "east/1");
    shell.ok("display add --name \"Room 3\" --model laser --address gateway://127.0.0.1:9");
    String tag = server.call("GET /displays/a", "").header("ETag").replace("\"", "");

    shell.ok("display edit a --name Aula --clear mac --if-match " + tag);
    assertThat(shell.fails(2, "display edit a --watts 9 --if-match " + tag))
        .contains("changed since");
    assertThat(shell.ok("display show a").out()).contains("Aula", "east/1").doesNotContain("mac:");
    assertThat(shell.fails(2, "display edit a")).contains("nothing to change");
    assertThat(shell.ok("display edit b room-3 --add-group spare").rows())
        .containsExactly(
            "b  groups: east/1 -> east/1, spare",
            "room-3  groups: (none) -> spare",
            "Changed 2 displays");
    assertThat(shell.ok("display rename-group east/1 north").rows())
        .containsExactly("Renamed group east/1 to north", "displays:  a, b");

    assertThat(shell.fails(2, "display remove group:spare"))
        .contains("2 displays (b, room-3)", "--yes");
    assertThat(shell.ok("display remove group:spare --yes").out()).startsWith("Removed 2 displays");
    assertThat(server.get("/displays").path("items")).hasSize(1);
  }

  @Test
  void statusNamesAProjectorsFaultAndChangesOwnUpToItsNewPassword() {
    server.add("a", "pjlink").projector().faults("000010");
    server.call("PATCH /displays/a", "{'password':'one'}").ok();
    server.call("PATCH /displays/a", "{'password':'two'}").ok();

    assertThat(shell.ok("changes --limit 1").out()).contains("such as a password");
    Shell.eventually(() -> assertThat(shell.ok("status").out()).contains("filter warning"));
  }

  @Test
  void timelineAndRetriesTellWhatHappenedSince() {
    server.add("a", "laser");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> server.get("/displays/a/timeline").has("statusSince"));
    server.line("a").unplug();
    server.run("a", "{'get':'volume'}");
    server.call("POST /jobs/1/retry?wait=true", "").ok();

    assertThat(shell.ok("job show 1").out()).contains("Retried as job 2");
    assertThat(shell.ok("job show 2").out()).contains("A retry of job 1");
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(shell.ok("display timeline a").out())
                    .containsPattern("(?s) on .* unreachable "));
    JsonNode timeline = server.get("/displays/a/timeline");
    assertThat(timeline.path("statusSince"))
        .isEqualTo(
            timeline
                .path("items")
                .valueStream()
                .reduce((one, next) -> next)
                .orElseThrow()
                .path("from"));
  }
}
