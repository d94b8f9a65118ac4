package dev.ctouchfleet.server.feature.sso;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.jose.crypto.MACSigner;
import com.sun.net.httpserver.HttpExchange;
import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.SampleFiles;
import dev.ctouchfleet.server.TestPostgres;
import dev.ctouchfleet.server.TestServer;
import dev.ctouchfleet.server.TestWebsite;
import dev.ctouchfleet.server.feature.access.ProviderPerson;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.settings.ServerSettings;
import dev.ctouchfleet.testing.LongProof;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Single sign-on over HTTP, with a provider that can be made to lie. */
class SsoTest {
  private static final String PUBLIC = "https://school.example/screens";
  private static final String ANN =
      "{'sub':'ann-1','email':'Ann@School.example','email_verified':true}";

  @TempDir static Path folder;
  private static volatile Duration ahead = Duration.ZERO;
  private static ForgingProvider provider;
  private static TestServer server;

  /** A browser on its way back from the provider. */
  private record Trip(String cookie, String query) {}

  @BeforeAll
  static void start() throws IOException {
    provider = new ForgingProvider();
    server = server(folder.resolve("data"), provider.issuer + "/");
  }

  @AfterAll
  static void stop() {
    server.close();
    provider.close();
  }

  @BeforeEach
  void listAnn() {
    server
        .call(
            "PUT /users/ann",
            "{'role':'operator','groups':['science'],'email':'ann@school.example'}")
        .ok();
  }

  @AfterEach
  void clear() {
    provider.reset();
    for (String kind : List.of("users", "role-mappings")) {
      server
          .get("/" + kind)
          .path("items")
          .forEach(
              one -> server.call("DELETE /%s/%s".formatted(kind, one.path("id").asString()), ""));
    }
  }

  @Test
  void aListedAddressOpensItsUserOnceAndThenOnlyTheSubjectCounts() {
    TestServer.Answer back = finish(server, begin(server, ANN));
    assertThat(back.header("Location")).isEqualTo(PUBLIC + "/#/");
    assertThat(back.response().headers().allValues("Set-Cookie"))
        .map(cookie -> cookie.replaceFirst("=\\w*;", "=…;"))
        .containsExactly(
            "ctouch-fleet-session=…; Max-Age=36000; Path=/screens/; HttpOnly; SameSite=Strict; Secure",
            "ctouch-fleet-sign-in=…; Max-Age=0; Path=/screens/; HttpOnly; SameSite=Lax; Secure");
    assertThat(outcome(back)).isEqualTo("ann operator [\"science\"]");
    assertThat(server.get("/users/ann").at("/identity/issuer").asString())
        .isEqualTo(provider.issuer);

    server.call("PUT /users/ann", "{'role':'viewer'}").ok();
    assertThat(signIn("{'sub':'ann-1','email':'married@school.example'}"))
        .isEqualTo("ann viewer []");
    assertThat(signIn(ANN.replace("ann-1", "a-new-ann"))).isEqualTo("no-role");

    server.call("PUT /users/ann", "{'role':'viewer','email':''}").ok();
    assertThat(who(server, cookie(back))).isEqualTo("nobody");
    assertThat(signIn(ANN)).isEqualTo("no-role");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "no-role | 'email':'pupil@school.example','email_verified':true",
        "no-role | 'email':'ann@school.example'",
        "no-role | 'email':'ann@school.example','email_verified':false",
        "no-role | 'email':'x@school.example','email_verified':true,'preferred_username':'ann@school.example'",
        "no-role | 'email':'ann@school.example','tid':'another'",
        "no-role | 'email':'ann@school.example','tid':'tenant','idp':'https://sts.example/another/'",
        "no-role | 'email':'ann@school.example','tid':'tenant','acct':1",
        "no-role | 'email':'ann@school.example','tid':'tenant','xms_edov':false",
        "no-role | 'email':'ann@school.example','tid':'tenant','email_verified':false",
        "ann     | 'email':'ann@school.example','tid':'tenant'",
        "ann     | 'email':'ann@school.example','tid':'tenant','idp':'https://sts.windows.net/tenant/'",
        "ann     | 'preferred_username':'ann@school.example','tid':'tenant'"
      })
  void anAddressCountsOnlyIfVerifiedOrAMembersOfTheTenant(String outcome, String claims) {
    assertThat(signIn("{'sub':'s'," + claims + "}")).startsWith(outcome);
  }

  @Test
  void lookAlikeAddressesAndPrivateGoogleAccountsAreNotTrusted() {
    assertThat(ProviderPerson.address("\u212Aim@school.example")).isEmpty();
    ObjectNode claims = Json.parse(ANN.replace('\'', '"')).asObject();
    assertThat(new ProviderClaims("https://accounts.google.com", claims).person().addresses())
        .isEmpty();
    assertThat(
            new ProviderClaims("https://accounts.google.com", claims.put("hd", "school.example"))
                .person()
                .addresses())
        .containsExactly("ann@school.example");
  }

  @Test
  void mappingsGiveTheWidestOfTheirRightsForAsLongAsTheyStand() {
    server.call("PUT /role-mappings/staff", "{'providerGroup':'staff','role':'viewer'}").ok();
    server
        .call("PUT /role-mappings/art", "{'appRole':'Art','role':'operator','groups':['art']}")
        .ok();
    server
        .call(
            "PUT /role-mappings/hall",
            "{'providerGroup':'hall','role':'operator','groups':['hall']}")
        .ok();
    server.call("PUT /role-mappings/it", "{'appRole':'IT','role':'admin'}").ok();
    assertThat(signIn("{'sub':'p','tid':'tenant','groups':['IT','pupils']}")).isEqualTo("no-role");
    assertThat(signIn("{'sub':'i','tid':'tenant','roles':'IT'}")).isEqualTo("sso:i admin []");
    assertThat(signIn(ANN.replace("}", ",'roles':['IT']}")))
        .isEqualTo("ann operator [\"science\"]");

    String bob =
        cookie(
            finish(
                server,
                begin(
                    server,
                    "{'sub':'b','email':'bob@school.example','email_verified':true,'roles':['Art'],'groups':['staff','hall']}")));
    server.close();
    server.start();
    assertThat(who(server, bob)).isEqualTo("bob@school.example operator [\"art\",\"hall\"]");
    server.add("lab", "laser", "science");
    assertThat(as(bob, "POST /jobs", "{'target':['lab'],'steps':[{'get':'power'}]}").problem(403))
        .contains("art, hall");
    server.call("DELETE /role-mappings/art", "");
    server.call("DELETE /role-mappings/hall", "");
    assertThat(who(server, bob)).isEqualTo("bob@school.example viewer []");
    server.call("DELETE /role-mappings/staff", "");
    assertThat(who(server, bob)).isEqualTo("nobody");
  }

  @Test
  void evenAViewersSessionEndsAfterAWorkingDayAndCannotSetAPassword() {
    server.call("PUT /users/ann", "{'role':'viewer'}").ok();
    String ann = cookie(finish(server, begin(server, ANN)));
    assertThat(
            as(ann, "PUT /session/password", "{'password':'to stay after leaving'}").problem(403))
        .contains("school account");
    ahead = ahead.plusHours(9);
    assertThat(as(ann, "GET /session", "").ok().path("singleSignOn").asBoolean()).isTrue();
    ahead = ahead.plusHours(1);
    assertThat(who(server, ann)).isEqualTo("nobody");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'iss':'https://elsewhere.example'",
        "'aud':'another-app'",
        "'aud':['fleet','another-app'],'azp':'another-app'",
        "'nonce':'another'",
        "'nonce':null",
        "'exp':1000000000",
        "'iat':9000000000"
      })
  void aTokenWithAWrongClaimIsRefused(String claim) {
    assertThat(signIn(ANN.replace("}", "," + claim + "}"))).isEqualTo("invalid");
    assertThat(server.get("/users/ann").has("identity")).isFalse();
  }

  @Test
  void aWrongSignatureOrNoneIsRefused() {
    provider.signer = claims -> ForgingProvider.signed(claims, ForgingProvider.SECOND_KEY, "first");
    assertThat(signIn(ANN)).isEqualTo("invalid");
    provider.signer = claims -> new PlainObject(new Payload(claims)).serialize();
    assertThat(signIn(ANN)).isEqualTo("invalid");
    provider.signer = SsoTest::signedWithTheClientSecret;
    assertThat(signIn(ANN)).isEqualTo("invalid");
    provider.signer = claims -> "not a token";
    assertThat(signIn(ANN)).isEqualTo("invalid");
  }

  @Test
  void aRotatedKeyWorksAtOnceAndTheOldOneNoLonger() {
    assertThat(signIn(ANN)).startsWith("ann");
    provider.use(ForgingProvider.SECOND_KEY);
    assertThat(signIn(ANN)).startsWith("ann");
    provider.signer = claims -> ForgingProvider.signed(claims, ForgingProvider.FIRST_KEY, "first");
    assertThat(signIn(ANN)).isEqualTo("invalid");
  }

  @Test
  void aWayBackWorksOnlyOnceSoonAndInTheBrowserThatSetOut() {
    Trip own = begin(server, ANN);
    Trip other = begin(server, ANN);
    assertThat(outcome(finish(server, new Trip(other.cookie(), own.query())))).isEqualTo("expired");
    assertThat(outcome(finish(server, new Trip("none=1", own.query())))).isEqualTo("expired");
    assertThat(
            outcome(
                finish(
                    server, new Trip(own.cookie(), own.query().replaceFirst("&state=\\w+", "")))))
        .isEqualTo("expired");
    assertThat(
            outcome(
                finish(
                    server,
                    new Trip(own.cookie(), own.query() + "&iss=https://elsewhere.example"))))
        .isEqualTo("invalid");
    String stolenCode =
        own.query().replaceFirst("&.*", "") + other.query().replaceFirst("[^&]*", "");
    assertThat(outcome(finish(server, new Trip(other.cookie(), stolenCode)))).isEqualTo("invalid");

    assertThat(outcome(finish(server, own))).startsWith("ann");
    assertThat(outcome(finish(server, own))).isEqualTo("expired");
    ahead = ahead.plusMinutes(15);
    assertThat(outcome(finish(server, other))).isEqualTo("expired");
  }

  @ParameterizedTest
  @CsvSource({
    "/displays/hall?tab=trace, /displays/hall?tab=trace",
    "https://elsewhere.example, /",
    "/a;Path=/, /",
    "'/a\r\nb', /"
  })
  void theWayBackEndsOnThePageThatWasAskedFor(String asked, String page) {
    TestServer.Answer away =
        server.send(
            "GET",
            "/sso/start?page=" + URLEncoder.encode(asked, StandardCharsets.UTF_8),
            new byte[0]);
    Trip trip = new Trip(cookie(away), provider.authorize(away.header("Location"), ANN));
    assertThat(finish(server, trip).header("Location")).isEqualTo(PUBLIC + "/#" + page);
  }

  @Test
  void aRefusalAtTheProviderAndUserInfoOfSomeoneElseLetNobodyIn() {
    Trip trip = begin(server, ANN);
    assertThat(
            outcome(
                finish(
                    server,
                    new Trip(
                        trip.cookie(),
                        trip.query().replaceFirst("code=[^&]*", "error=access_denied")))))
        .isEqualTo("declined");
    assertThat(signIn("{'sub':'s'}")).isEqualTo("invalid");
  }

  @Test
  void passwordsTokensAndSessionsWorkWhileTheProviderIsDown() {
    String ann = cookie(finish(server, begin(server, ANN)));
    provider.site.serve("/token", TestWebsite.page(503, ""));
    assertThat(signIn(ANN)).isEqualTo("unreachable");
    provider.site.serve("/tenant/v2.0/.well-known/openid-configuration", HttpExchange::close);
    server.close();
    server.start();
    assertThat(outcome(server.send("GET", "/sso/start", new byte[0]))).isEqualTo("unreachable");

    server.call("PUT /users/admin", "{'role':'admin','password':'a local password'}").ok();
    server.call("POST /session", "{'user':'admin','password':'a local password'}").ok();
    assertThat(who(server, ann)).startsWith("ann");
    provider.reset();
    await()
        .until(
            () ->
                server
                    .send("GET", "/sso/start", new byte[0])
                    .header("Location")
                    .startsWith(provider.issuer));
  }

  @Test
  void aRestoredServerKnowsItsPeopleAndMappingsButNoSession(@TempDir Path other)
      throws IOException {
    server.call("PUT /role-mappings/it", "{'appRole':'IT','role':'admin'}").ok();
    String ann = cookie(finish(server, begin(server, ANN)));
    Path data = other.resolve("data");
    FleetServer.restore(
        new ServerSettings(Map.of("data", data.toString()), Optional.empty()),
        Files.write(other.resolve("backup"), server.call("GET /backup", "").response().body()));

    try (TestServer restored = server(data, provider.issuer)) {
      assertThat(who(restored, ann)).isEqualTo("nobody");
      assertThat(
              who(
                  restored,
                  cookie(finish(restored, begin(restored, "{'sub':'ann-1','tid':'tenant'}")))))
          .startsWith("ann operator");
      assertThat(
              who(
                  restored,
                  cookie(
                      finish(
                          restored, begin(restored, "{'sub':'i','tid':'tenant','roles':['IT']}")))))
          .isEqualTo("sso:i admin []");
    }
  }

  @Test
  void wrongSettingsAndDocumentsAreNamed(@TempDir Path data) {
    assertThatThrownBy(() -> new TestServer(data, "oidc-issuer", provider.issuer))
        .hasMessageContaining("needs all of");
    assertThatThrownBy(() -> server(data, "http://login.invalid"))
        .hasMessageStartingWith("oidc-issuer: must be an https:// URL");
    assertThatThrownBy(() -> server(data, "https://login.invalid/common/v2.0"))
        .hasMessageContaining("your own directory's id");
    assertThat(
            server
                .call("PUT /users/bob", "{'role':'admin','email':'ANN@school.example'}")
                .problem(422))
        .contains("user \"ann\" already");
    assertThat(
            server
                .call("PUT /users/bob", "{'role':'admin','email':'@school.example'}")
                .problem(422))
        .contains("not an e-mail address");
    assertThat(server.call("PUT /role-mappings/all", "{'role':'viewer'}").problem(422))
        .contains("exactly one of appRole, providerGroup");
  }

  @Test
  @LongProof
  void oneNodeFinishesWhatAnotherBegan(@TempDir Path data) {
    String database = TestPostgres.newDatabase();
    try (TestServer north =
            server(data.resolve("north"), provider.issuer, "database", database, "site", "north");
        TestServer south =
            server(data.resolve("south"), provider.issuer, "database", database, "site", "south")) {
      south.call("PUT /users/ann", "{'role':'viewer','email':'ann@school.example'}").ok();
      Trip trip = begin(north, ANN);
      String ann = cookie(finish(south, trip));
      await().untilAsserted(() -> assertThat(who(north, ann)).isEqualTo("ann viewer []"));
      assertThat(finish(north, trip).header("Location")).endsWith("refused=expired");
    }
  }

  private static TestServer server(Path data, String issuer, String... more) {
    Stream<String> settings =
        Stream.of(
            "public-url",
            PUBLIC,
            "oidc-issuer",
            issuer,
            "oidc-client-id",
            "fleet",
            "oidc-client-secret",
            ForgingProvider.SECRET);
    return new TestServer(
        data,
        () -> Instant.now().plus(ahead),
        Stream.concat(settings, Stream.of(more)).toArray(String[]::new));
  }

  private static Trip begin(TestServer node, String claims) {
    TestServer.Answer away = node.send("GET", "/sso/start", new byte[0]);
    return new Trip(cookie(away), provider.authorize(away.header("Location"), claims));
  }

  private static TestServer.Answer finish(TestServer node, Trip trip) {
    return node.send("GET", "/sso/callback?" + trip.query(), new byte[0], "Cookie", trip.cookie());
  }

  private static String signIn(String claims) {
    return outcome(finish(server, begin(server, claims)));
  }

  /** Who is signed in, or the reason why nobody is. */
  private static String outcome(TestServer.Answer back) {
    assertThat(back.status()).as(back.text()).isEqualTo(303);
    if (!back.header("Location").contains("refused=")) {
      return who(server, cookie(back));
    }
    assertThat(back.response().headers().allValues("Set-Cookie"))
        .noneMatch(cookie -> cookie.startsWith("ctouch-fleet-session"));
    return back.header("Location").replace(PUBLIC + "/#/sign-in?refused=", "");
  }

  private static String who(TestServer node, String cookie) {
    TestServer.Answer answer = node.send("GET", "/api/v1/session", new byte[0], "Cookie", cookie);
    JsonNode me = answer.json();
    return answer.status() == 401
        ? "nobody"
        : "%s %s %s"
            .formatted(me.path("name").asString(), me.path("role").asString(), me.path("groups"));
  }

  private static TestServer.Answer as(String cookie, String route, String body) {
    String[] parts = route.split(" ", 2);
    return server.send(
        parts[0],
        "/api/v1" + parts[1],
        SampleFiles.utf8(body.replace('\'', '"')),
        "Cookie",
        cookie,
        "X-Requested-With",
        "test");
  }

  private static String cookie(TestServer.Answer answer) {
    return answer.header("Set-Cookie").replaceFirst(";.*", "");
  }

  private static String signedWithTheClientSecret(String claims) {
    try {
      JWSObject token = new JWSObject(new JWSHeader(JWSAlgorithm.HS256), new Payload(claims));
      token.sign(new MACSigner(ForgingProvider.SECRET));
      return token.serialize();
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }
}
