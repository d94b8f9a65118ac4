package dev.ctouchfleet.server.feature.access;

import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.http.Caller;
import dev.ctouchfleet.server.platform.http.DocumentRoutes;
import dev.ctouchfleet.server.platform.http.Grant;
import dev.ctouchfleet.server.platform.http.HttpCall;
import dev.ctouchfleet.server.platform.http.PublicUrl;
import dev.ctouchfleet.server.platform.http.Response;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.http.Routes;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** Signing in and out, and the admin's care of users and tokens. */
final class AccountRoutes {
  private final Accounts accounts;
  private final ConfigStore config;
  private final Optional<PublicUrl> publicUrl;

  AccountRoutes(Accounts accounts, ConfigStore config, Optional<PublicUrl> publicUrl) {
    this.publicUrl = publicUrl;
    this.accounts = accounts;
    this.config = config;
  }

  void register(Routes routes) {
    routes.apiForAnyone("POST /session").to(this::signIn);
    routes
        .api("GET /session", Role.VIEWER)
        .to(call -> Mono.just(Response.json(describeSession(call))));
    routes
        .api("DELETE /session", Role.VIEWER)
        .to(
            call ->
                Mono.justOrEmpty(call.cookie())
                    .flatMap(accounts::signOut)
                    .thenReturn(Response.empty().withCookie(call, "", Duration.ZERO)));
    routes.api("PUT /session/password", Role.VIEWER).to(this::changePassword);
    routes
        .api("POST /sign-in-links", Role.ADMIN)
        .to(
            call ->
                accounts
                    .linkCode(call.input().fields("user").get("user").text(), call.caller().name())
                    .map(code -> Response.json(201, link(signInPath(code)))));

    DocumentRoutes<User> users = new DocumentRoutes<>(config, User.class);
    users.addReads(routes);
    users.declarePut(routes, Role.ADMIN).to(call -> putUser(call, users));
    users
        .declareDelete(routes, Role.ADMIN)
        .to(call -> users.delete(call, AccountRoutes::endSessions));

    DocumentRoutes<Token> tokens = new DocumentRoutes<>(config, Token.class);
    tokens.addReads(routes);
    tokens.declareDelete(routes, Role.ADMIN).to(tokens::delete);
    tokens.declarePut(routes, Role.ADMIN).to(call -> putToken(call, tokens));
  }

  /** The code is in the fragment, which browsers send to no server and no log. */
  static String signInPath(String code) {
    return "/#/sign-in?code=" + code;
  }

  private ObjectNode link(String path) {
    ObjectNode json = Json.object().put("path", path);
    publicUrl.ifPresent(url -> json.put("url", url.link(path)));
    return json;
  }

  private Mono<Response> signIn(HttpCall call) {
    JsonInput fields = call.input().fields("user", "password", "code");
    Mono<String> cookie =
        fields.oneOf("user", "code").equals("code")
            ? accounts.signIn(fields.get("code").text())
            : accounts.signIn(
                fields.get("user").text(), fields.get("password"), call.clientAddress());
    return cookie.map(secret -> signedIn(call, secret));
  }

  private Mono<Response> changePassword(HttpCall call) {
    if (isFromSingleSignOn(call)) {
      throw new Problem(
          403, "you signed in with your school account, and a password here would outlast that");
    }
    User user =
        config
            .current()
            .find(User.class, call.caller().name())
            .orElseThrow(() -> new Problem(409, "a token has no password"));
    return accounts
        .changePassword(user, call.input().fields("current", "password"), call.clientAddress())
        .map(secret -> signedIn(call, secret));
  }

  /** Without a password or an address in the request, the account keeps the one that it has. */
  private static Mono<Response> putUser(HttpCall call, DocumentRoutes<User> users) {
    String id = DocumentKind.checkId(call.id());
    JsonInput fields = call.input().fields("role", "groups", "password", "email");
    Grant grant = Grant.read(fields);
    Optional<String> hash = fields.find("password").map(Secrets::hashPassword);
    return users.save(
        call,
        before -> {
          User granted = before.find(User.class, id).orElse(new User(id, grant)).withGrant(grant);
          User user = hash.map(granted::withPasswordHash).orElse(granted);
          return fields
              .find("email")
              .map(email -> user.withEmail(freeAddress(email, id, before)))
              .orElse(user);
        },
        User::toJson);
  }

  /** An empty text stands for none. */
  private static @Nullable String freeAddress(JsonInput field, String id, Configuration config) {
    if (field.text().isEmpty()) {
      return null;
    }
    String address =
        ProviderPerson.address(field.text())
            .orElseThrow(
                () -> field.invalid("\"%s\" is not an e-mail address".formatted(field.text())));
    for (User other : config.all(User.class)) {
      if (address.equals(other.email()) && !other.id().equals(id)) {
        throw field.invalid("is the address of the user \"%s\" already".formatted(other.id()));
      }
    }
    return address;
  }

  private static void endSessions(ConfigEdit edit, User user) {
    edit.before().all(BrowserSession.class).stream()
        .filter(session -> session.user().equals(user.id()))
        .forEach(edit::remove);
  }

  private static Mono<Response> putToken(HttpCall call, DocumentRoutes<Token> tokens) {
    String secret = "ctf_" + Secrets.random();
    Token token =
        new Token(
            DocumentKind.checkId(call.id()),
            Grant.read(call.input().fields("role", "groups")),
            Secrets.digest(secret));
    return tokens.save(call, before -> token, saved -> saved.toJson().put("token", secret));
  }

  private Response signedIn(HttpCall call, String cookie) {
    return Response.json(describe(accounts.byCookie(cookie).orElseThrow()))
        .withCookie(call, cookie, Accounts.VIEWER_SESSION_LIFE);
  }

  /** A request with a token is the token's, whatever cookie it has too. */
  private boolean isFromSingleSignOn(HttpCall call) {
    return call.header("Authorization").isEmpty()
        && call.cookie().filter(accounts::isFromSingleSignOn).isPresent();
  }

  private ObjectNode describeSession(HttpCall call) {
    ObjectNode json = describe(call.caller());
    return isFromSingleSignOn(call) ? json.put("singleSignOn", true) : json;
  }

  private ObjectNode describe(Caller caller) {
    ObjectNode json = Json.object().put("name", caller.name()).setAll(caller.grant().toJson());
    config
        .current()
        .find(User.class, caller.name())
        .ifPresent(user -> json.put("hasPassword", user.passwordHash() != null));
    return json;
  }
}
