package dev.ctouchfleet.server.feature.access;

import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.Ids;
import dev.ctouchfleet.server.platform.http.Authenticator;
import dev.ctouchfleet.server.platform.http.Caller;
import dev.ctouchfleet.server.platform.http.Grant;
import dev.ctouchfleet.server.platform.http.Role;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.Environment;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/** Knows who a token or cookie belongs to, and signs browsers in and out. */
final class Accounts implements Authenticator {
  /** The account that the first sign-in link, and a recovery, opens. */
  static final String ADMIN = "admin";

  static final Duration SESSION_LIFE = Duration.ofDays(30);

  /** A screen on the wall has no keyboard to sign in again with, and can change nothing. */
  static final Duration VIEWER_SESSION_LIFE = Duration.ofDays(400);

  private static final Duration LINK_LIFE = Duration.ofHours(1);

  private final ConfigStore config;
  private final Environment env;
  private final byte[] adminDigest;
  private final SignInThrottle throttle = new SignInThrottle();

  Accounts(ConfigStore config, Environment env, String adminToken) {
    this.config = config;
    this.env = env;
    this.adminDigest = Secrets.digest(adminToken).getBytes(StandardCharsets.US_ASCII);
  }

  @Override
  public Optional<Caller> byToken(String secret) {
    String digest = Secrets.digest(secret);
    if (MessageDigest.isEqual(digest.getBytes(StandardCharsets.US_ASCII), adminDigest)) {
      return Optional.of(new Caller("admin token", Grant.ADMIN));
    }
    return config.current().all(Token.class).stream()
        .filter(token -> token.digest().equals(digest))
        .findFirst()
        .map(token -> new Caller("token:" + token.id(), token.grant()));
  }

  @Override
  public Optional<Caller> byCookie(String secret) {
    return sessionOf(secret, false, config.current())
        .flatMap(session -> session.caller(config.current(), env.now()));
  }

  boolean isFromSingleSignOn(String cookie) {
    return sessionOf(cookie, false, config.current())
        .filter(session -> session.voucher() != null)
        .isPresent();
  }

  /** Whether somebody can sign in as an admin without a link. */
  boolean hasAdminPassword() {
    return config.current().all(User.class).stream()
        .anyMatch(user -> user.grant().role() == Role.ADMIN && user.passwordHash() != null);
  }

  /**
   * A code that signs a user in once, within an hour. It is for someone who has no password or has
   * lost it, so using it clears the old one. For {@value #ADMIN} it first makes that account an
   * admin's, whatever became of it.
   */
  Mono<String> linkCode(String name, String by) {
    String code = Secrets.random();
    return config
        .edit(
            ConfigStore.Editor.named(by),
            edit -> {
              Optional<User> found = edit.before().find(User.class, name);
              User user =
                  name.equals(ADMIN)
                      ? found.orElse(new User(ADMIN, Grant.ADMIN)).withGrant(Grant.ADMIN)
                      : found.orElseThrow(() -> Problem.notFound("user", name));
              edit.put(user);
              open(edit, code, user, true);
            })
        .thenReturn(code);
  }

  /** Gives the cookie of a new session. It blocks for the time of a password check. */
  Mono<String> signIn(String name, JsonInput password, String address) {
    String anySpelling = Ids.slug(name);
    throttle.attempt(anySpelling, address, env.now());
    Optional<User> user = User.named(name, config.current());
    if (!Secrets.matches(password, user.map(User::passwordHash).orElse(null))) {
      throw new Problem(401, "the name or password is wrong");
    }
    throttle.succeeded(anySpelling, address);
    String cookie = Secrets.random();
    return config
        .edit(
            ConfigStore.Editor.named(user.orElseThrow().id()),
            edit -> open(edit, cookie, user.orElseThrow(), false))
        .thenReturn(cookie);
  }

  Mono<String> signIn(String code) {
    Supplier<Problem> spent =
        () ->
            new Problem(
                401,
                "this link has been used or has expired; sign in with your password, or ask an admin for a new link");
    if (userOfLink(code, config.current()).isEmpty()) {
      throw spent.get(); // A stranger's guess costs no lock.
    }
    String cookie = Secrets.random();
    return config
        .edit(
            ConfigStore.Editor.named("sign-in link"),
            edit -> {
              User user = userOfLink(code, edit.before()).orElseThrow(spent);
              User reset = user.withPasswordHash(null);
              open(edit.put(reset), cookie, reset, false);
              edit.before()
                  .find(BrowserSession.class, Secrets.digest(code))
                  .ifPresent(edit::remove);
            })
        .thenReturn(cookie);
  }

  Mono<?> signOut(String cookie) {
    return config.edit(
        ConfigStore.Editor.named("sign-out"),
        edit ->
            edit.before()
                .find(BrowserSession.class, Secrets.digest(cookie))
                .ifPresent(edit::remove));
  }

  /** Ends the user's other sessions, and gives this browser a new cookie. */
  Mono<String> changePassword(User user, JsonInput fields, String address) {
    if (user.passwordHash() != null) {
      throttle.attempt(Ids.slug(user.id()), address, env.now());
      if (!Secrets.matches(fields.get("current"), user.passwordHash())) {
        throw fields.get("current").invalid("is not your password");
      }
      throttle.succeeded(Ids.slug(user.id()), address);
    }
    String hash = Secrets.hashPassword(fields.get("password"));
    String cookie = Secrets.random();
    return config
        .edit(
            ConfigStore.Editor.named(user.id()),
            edit -> {
              User changed =
                  edit.before()
                      .find(User.class, user.id())
                      .orElseThrow(() -> Problem.notFound("user", user.id()))
                      .withPasswordHash(hash);
              open(edit.put(changed), cookie, changed, false);
            })
        .thenReturn(cookie);
  }

  private Optional<User> userOfLink(String code, Configuration current) {
    return sessionOf(code, true, current)
        .flatMap(link -> link.caller(current, env.now()))
        .flatMap(caller -> current.find(User.class, caller.name()));
  }

  private static Optional<BrowserSession> sessionOf(
      String secret, boolean isLink, Configuration current) {
    return current
        .find(BrowserSession.class, Secrets.digest(secret))
        .filter(session -> session.isLink() == isLink);
  }

  private void open(ConfigEdit edit, String secret, User user, boolean isLink) {
    Instant now = env.now();
    Duration life =
        isLink
            ? LINK_LIFE
            : user.grant().role() == Role.VIEWER ? VIEWER_SESSION_LIFE : SESSION_LIFE;
    new BrowserSession(
            Secrets.digest(secret), user.id(), user.stamp(), isLink, now.plus(life), null)
        .addTo(edit, now);
  }
}
