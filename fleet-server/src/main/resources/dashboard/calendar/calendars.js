import { pathOf, request } from "../lib/api.js";
import { p } from "../lib/html.js";
import { ago, dateText, shortDateText, startOf } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { hasRole } from "../live/session.js";
import { action } from "../ui/actions.js";
import { showDialog } from "../ui/dialogs.js";
import { card, doubt, item, listOf } from "../ui/parts.js";
import { forEditing, refreshFeed, remove } from "../ui/save.js";
import { h } from "../vendor/preact.js";
import { ChoiceDialog } from "./choice-dialog.js";
import { SourceDialog } from "./source-dialog.js";

export function Calendars() {
  /** @type {Loaded<Api.List<Api.Calendar>>} */
  const calendars = useData("/calendars", { every: 60_000 });
  return card(
    "Holidays",
    hasRole("admin") && action("New calendar", () => edit(), { icon: "plus" }),
    listOf(
      calendars,
      "No calendars. A schedule can skip the days of a published calendar, an .ics file, or dates that you type.",
      (calendar) => item(calendar.id, summary(calendar), hasRole("admin") && actions(calendar)),
    ),
  );
}

/** @param {Api.Calendar} calendar */
const summary = ({ upcoming, host, fetchedAt, warnings }) => [
  upcoming.length ? upcoming.slice(0, 3).map((range) => p(rangeText(range))) : p("No holidays ahead"),
  host && p(`From ${host}${fetchedAt ? `, fetched ${ago(fetchedAt)}` : ""}`),
  warnings?.map(doubt),
];

/** @param {Api.Calendar} calendar */
const actions = (calendar) => [
  calendar.source !== "ranges" &&
    action("Choose days", async () =>
      showDialog(h(ChoiceDialog, { calendar: (await forEditing("calendars", calendar)) ?? calendar })),
    ),
  calendar.source === "url" && action("Refresh", () => refreshFeed("calendars", calendar.id)),
  action("Edit", () => edit(calendar)),
  action("Delete", () => remove("calendars", calendar.id, "Its days will no longer count as holidays.")),
];

/** A new file or address leads on to the choice of its names. @param {Api.Calendar} [calendar] */
async function edit(calendar) {
  /** @type {Api.Calendar[]} */
  const read = [];
  await showDialog(
    h(SourceDialog, {
      calendar: await forEditing("calendars", calendar),
      onRead: (saved) => read.push(saved),
    }),
  );
  for (const { id, warnings } of read) {
    /** @type {Api.Calendar} */
    const stored = await request("GET", pathOf("calendars", id));
    const ofFile = warnings?.filter((warning) => !stored.warnings?.includes(warning));
    await showDialog(h(ChoiceDialog, { calendar: stored, ofFile }));
  }
}

/** @param {Api.Range} range */
const rangeText = ({ from, to, name }) =>
  `${name || "Holiday"}: ${from === to ? "" : `${shortDateText(startOf(from))} to `}${dateText(startOf(to))}`;
