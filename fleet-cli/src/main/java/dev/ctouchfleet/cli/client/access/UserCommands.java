package dev.ctouchfleet.cli.client.access;

import dev.ctouchfleet.cli.api.ApiClient;
import dev.ctouchfleet.cli.api.ApiRequest;
import dev.ctouchfleet.cli.client.ClientCommand;
import dev.ctouchfleet.cli.client.EditFlags;
import dev.ctouchfleet.cli.shell.JsonTree;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code user}. */
@Command(
    name = "user",
    description = "Manage the users of the dashboard.",
    footer = {"ctouch-fleet user add helpdesk --role operator", "ctouch-fleet user link helpdesk"})
public final class UserCommands extends ClientCommand {
  private static final String NAME_HELP = "The user's name.";

  @Command(
      name = "add",
      description = "Add a user. Without --password or --email, print a link that signs them in.",
      footer = "ctouch-fleet user add caretaker --role operator --group hall")
  void add(
      @Parameters(paramLabel = "NAME", description = NAME_HELP) String name,
      @Mixin GrantFlags grant,
      @Option(
              names = "--password",
              description =
                  "Ask for a password, or read it from standard input or $CTOUCH_FLEET_PASSWORD.")
          boolean withPassword,
      @Option(
              names = "--email",
              paramLabel = "ADDRESS",
              description = "Let them in by single sign-on with this address, in place of a link.")
          @Nullable String email,
      @Option(names = "--replace", description = "Replace the rights of a user with this name.")
          boolean replace,
      @Mixin EditFlags flags) {
    requireNew("users", "user", name, replace);
    ObjectNode user = grant.toJson();
    if (email != null) {
      user.put("email", email);
    }
    if (withPassword) {
      user.put("password", terminal().secret("password", "CTOUCH_FLEET_PASSWORD"));
    }
    ApiClient.Result result = api().send(flags.on(ApiRequest.put("users", name)), user);
    saved(result, flags, "user " + name);
    if (!json
        && !flags.dryRun
        && !result.body().path("hasPassword").asBoolean(false)
        && !result.body().has("email")) {
      link(name);
    }
  }

  @Command(name = "list", description = "List the users.", footer = "ctouch-fleet user list")
  void listAll() {
    list(
        api().call(ApiRequest.get("users")),
        "No users.",
        "NAME=id",
        "ROLE=role",
        "GROUPS=groups",
        "HAS PASSWORD=hasPassword",
        "EMAIL=email");
  }

  @Command(
      name = "link",
      description = "Print a link that signs a user in once.",
      footer = "ctouch-fleet user link helpdesk")
  void link(@Parameters(paramLabel = "NAME", description = NAME_HELP) String name) {
    printSignInLink(this, api(), name);
  }

  @Command(
      name = "remove",
      description = "Remove a user, and sign them out.",
      footer = "ctouch-fleet user remove helpdesk")
  void removeOne(
      @Parameters(paramLabel = "NAME", description = NAME_HELP) String name,
      @Mixin EditFlags flags) {
    remove("users", "user", name, flags);
  }

  static void printSignInLink(ClientCommand command, ApiClient api, String user) {
    JsonNode link = api.send(ApiRequest.post("sign-in-links"), JsonTree.of("user", user)).body();
    command.present(
        link,
        () ->
            command.say("Sign in as %s once, within an hour: %s".formatted(user, link(link, api))));
  }
}
