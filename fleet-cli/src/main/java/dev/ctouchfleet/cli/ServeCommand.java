package dev.ctouchfleet.cli;

import dev.ctouchfleet.server.FleetServer;
import dev.ctouchfleet.server.ServerSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** {@code serve}. Its flags are made from {@link ServerSettings#OPTIONS}. */
@Command(
    name = "serve",
    description = "Run the server.",
    modelTransformer = ServeCommand.Flags.class)
final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Map<String, String> given = new HashMap<>();
    for (ServerSettings.Option<?> option : ServerSettings.OPTIONS) {
      String value = spec.findOption(option.name()).getValue();
      if (value != null) {
        given.put(option.name(), value);
      }
    }
    FleetServer server =
        FleetServer.start(
            new ServerSettings(
                given, Optional.ofNullable(System.getenv("CTOUCH_FLEET_ADMIN_TOKEN"))));
    Runtime.getRuntime().addShutdownHook(new Thread(server::close, "stop"));
    System.out.println("Serving at " + server.url());
    server
        .firstSignInLink()
        .ifPresent(link -> System.out.println("Sign in once, within an hour: " + link));
    Thread.currentThread().join();
    return 0;
  }

  static final class Flags implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      ServerSettings.OPTIONS.forEach(
          option ->
              command.addOption(
                  OptionSpec.builder("--" + option.name())
                      .type(String.class)
                      .paramLabel(option.label())
                      .description(option.help())
                      .build()));
      return command;
    }
  }
}
