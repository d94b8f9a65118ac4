import { withQuery } from "../lib/api.js";
import { isIn } from "../lib/groups.js";
import { div, p, small, span, strong } from "../lib/html.js";
import { route, setQuery } from "../lib/route.js";
import { dayText, isoDate, LOCAL_ZONE, midnight, now, startOf } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { count, figure } from "../lib/words.js";
import { live } from "../live/live.js";
import { downloadLink } from "../ui/actions.js";
import { choice, inQuery, queryFilter, segments } from "../ui/forms.js";
import { card, dataTable, displayLink, notice, pageHead, whenLoaded } from "../ui/parts.js";
import { dateRange, groupChoices } from "../ui/pickers.js";
import { chartKey, dayChart, groupChart, hoursText, weekBar } from "./charts.js";

const MOST_DISPLAYS = 15;

export function UsagePage() {
  const { from = isoDate(midnight(-6)), to = isoDate(now()), group } = route.query;
  const path = withQuery("/usage", { from, to, timeZone: LOCAL_ZONE });
  /** @type {Loaded<Api.Usage>} */
  const usage = useData(path, { every: 300_000 });
  const spans = [7, 30, 90].map((days) => choice(isoDate(midnight(1 - days)), `${days} days`));
  return [
    pageHead(
      "Usage",
      "Hours that displays are known to have been on. Working time is 07:00 to 18:00 on weekdays.",
      downloadLink("Export CSV", withQuery(path, { format: "csv" })),
    ),
    div(
      { class: "toolbar filters" },
      segments(
        "Period",
        route.query.to ? undefined : from,
        (first) => setQuery({ from: first, to: "" }),
        spans,
      ),
      queryFilter("group", "Group", [["", "All groups"], ...groupChoices()]),
      dateRange({ ...inQuery("from"), value: from }, { ...inQuery("to"), value: to }),
    ),
    whenLoaded(usage, (report) => {
      const sum = group
        ? report.groups.find(({ name }) => name.toLowerCase() === group.toLowerCase())
        : report.total;
      if (!sum) return notice("warn", `There is no group ${group}.`);
      return [
        totals(sum, report),
        card(
          "Hours on, by day",
          small(`Days in ${report.timeZone}`),
          dayChart(report.days, sum.onHoursByDay),
        ),
        byWeek(sum, report),
        div(
          { class: "columns" },
          card("Hours on, by group", chartKey(), groupChart(report.groups)),
          leftOn(report, group),
        ),
      ];
    }),
  ];
}

/** @param {number} cost @param {Api.Usage} report */
const costText = (cost, { currency }) =>
  cost.toLocaleString(undefined, currency ? { style: "currency", currency } : { minimumFractionDigits: 2 });

/** @param {Api.Sum} sum @param {Api.Usage} report */
function byWeek({ weeks, outsideCost }, report) {
  const priced = outsideCost !== undefined;
  return card(
    "Outside working time, by week",
    report.energyPrice === undefined && small("With the setting energy-price, this shows its cost."),
    dataTable(
      "Outside working time, by week",
      ["From", "Outside working time", ...(priced ? ["Cost"] : []), "Not known"],
      weeks.map((week) => [
        `${dayText(startOf(week.from))}${week.days < 7 ? ` (${count(week.days, "day")})` : ""}`,
        weekBar(week.outsideHours, Math.max(...weeks.map((other) => other.outsideHours))),
        ...(priced ? [costText(week.outsideCost ?? 0, report)] : []),
        hoursText(week.unknownHours),
      ]),
    ),
  );
}

/** @param {Api.Sum} sum @param {Api.Usage} report */
function totals({ onHours, outsideHours, outsideCost, unknownHours, kwh, metered, displayCount }, report) {
  /** @param {string} name @param {string} value @param {string} detail */
  const total = (name, value, detail) => div({ class: "count" }, span(name), strong(value), small(detail));
  return div(
    { class: "totals" },
    total("On", hoursText(onHours), `Over ${count(displayCount, "display")}`),
    total(
      "On outside working time",
      hoursText(outsideHours),
      onHours ? `${figure((100 * outsideHours) / onHours)}% of the hours on` : "",
    ),
    total(
      "Energy, estimated",
      kwh === undefined ? "–" : `${figure(kwh, 1)} kWh`,
      kwh === undefined ? "No display has a wattage" : `For the ${figure(metered)} with a wattage`,
    ),
    outsideCost !== undefined &&
      total("Cost outside", costText(outsideCost, report), `For the ${figure(metered)} with a wattage`),
    total("Not known", hoursText(unknownHours), "Not watched, or not answering"),
  );
}

/** @param {Api.Usage} report @param {string} [group] */
function leftOn(report, group) {
  const worst = report.displays
    .filter(({ id, outsideHours }) => {
      const display = live.displays.get(id);
      return outsideHours > 0 && (!group || (display && isIn(display, group)));
    })
    .sort((a, b) => b.outsideHours - a.outsideHours)
    .slice(0, MOST_DISPLAYS);
  return card(
    "Left on the longest",
    null,
    worst.length
      ? dataTable(
          "Left on the longest",
          ["Display", "Outside working time", "In all"],
          worst.map(({ id, name, removed, outsideHours, onHours }) => [
            removed ? `${name} (removed)` : displayLink(id),
            hoursText(outsideHours),
            hoursText(onHours),
          ]),
        )
      : p({ class: "muted" }, "No display is known to have been on outside working time."),
  );
}
