package dev.ctouchfleet.cli;

import static java.util.Objects.requireNonNullElse;

import dev.ctouchfleet.cli.client.access.LoginCommand;
import dev.ctouchfleet.cli.client.access.RecoverAdminCommand;
import dev.ctouchfleet.cli.client.access.RoleMappingCommands;
import dev.ctouchfleet.cli.client.access.TokenCommands;
import dev.ctouchfleet.cli.client.access.UserCommands;
import dev.ctouchfleet.cli.client.alert.AlertsCommand;
import dev.ctouchfleet.cli.client.alert.ChannelCommands;
import dev.ctouchfleet.cli.client.automation.AgendaCommand;
import dev.ctouchfleet.cli.client.automation.BookingCommands;
import dev.ctouchfleet.cli.client.automation.CalendarCommands;
import dev.ctouchfleet.cli.client.automation.HoldCommands;
import dev.ctouchfleet.cli.client.automation.PolicyCommands;
import dev.ctouchfleet.cli.client.automation.ScheduleCommands;
import dev.ctouchfleet.cli.client.commission.DiagnoseCommand;
import dev.ctouchfleet.cli.client.commission.IdentifyCommand;
import dev.ctouchfleet.cli.client.commission.ScanCommand;
import dev.ctouchfleet.cli.client.commission.SerialPortsCommand;
import dev.ctouchfleet.cli.client.config.BackupCommand;
import dev.ctouchfleet.cli.client.config.ExportCommand;
import dev.ctouchfleet.cli.client.config.UploadCommand;
import dev.ctouchfleet.cli.client.display.DisplayCommands;
import dev.ctouchfleet.cli.client.display.StatusCommand;
import dev.ctouchfleet.cli.client.display.WatchCommand;
import dev.ctouchfleet.cli.client.job.JobCommands;
import dev.ctouchfleet.cli.client.report.ChangesCommand;
import dev.ctouchfleet.cli.client.report.ReportCommands;
import dev.ctouchfleet.cli.client.report.SitesCommand;
import dev.ctouchfleet.cli.completion.CompletionCommand;
import dev.ctouchfleet.cli.direct.DiscoverCommand;
import dev.ctouchfleet.cli.direct.PortsCommand;
import dev.ctouchfleet.cli.direct.ProbeCommand;
import dev.ctouchfleet.cli.direct.RawCommand;
import dev.ctouchfleet.cli.shell.Terminal;
import dev.ctouchfleet.cli.sim.DemoCommand;
import dev.ctouchfleet.cli.sim.SimulateCommand;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Every command, under its heading in the help. Only the one that is asked for gets built. */
final class CommandTree {
  /** A command's name, and how to make it without loading its class before then. */
  record Entry(String heading, String name, Supplier<Object> make) {}

  private static final String CONTROL = "Control displays";
  private static final String AUTOMATE = "Automate";
  private static final String INVENTORY = "Keep the inventory";
  private static final String OVERSEE = "Keep an eye on it";
  private static final String FIND = "Find displays, without a server";
  private static final String RUN = "Run a server";
  private static final String ACCESS = "Set up access";

  // Not constructor references, which would load every class.
  static final List<Entry> ALL =
      List.of(
          new Entry(CONTROL, "status", () -> new StatusCommand()),
          new Entry(CONTROL, "watch", () -> new WatchCommand()),
          new Entry(CONTROL, "set", () -> new StepCommand.Change()),
          new Entry(CONTROL, "get", () -> new StepCommand.Read()),
          new Entry(CONTROL, "press", () -> new StepCommand.Press()),
          new Entry(CONTROL, "job", () -> new JobCommands()),
          new Entry(AUTOMATE, "schedule", () -> new ScheduleCommands()),
          new Entry(AUTOMATE, "policy", () -> new PolicyCommands()),
          new Entry(AUTOMATE, "hold", () -> new HoldCommands()),
          new Entry(AUTOMATE, "booking", () -> new BookingCommands()),
          new Entry(AUTOMATE, "calendar", () -> new CalendarCommands()),
          new Entry(AUTOMATE, "agenda", () -> new AgendaCommand()),
          new Entry(INVENTORY, "display", () -> new DisplayCommands()),
          new Entry(INVENTORY, "scan", () -> new ScanCommand()),
          new Entry(INVENTORY, "diagnose", () -> new DiagnoseCommand()),
          new Entry(INVENTORY, "identify", () -> new IdentifyCommand()),
          new Entry(INVENTORY, "serial-ports", () -> new SerialPortsCommand()),
          new Entry(INVENTORY, "import", () -> new UploadCommand.Import()),
          new Entry(INVENTORY, "export", () -> new ExportCommand()),
          new Entry(INVENTORY, "apply", () -> new UploadCommand.Apply()),
          new Entry(INVENTORY, "models", () -> new ModelsCommand()),
          new Entry(OVERSEE, "alerts", () -> new AlertsCommand()),
          new Entry(OVERSEE, "channel", () -> new ChannelCommands()),
          new Entry(OVERSEE, "report", () -> new ReportCommands()),
          new Entry(OVERSEE, "changes", () -> new ChangesCommand()),
          new Entry(OVERSEE, "sites", () -> new SitesCommand()),
          new Entry(FIND, "discover", () -> new DiscoverCommand()),
          new Entry(FIND, "ports", () -> new PortsCommand()),
          new Entry(FIND, "probe", () -> new ProbeCommand()),
          new Entry(FIND, "raw", () -> new RawCommand()),
          new Entry(RUN, "demo", () -> new DemoCommand()),
          new Entry(RUN, "serve", () -> new ServeCommand()),
          new Entry(RUN, "simulate", () -> new SimulateCommand()),
          new Entry(RUN, "backup", () -> new BackupCommand()),
          new Entry(RUN, "restore", () -> new RestoreCommand()),
          new Entry(ACCESS, "login", () -> new LoginCommand()),
          new Entry(ACCESS, "user", () -> new UserCommands()),
          new Entry(ACCESS, "role-mapping", () -> new RoleMappingCommands()),
          new Entry(ACCESS, "token", () -> new TokenCommands()),
          new Entry(ACCESS, "recover-admin", () -> new RecoverAdminCommand()),
          new Entry(ACCESS, "completion", () -> new CompletionCommand(CommandTree::tree)));

  private CommandTree() {}

  private static boolean has(String name) {
    return ALL.stream().anyMatch(entry -> entry.name().equals(name));
  }

  /** The tree of commands: with only the named one if there is such, and else with all. */
  static CommandLine tree(Terminal terminal, String name) {
    CommandSpec spec = CommandSpec.wrapWithoutInspection(terminal).name("ctouch-fleet");
    spec.usageMessage()
        .description("Control a fleet of CTOUCH displays.")
        .footer(
            "ctouch-fleet demo",
            "ctouch-fleet set volume 20 --to group:science",
            "ctouch-fleet schedule add evening-off --days mon-fri --at 18:00 --to all --set power=off",
            "ctouch-fleet policy add quiet --to group:classrooms --max volume=40");
    spec.version(
            "ctouch-fleet "
                + requireNonNullElse(
                    CommandTree.class.getPackage().getImplementationVersion(), "(unpackaged)"))
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
    CommandLine root = new CommandLine(spec);
    boolean one = has(name);
    ALL.stream()
        .filter(entry -> !one || entry.name().equals(name))
        .forEach(entry -> root.addSubcommand(entry.name(), new CommandLine(entry.make().get())));
    HelpPages.install(root);
    return root;
  }
}
