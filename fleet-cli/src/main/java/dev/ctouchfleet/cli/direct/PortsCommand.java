package dev.ctouchfleet.cli.direct;

import static dev.ctouchfleet.cli.shell.Tree.text;

import dev.ctouchfleet.cli.shell.Action;
import dev.ctouchfleet.cli.shell.Table;
import dev.ctouchfleet.cli.shell.Tree;
import dev.ctouchfleet.serial.SerialTransport;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.node.ObjectNode;

/** {@code ports}. */
@Command(
    name = "ports",
    description = "List this machine's serial ports.",
    footer = "ctouch-fleet ports")
public final class PortsCommand extends Action implements Runnable {
  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public void run() {
    List<ObjectNode> ports =
        SerialTransport.ports().stream()
            .map(
                port ->
                    Tree.of(
                        "address",
                        port.address(),
                        "device",
                        port.device(),
                        "description",
                        port.description()))
            .toList();
    if (json) {
      Tree.print(Tree.items(ports), terminal().out());
      return;
    }
    Table table = new Table("ADDRESS", "DEVICE", "DESCRIPTION");
    ports.forEach(
        port -> table.row(text(port, "address"), text(port, "device"), text(port, "description")));
    table.print(terminal(), "No serial ports. Is the adapter plugged in?");
  }
}
