package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** What the command line makes of a server that misbehaves. */
class OddServerTest {
  @TempDir Path home;

  private Shell against(Stranger server) {
    Shell shell = new Shell(home);
    shell.environment.putAll(Map.of("CTOUCH_FLEET_URL", server.url(), "CTOUCH_FLEET_TOKEN", "t"));
    return shell;
  }

  @Test
  void textFromTheServerCannotCommandTheTerminal() throws IOException {
    String text = "a\\u001b]0;x\\u0007\\u009b2J\\r\\u202e";
    String body =
        "{'items':[{'id':'%s','status':'on'}],'warnings':['%1$s'],'detail':'%1$s'}"
            .replace('\'', '"')
            .formatted(text);
    try (Stranger lists = Stranger.answering(200, body);
        Stranger refuses = Stranger.answering(422, body)) {
      Shell.Ran json = against(lists).ok("schedule list --json");
      assertThat(
              List.of(
                  against(lists).ok("status").out(),
                  json.out(),
                  json.err(),
                  against(refuses).fails(2, "status")))
          .allSatisfy(
              printed ->
                  assertThat(printed)
                      .containsIgnoringCase("a\\u001b")
                      .doesNotContainPattern("[\\x1b\\x07\\x9b\\x{202e}]|\\r(?!\\n)"));
      assertThat(json.json()).isEqualTo(JsonMapper.shared().readTree(body));
    }
  }

  @Test
  void colourIsForTerminalsOnly() throws IOException {
    try (Stranger server =
        Stranger.answering(200, "{\"items\":[{\"id\":\"a\",\"status\":\"on\"}]}")) {
      Shell shell = against(server);
      assertThat(shell.ok("status").out()).doesNotContain("\033");
      shell.onTerminal = true;
      assertThat(shell.ok("status").out()).contains("\033[32mon\033[0m");
    }
  }

  @Test
  void keyPressIsNotSentAgainWhenItsAnswerIsLost() throws IOException {
    try (Stranger server = new Stranger(call -> {})) {
      assertThat(against(server).fails(3, "press power --to all")).contains("may have done");
      assertThat(server.authorizations).hasSize(1);
    }
  }

  @Test
  void failedLookIsNotTakenForAFreeName() throws IOException {
    try (Stranger server = Stranger.answering(503, "{\"detail\":\"the server is stopping\"}")) {
      assertThat(against(server).fails(3, "policy add quiet --to all --max volume=40"))
          .contains("is stopping");
      assertThat(server.authorizations).as("the look, and no PUT").hasSize(1);
    }
  }

  @Test
  void redirectIsNotFollowed() throws IOException {
    try (Stranger other = Stranger.answering(200, "{}");
        Stranger server =
            new Stranger(
                call -> {
                  call.getResponseHeaders().add("Location", other.url());
                  call.sendResponseHeaders(307, -1);
                })) {
      assertThat(against(server).fails(3, "status")).contains("307");
      assertThat(other.authorizations).isEmpty();
    }
  }

  @Test
  void webPageIsNotTakenForAnEmptyFleet() throws IOException {
    try (Stranger server = Stranger.answering(200, "<html>Sign in to the guest network</html>")) {
      assertThat(against(server).fails(3, "status"))
          .contains("did not answer like a ctouch-fleet server");
      assertThat(against(server).fails(3, "watch"))
          .contains("did not answer like a ctouch-fleet server");
      assertThat(against(server).fails(3, "backup " + home.resolve("b")))
          .contains("did not answer like");
    }
  }

  @Test
  void backupThatIsCutShortIsNotKept() throws IOException {
    try (Stranger server =
        new Stranger(
            call -> {
              call.getResponseHeaders().add("Content-Disposition", "attachment");
              call.sendResponseHeaders(200, 100);
              call.getResponseBody().write(new byte[10]);
              call.getResponseBody().flush();
            })) {
      assertThat(against(server).fails(3, "backup " + home.resolve("b")))
          .contains("lost the server");
      assertThat(home).isEmptyDirectory();
    }
  }
}
