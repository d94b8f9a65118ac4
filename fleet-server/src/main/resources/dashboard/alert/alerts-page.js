import { p, small, ul } from "../lib/html.js";
import { momentText } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, titleOf } from "../lib/words.js";
import { live } from "../live/live.js";
import { hasRole } from "../live/session.js";
import { badge, card, displayLinks, empty, item, listOf, pageHead } from "../ui/parts.js";
import { h } from "../vendor/preact.js";
import { Channels } from "./channels.js";

const CAUSES = new Map(
  Object.entries({
    "still-on": "Still on after a power-off",
    "not-on": "Not on after a power-on",
    outage: "Outage",
    "not-seen": "Not seen for a long time",
    "missed-run": "Missed run",
    "policy-failing": "A policy will not hold",
    "booking-unclear": "A booked event cannot be read",
    "calendar-stale": "A calendar is not being refreshed",
    "channel-failing": "Alerts do not arrive",
    "site-down": "Site without a node",
    "disk-low": "The server's disk is nearly full",
    unreadable: "Stored settings cannot be read",
  }),
);

export function AlertsPage() {
  const raised = [...live.alerts.values()].sort((a, b) => b.id - a.id);
  /** @type {Loaded<Api.List<Api.Alert>>} */
  const { data, error } = useData("/alerts", { version: raised.map((alert) => alert.id).join() });
  const cleared = data && { items: data.items.filter((alert) => alert.state === "cleared") };
  return [
    pageHead("Alerts", "One for each cause, however many displays. Ordinary standby raises none."),
    card(
      "Open",
      null,
      raised.length
        ? ul({ class: "items" }, raised.map(alertItem))
        : live.stale
          ? empty("unknown", "Not known without the server.")
          : empty("on", "No open alerts."),
    ),
    card("Cleared", null, listOf({ data: cleared, error }, "None yet.", alertItem)),
    hasRole("admin") && h(Channels, {}),
  ];
}

/** @param {Api.Alert} alert */
function alertItem({ cause, text, displays, raisedAt, clearedAt }) {
  const title = CAUSES.get(cause) ?? titleOf(cause);
  return item(
    clearedAt ? title : badge("unreachable", "warning", title),
    [p(capital(text)), !clearedAt && displays.length > 0 && displayLinks(displays)],
    small(
      clearedAt
        ? `${capital(momentText(raisedAt))} to ${momentText(clearedAt)}`
        : `Since ${momentText(raisedAt)}`,
    ),
  );
}
