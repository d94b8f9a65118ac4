package dev.ctouchfleet.server.platform.outbound;

import static dev.ctouchfleet.server.TestWebsite.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.TestCertificate;
import dev.ctouchfleet.server.TestWebsite;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateExpiredException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class OutboundClientTest {
  private TestWebsite site;

  @BeforeEach
  void open() throws IOException {
    site = new TestWebsite();
  }

  @AfterEach
  void close() {
    site.close();
  }

  @Test
  void aRefusalHasItsStatusItsHeadersAndItsBody() {
    WebAddress address =
        WebAddress.parse(site.serve("/hook", page(429, "slow down, please", "Retry-After", "7")));
    WebAnswer answer =
        client("user-agent", "School/1")
            .send(WebRequest.post(address, "text/plain", new byte[3]))
            .block();
    assertThat(answer.status()).isEqualTo(429);
    assertThat(answer.header("retry-after")).contains("7");
    assertThat(answer.body()).asString().isEqualTo("slow down, please");
    assertThat(site.requests.get(0).getRequestHeaders().getFirst("User-Agent"))
        .isEqualTo("School/1");
  }

  @Test
  void aDownloadFollowsRedirectsButNotForEver() {
    site.serve("/new", page(200, "days"));
    assertThat(download(client(), site.serve("/old", page(301, "", "Location", "new"))))
        .isEqualTo("days");
    assertThat(download(client(), site.serve("/secret", page(302, "", "Location", "/secret"))))
        .isEqualTo("127.0.0.1 redirects more than 5 times");
    assertThat(site.requests).hasSize(2 + 6);
  }

  @Test
  void aDownloadIsWholeOrAFailure() {
    assertThat(download(client(), site.serve("/a", page(200, "x".repeat(1 << 20)))))
        .hasSize(1 << 20);
    assertThat(download(client(), site.serve("/b", page(200, "x".repeat(3 << 20)))))
        .isEqualTo("127.0.0.1 sent more than 1 MiB");
    assertThat(download(client(), site.serve("/c", page(403, "no"))))
        .isEqualTo("127.0.0.1 answered with status 403");
    HttpHandler cutShort =
        exchange -> {
          exchange.sendResponseHeaders(200, 100);
          throw new IOException("hang up");
        };
    assertThat(download(client(), site.serve("/d", cutShort))).contains("broke off");
  }

  @Test
  void aCompressedDownloadIsUnpackedWithinTheSameBound() {
    Function<String, HttpHandler> packed =
        text ->
            exchange -> {
              exchange.getResponseHeaders().add("Content-Encoding", "gzip");
              exchange.sendResponseHeaders(200, 0);
              try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                out.write(SampleFiles.utf8(text));
              }
            };
    assertThat(download(client(), site.serve("/a", packed.apply("days")))).isEqualTo("days");
    assertThat(download(client(), site.serve("/b", packed.apply("x".repeat(2 << 20)))))
        .endsWith("more than 1 MiB");
  }

  @Test
  void theDeadlineCoversTheBodyUnlessNoneIsWanted() {
    HttpHandler stalling =
        exchange -> {
          exchange.sendResponseHeaders(200, 100);
          exchange.getResponseBody().flush();
        };
    WebRequest request = WebRequest.get(WebAddress.parse(site.serve("/slow", stalling)));
    assertThat(client().send(request).block().status()).isEqualTo(200);
    assertThatThrownBy(
            () -> client().send(request.keeping(10).within(Duration.ofMillis(200))).block())
        .hasRootCauseMessage("127.0.0.1 did not finish its answer within 1 s");
  }

  @Test
  void aProxyGetsTheRequestAndItsOwnPassword() {
    site.serve("/feed", page(200, "days"));
    String proxy = site.serve("", page(404, "")).replace("//", "//pupil:p%40ss@");
    assertThat(download(client("http-proxy", proxy), "http://feed.invalid/feed")).isEqualTo("days");
    assertThat(site.requests.get(0).getRequestURI()).hasToString("http://feed.invalid/feed");
    assertThat(site.requests.get(0).getRequestHeaders().getFirst("Proxy-Authorization"))
        .isEqualTo("Basic cHVwaWw6cEBzcw==");
    assertThat(
            download(client("http-proxy", proxy.replace("http", "socks5")), "http://feed.invalid/"))
        .contains("must be http://")
        .doesNotContain("pupil");
  }

  @Test
  void tlsFailuresAreExplainedAndAnExtraAuthorityIsTrusted(@TempDir Path folder) throws Exception {
    TestCertificate certificate = TestCertificate.in(folder);
    HttpsServer https = HttpsServer.create();
    https.setHttpsConfigurator(new HttpsConfigurator(certificate.context()));

    try (TestWebsite secure = new TestWebsite(https)) {
      String url = secure.serve("/secret", page(200, "days")).replace("https", "webcal");
      OutboundClient trusting = client("extra-ca", certificate.pem().toString());
      assertThat(download(client(), url))
          .contains("not trusted", "extra-ca")
          .doesNotContain("secret");
      assertThat(download(trusting, url)).isEqualTo("days");
      assertThat(download(trusting, url.replace("127.0.0.1", "localhost")))
          .isEqualTo("cannot reach localhost: its certificate is for another name");
    }
    assertThatThrownBy(() -> client("extra-ca", folder.resolve("keys.p12").toString()))
        .hasMessageContaining("holds no PEM certificate");
    assertThat(
            OutboundFailures.cause(
                new SSLException(
                    new CertPathValidatorException(new CertificateExpiredException()))))
        .contains("expired");
  }

  private static OutboundClient client(String... setting) {
    return new OutboundClient(
        new ServerSettings(
            setting.length == 0 ? Map.of() : Map.of(setting[0], setting[1]), Optional.empty()),
        Schedulers.boundedElastic());
  }

  /** The text, or why there is none. */
  private static String download(OutboundClient client, String url) {
    return client
        .download(WebAddress.parse(url), 1)
        .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
        .onErrorResume(IOException.class, failure -> Mono.just(failure.getMessage()))
        .block();
  }
}
