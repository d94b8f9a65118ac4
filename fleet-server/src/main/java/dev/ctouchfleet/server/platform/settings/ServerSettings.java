package dev.ctouchfleet.server.platform.settings;

import dev.ctouchfleet.protocol.Durations;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.server.platform.cluster.Coordinator;
import dev.ctouchfleet.server.platform.http.PublicUrl;
import dev.ctouchfleet.server.platform.http.TrustedProxies;
import dev.ctouchfleet.server.platform.json.Labels;
import dev.ctouchfleet.server.platform.json.Times;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The server's settings. Each is declared here once; flags, variables, the file and docs follow.
 */
public final class ServerSettings {
  /** A setting: {@code --NAME} as a flag, {@code NAME:} in the file, and {@link #variable}. */
  public record Option<T>(
      String name, String label, String usual, String help, Function<String, T> parser) {
    public String variable() {
      return "CTOUCH_FLEET_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
    }

    T parse(String text) {
      try {
        return parser.apply(text);
      } catch (InvalidInputException e) {
        throw new InvalidInputException(name + ": " + e.getMessage());
      } catch (InvalidPathException e) {
        throw new InvalidInputException(
            "%s: %s%s"
                .formatted(
                    name,
                    e.getMessage(),
                    e.getReason().contains("unmappable")
                        ? "; such letters need a UTF-8 locale, as with LANG=C.UTF-8"
                        : ""));
      }
    }
  }

  private static final String ADMIN_TOKEN = "CTOUCH_FLEET_ADMIN_TOKEN";

  public static final Option<Optional<Path>> CONFIG =
      file("config", "FILE", "A YAML file of the other settings.");
  public static final Option<Path> DATA =
      new Option<>(
          "data",
          "DIR",
          "~/.local/share/ctouch-fleet",
          "The folder for the database and the admin token.",
          ServerSettings::path);
  public static final Option<HostPort> LISTEN =
      new Option<>(
          "listen",
          "HOST:PORT",
          "127.0.0.1:8080",
          "Where to serve the API and the dashboard.",
          text -> HostPort.parse(text, 8080));
  public static final Option<Optional<PublicUrl>> PUBLIC_URL =
      new Option<>(
          "public-url",
          "URL",
          "",
          "Where people open the dashboard, for links in messages and for signing in.",
          text -> text.isEmpty() ? Optional.empty() : Optional.of(PublicUrl.parse(text)));
  public static final Option<Duration> POLL_INTERVAL =
      duration("poll-interval", "10s", "100ms", "How often each display is read.");
  public static final Option<Duration> POWER_ON_SPACING =
      duration(
          "power-on-spacing",
          "100ms",
          "0s",
          "The least time between two power-ons, to spare the fuses.");
  public static final Option<Duration> RETENTION =
      duration("retention", "90d", "7d", "How long history is kept.");
  public static final Option<Duration> UNSEEN_AFTER =
      duration("unseen-after", "3d", "1m", "How long a display may be missing before an alert.");
  public static final Option<String> HEARTBEAT_URL =
      text(
          "heartbeat-url", "URL", "An outside monitor's address, called while the server is well.");
  public static final Option<Duration> HEARTBEAT_INTERVAL =
      duration("heartbeat-interval", "1m", "1s", "How often that address is called.");
  public static final Option<ZoneId> TIME_ZONE =
      new Option<>(
          "time-zone",
          "ZONE",
          "",
          "The zone of schedules and reports that name none; the machine's if empty.",
          text -> text.isEmpty() ? ZoneId.systemDefault() : Times.zone(text));
  public static final Option<Optional<EnergyPrice>> ENERGY_PRICE =
      new Option<>(
          "energy-price",
          "PRICE",
          "",
          "What a kWh costs, such as 0.30 or \"0.30 EUR\", for the usage report.",
          text -> text.isEmpty() ? Optional.empty() : Optional.of(EnergyPrice.parse(text)));
  public static final Option<Optional<Path>> MODELS =
      file("models", "DIR", "A folder of YAML model files.");
  public static final Option<Optional<Path>> TLS_CERT =
      file("tls-cert", "FILE", "A PEM certificate chain; with tls-key, serves HTTPS and HTTP/2.");
  public static final Option<Optional<Path>> TLS_KEY =
      file("tls-key", "FILE", "The certificate's private key, as PEM.");
  public static final Option<String> TRUSTED_PROXIES =
      new Option<>(
          "trusted-proxies",
          "LIST",
          "",
          "Addresses or ranges of proxies whose X-Forwarded headers count.",
          text -> {
            TrustedProxies.trusting(text);
            return text;
          });
  public static final Option<String> OIDC_ISSUER =
      text("oidc-issuer", "URL", "The OpenID Connect provider, for single sign-on.");
  public static final Option<String> OIDC_CLIENT_ID =
      text("oidc-client-id", "ID", "What that provider calls this server.");
  public static final Option<String> OIDC_CLIENT_SECRET =
      text(
          "oidc-client-secret", "SECRET", "Its secret there; give it in the file or the variable.");
  public static final Option<String> HTTP_PROXY =
      text("http-proxy", "URL", "The proxy for calls to http addresses; $http_proxy if empty.");
  public static final Option<String> HTTPS_PROXY =
      text("https-proxy", "URL", "The proxy for calls to https addresses; $https_proxy if empty.");
  public static final Option<String> NO_PROXY =
      text("no-proxy", "LIST", "Domains and ranges that are called directly; $no_proxy if empty.");
  public static final Option<Optional<Path>> EXTRA_CA =
      file("extra-ca", "FILE", "PEM certificates of more authorities to trust in those calls.");
  public static final Option<String> USER_AGENT =
      new Option<>(
          "user-agent",
          "TEXT",
          "Mozilla/5.0 (compatible; ctouch-fleet)",
          "What the server calls itself in those calls.",
          text -> {
            if (!text.matches("[ -~]{1,300}")) {
              throw new InvalidInputException("must be one line of plain ASCII");
            }
            return text;
          });
  public static final Option<String> DATABASE =
      new Option<>(
          "database",
          "URL",
          "",
          "An r2dbc:postgresql:// URL; the embedded H2 if empty.",
          text -> text);
  public static final Option<String> SITE =
      new Option<>(
          "site",
          "NAME",
          Coordinator.DEFAULT_SITE,
          "With PostgreSQL, the site whose displays this node drives.",
          Labels::site);

  public static final List<Option<?>> OPTIONS =
      List.of(
          CONFIG,
          DATA,
          LISTEN,
          PUBLIC_URL,
          POLL_INTERVAL,
          POWER_ON_SPACING,
          RETENTION,
          UNSEEN_AFTER,
          HEARTBEAT_URL,
          HEARTBEAT_INTERVAL,
          TIME_ZONE,
          ENERGY_PRICE,
          MODELS,
          TLS_CERT,
          TLS_KEY,
          TRUSTED_PROXIES,
          OIDC_ISSUER,
          OIDC_CLIENT_ID,
          OIDC_CLIENT_SECRET,
          HTTP_PROXY,
          HTTPS_PROXY,
          NO_PROXY,
          EXTRA_CA,
          USER_AGENT,
          DATABASE,
          SITE);

  private final Map<String, String> given;
  private final Optional<String> adminToken;

  /**
   * @param given values by option name; the others keep their usual ones
   * @param adminToken without one, a token is made and kept in the data directory
   */
  public ServerSettings(Map<String, String> given, Optional<String> adminToken) {
    this.given = Map.copyOf(given);
    this.adminToken = adminToken;
    OPTIONS.forEach(this::get);
    if (get(TLS_CERT).isPresent() != get(TLS_KEY).isPresent()) {
      throw new InvalidInputException("tls-cert and tls-key go together; set both or neither");
    }
    List<Option<String>> oidc = List.of(OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET);
    if (oidc.stream().anyMatch(option -> !get(option).isEmpty())
        && (oidc.stream().anyMatch(option -> get(option).isEmpty()) || get(PUBLIC_URL).isEmpty())) {
      throw new InvalidInputException(
          "single sign-on needs all of oidc-issuer, oidc-client-id, oidc-client-secret and public-url");
    }
  }

  /** Flags win over variables, and variables over the file. An empty variable counts as unset. */
  public static ServerSettings of(Map<String, String> flags, Map<String, String> environment) {
    Function<String, Optional<String>> variable =
        name ->
            Optional.ofNullable(environment.get(name))
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    Map<String, String> given = new HashMap<>(flags);
    for (Option<?> option : OPTIONS) {
      variable.apply(option.variable()).ifPresent(value -> given.putIfAbsent(option.name(), value));
    }
    CONFIG
        .parse(given.getOrDefault(CONFIG.name(), ""))
        .ifPresent(file -> SettingsFile.read(file).forEach(given::putIfAbsent));
    for (Option<String> option : List.of(HTTP_PROXY, HTTPS_PROXY, NO_PROXY)) {
      String usual = option.name().replace('-', '_');
      variable
          .apply(usual)
          .or(() -> variable.apply(usual.toUpperCase(Locale.ROOT)))
          .ifPresent(
              value -> given.merge(option.name(), value, (own, any) -> own.isEmpty() ? any : own));
    }
    return new ServerSettings(given, variable.apply(ADMIN_TOKEN));
  }

  public <T> T get(Option<T> option) {
    return option.parse(given.getOrDefault(option.name(), option.usual()));
  }

  public Optional<String> adminToken() {
    return adminToken;
  }

  private static Path path(String text) {
    return text.startsWith("~/")
        ? Path.of(System.getProperty("user.home"), text.substring(2))
        : Path.of(text);
  }

  private static Option<String> text(String name, String label, String help) {
    return new Option<>(name, label, "", help, text -> text);
  }

  private static Option<Optional<Path>> file(String name, String label, String help) {
    return new Option<>(
        name, label, "", help, text -> text.isEmpty() ? Optional.empty() : Optional.of(path(text)));
  }

  private static Option<Duration> duration(String name, String usual, String least, String help) {
    return new Option<>(
        name,
        "TIME",
        usual,
        help,
        text -> {
          Duration duration = Durations.parse(text);
          if (duration.compareTo(Durations.parse(least)) < 0 || duration.toDays() > 3_650) {
            throw new InvalidInputException("must be from %s to 3650d".formatted(least));
          }
          return duration;
        });
  }
}
