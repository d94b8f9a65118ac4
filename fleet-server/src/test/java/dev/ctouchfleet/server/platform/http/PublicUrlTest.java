package dev.ctouchfleet.server.platform.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublicUrlTest {
  @ParameterizedTest
  @CsvSource({
    "https://School.example:443/screens/, https://school.example/screens/#/alerts",
    "HTTP://school.example:8080, http://school.example:8080/#/alerts",
    "http://[::1]/it/Screens, http://[::1]/it/Screens/#/alerts"
  })
  void hasOneSpelling(String typed, String link) {
    assertThat(PublicUrl.parse(typed).link("/#/alerts")).isEqualTo(link);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "school.example",
        "ftp://a",
        "https://u:p@a",
        "https://a/?b",
        "https://a/#/",
        "https://a/b;c",
        "https://a/../b",
        "https://a//b"
      })
  void refusesWhatIsNoPlainAddress(String typed) {
    assertThatThrownBy(() -> PublicUrl.parse(typed))
        .hasMessageStartingWith("must be a URL such as");
  }

  @Test
  void linksCookiesAndTheApiFollowItWhetherOrNotTheProxyPassesItsPathOn(@TempDir Path data) {
    try (TestServer server =
        new TestServer(data, "public-url", "https://school.example/screens/")) {
      server.call("PUT /users/ann", "{'role':'viewer','password':'a-long-password'}").ok();
      assertThat(server.call("POST /sign-in-links", "{'user':'ann'}").ok().path("url").asString())
          .startsWith("https://school.example/screens/#/sign-in?code=");
      assertThat(server.get("/openapi.json").at("/servers/0/url").asString())
          .isEqualTo("https://school.example/screens");

      for (String prefix : List.of("", "/screens")) {
        assertThat(server.send("GET", prefix + "/", new byte[0]).text()).contains("assets/main.js");
        server.send("GET", prefix + "/api/v1/displays", new byte[0]).problem(401);
        assertThat(cookie(server, prefix, "https://school.example"))
            .endsWith("; Path=/screens/; HttpOnly; SameSite=Strict; Secure");
      }
      assertThat(cookie(server, "", server.url().toString()))
          .endsWith("; Path=/; HttpOnly; SameSite=Strict");
    }
  }

  private static String cookie(TestServer server, String prefix, String origin) {
    return server
        .send(
            "POST",
            prefix + "/api/v1/session",
            SampleFiles.utf8("{\"user\":\"ann\",\"password\":\"a-long-password\"}"),
            "X-Requested-With",
            "test",
            "Origin",
            origin)
        .header("Set-Cookie");
  }
}
