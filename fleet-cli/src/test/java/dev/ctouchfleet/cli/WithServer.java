package dev.ctouchfleet.cli;

import dev.ctouchfleet.server.TestServer;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A fresh server, and a shell that is its admin. */
abstract class WithServer {
  @TempDir Path folder;
  TestServer server;
  Shell shell;

  @BeforeEach
  void startServer() {
    server = new TestServer(folder.resolve("data"));
    shell = new Shell(folder.resolve("home")).against(server);
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  JsonNode json(String singleQuoted) {
    return JsonMapper.shared().readTree(singleQuoted.replace('\'', '"'));
  }
}
