import { editDisplay } from "../display/display-form.js";
import { groupsCard } from "../fleet/groups.js";
import { a, div, ul } from "../lib/html.js";
import { useData } from "../lib/use-data.js";
import { count } from "../lib/words.js";
import { live } from "../live/live.js";
import { hasRole } from "../live/session.js";
import { action, downloadLink } from "../ui/actions.js";
import { showDialog } from "../ui/dialogs.js";
import { icon } from "../ui/icons.js";
import { badge, card, item, listOf, offerCard, pageHead } from "../ui/parts.js";
import { dropZone } from "../ui/pickers.js";
import { h } from "../vendor/preact.js";
import { ApplyDialog } from "./apply.js";
import { ImportDialog } from "./import.js";

/** The first line makes Excel split at commas in every country. */
const TEMPLATE = `sep=,
Room,Model,IP address,MAC address,Groups,Set ID
Room 1,Riva R2,192.0.2.11,02:00:5e:10:00:11,classrooms,
Canteen,Laser,gateway://192.0.2.30:4001,,public; ground floor,1
`;

/** @param {File} file */
async function preview(file) {
  // A copy, so that what is sent is what was previewed even if the file is saved again meanwhile.
  const bytes = new Blob([await file.arrayBuffer()]);
  await showDialog(h(/\.ya?ml$/i.test(file.name) ? ApplyDialog : ImportDialog, { name: file.name, bytes }));
}

/** The fleet page, while there are no displays. */
export function welcome() {
  return hasRole("admin")
    ? [
        pageHead(
          "Welcome",
          "There are no displays yet. Start from the spreadsheet that you have, from the network, or with one display.",
        ),
        waysToAdd(),
      ]
    : pageHead("No displays yet", "An admin can add them.");
}

export function SetupPage() {
  return [
    pageHead(
      "Set-up",
      hasRole("admin") ? "Add displays, or take your configuration with you." : "Exports and sites.",
    ),
    hasRole("admin") && waysToAdd(),
    div(
      { class: "columns" },
      card(
        "Export",
        null,
        ul(
          { class: "items" },
          item(
            "Displays",
            "Opens in a spreadsheet, and imports back.",
            downloadLink("CSV", "/export?format=csv"),
          ),
          item(
            "Configuration",
            "Displays, schedules, policies, calendars and bookings. It applies back.",
            downloadLink("YAML", "/export?format=yaml"),
          ),
          hasRole("admin") &&
            item(
              "Backup",
              "Everything, with history, accounts and secrets, so keep it safe. The command ctouch-fleet restore reads it.",
              downloadLink("Backup", "/backup"),
            ),
        ),
      ),
      h(Sites, {}),
    ),
    hasRole("admin") && groupsCard(),
  ];
}

function waysToAdd() {
  return div(
    { class: "columns" },
    offerCard(
      "From a spreadsheet",
      "A row for each display, with its name, model and address. You see a preview before anything changes.",
      dropZone("Drop a CSV, Excel or YAML file here", ".csv,.tsv,.txt,.xlsx,.yaml,.yml", preview),
      a(
        { class: "button", href: `data:text/csv,${encodeURIComponent(TEMPLATE)}`, download: "displays.csv" },
        icon("download"),
        "Template",
      ),
    ),
    offerCard(
      "From the network",
      "The server looks for displays that are on, in a range of addresses that you name.",
      div(a({ class: "button", href: "#/find" }, icon("search"), "Find displays")),
    ),
    offerCard(
      "One display",
      "You need its model and its IP address or serial port. To switch it on over the network, also its MAC address.",
      div(action("Add a display", () => editDisplay(), { kind: "primary", icon: "plus" })),
    ),
  );
}

function Sites() {
  /** @type {Loaded<Api.List<Api.Site>>} */
  const sites = useData("/sites", { every: 10_000 });
  /** @param {Api.Site} site */
  const state = (site) =>
    live.stale
      ? badge("unknown", "unknown", "Not known")
      : site.hasNode
        ? badge("on", "on", site.thisNode ? "Driven by this node" : "Driven by another node")
        : badge("unreachable", "unreachable", "No node");
  return card(
    "Sites",
    null,
    listOf(sites, "None has displays yet.", (site) =>
      item(site.name, count(site.displayCount, "display"), state(site)),
    ),
  );
}
