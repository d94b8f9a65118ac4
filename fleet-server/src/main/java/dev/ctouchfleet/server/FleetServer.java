package dev.ctouchfleet.server;

import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.InvalidInputException;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.line.LineObserver;
import dev.ctouchfleet.server.auth.AccountRoutes;
import dev.ctouchfleet.server.auth.Accounts;
import dev.ctouchfleet.server.auth.Secrets;
import dev.ctouchfleet.server.file.ModelFiles;
import dev.ctouchfleet.server.http.Origins;
import dev.ctouchfleet.server.http.Response;
import dev.ctouchfleet.server.http.Router;
import dev.ctouchfleet.server.http.Routes;
import dev.ctouchfleet.server.json.Json;
import dev.ctouchfleet.server.json.Problem;
import dev.ctouchfleet.server.runtime.Environment;
import dev.ctouchfleet.tcp.WakeOnLan;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** A running server. Starting and closing block. */
public final class FleetServer implements AutoCloseable {
  /** The file in the data directory that holds the admin token, unless one was given. */
  public static final String TOKEN_FILE = "admin-token";

  /** The file beside it that says where a client on this machine finds the server. */
  public static final String URL_FILE = "server-url";

  private static final Duration LONGEST_START = Duration.ofMinutes(2);
  private static final Duration LONGEST_STOP = Duration.ofSeconds(7);

  private final Storage storage;
  private final Controller controller;
  private final Accounts accounts;
  private final Routes routes = new Routes();
  private final ChannelGroup connections =
      new DefaultChannelGroup(GlobalEventExecutor.INSTANCE, true);
  private final DisposableServer http;
  private final URI url;
  private final AtomicBoolean closed = new AtomicBoolean();

  /**
   * @throws InvalidInputException if a setting, the port or the data cannot be used
   */
  public static FleetServer start(ServerSettings settings) {
    return start(
        settings,
        new Environment(
            Schedulers.parallel(),
            Schedulers.boundedElastic(),
            InstantSource.system(),
            new Wires(),
            new WakeOnLan()));
  }

  static FleetServer start(ServerSettings settings, Environment env) {
    Models models =
        settings.get(ServerSettings.MODELS).map(ModelFiles::load).orElse(Models.builtIn());
    try {
      Storage storage = Storage.open(settings, env);
      try {
        return new FleetServer(settings, models, storage, env);
      } catch (RuntimeException e) {
        storage.close();
        throw e;
      }
    } catch (Problem problem) {
      throw new InvalidInputException(problem.detail());
    }
  }

  private FleetServer(ServerSettings settings, Models models, Storage storage, Environment env) {
    this.storage = storage;
    controller =
        new Controller(
            settings,
            models,
            storage.database(),
            storage.coordinator(),
            new LineObserver() {},
            env);
    accounts =
        new Accounts(
            controller.config,
            env,
            settings
                .adminToken()
                .orElseGet(
                    () -> storage.directory().secret(TOKEN_FILE, () -> "ctf_" + Secrets.random())));
    controller.load().block(LONGEST_START);
    controller.register(routes, accounts);
    routes.root(
        "GET /healthz", call -> Mono.just(Response.json(Json.object().put("status", "ok"))));

    // The port is taken before any display is touched, and requests wait until they can be met.
    Sinks.Empty<Void> started = Sinks.empty();
    Router router =
        new Router(
            routes, accounts, Origins.trusting(settings.get(ServerSettings.TRUSTED_PROXIES)), env);
    HostPort listen = settings.get(ServerSettings.LISTEN);
    http =
        bind(
            HttpServer.create()
                .host(listen.host())
                .port(listen.port())
                .childObserve((connection, state) -> connections.add(connection.channel()))
                .handle(
                    (request, response) -> started.asMono().then(router.apply(request, response))),
            listen);
    boolean everywhere = ((InetSocketAddress) http.address()).getAddress().isAnyLocalAddress();
    url =
        URI.create("http://" + new HostPort(everywhere ? "127.0.0.1" : listen.host(), http.port()));
    storage.directory().note(URL_FILE, url.toString());
    controller.start().block(LONGEST_START);
    started.tryEmitEmpty();
  }

  /** Where it serves. */
  public URI url() {
    return url;
  }

  /** A link that signs in as admin once, for as long as no admin has a password. */
  public Optional<String> firstSignInLink() {
    return accounts.hasAdminPassword()
        ? Optional.empty()
        : accounts
            .linkCode(Accounts.ADMIN, "first start")
            .map(code -> url + AccountRoutes.signInPath(code))
            .blockOptional(LONGEST_START);
  }

  /** Finishes the request on each line and stores the results, within ten seconds. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      http.dispose();
      controller.stop().timeout(LONGEST_STOP).onErrorComplete().block();
      connections.close().awaitUninterruptibly(500);
      storage.close();
    }
  }

  List<String> routeNames() {
    return routes.names();
  }

  private static DisposableServer bind(HttpServer server, HostPort listen) {
    try {
      return server.bindNow();
    } catch (ChannelBindException e) {
      throw new InvalidInputException(
          "cannot listen on %s: the port is in use, or the address is not this machine's; choose another with --listen"
              .formatted(listen));
    }
  }
}
