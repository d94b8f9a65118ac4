import { switchesOff } from "../job/send.js";
import { withQuery } from "../lib/api.js";
import { div, h3, li, ol, p, small, strong } from "../lib/html.js";
import { route, setQuery } from "../lib/route.js";
import { clockText, dayText, endText, isoDate, midnight, now, WEEK } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { count, stepsText } from "../lib/words.js";
import { action, iconAction } from "../ui/actions.js";
import { card, warningList, whenLoaded } from "../ui/parts.js";

/** A cron schedule can fill a day; the rest are counted. */
const MOST_IN_A_DAY = 8;

/** Nor may a school's bookings crowd its schedules out. */
const MOST_HELD_IN_A_DAY = 4;

/** Seven days of the agenda: what runs, on how many displays, what is skipped and why, and what is held. */
export function Week() {
  const weeks = Math.max(0, Math.trunc(Number(route.query.week)) || 0);
  const days = WEEK.map((_, i) => midnight(weeks * 7 + i));
  const from = weeks ? midnight(weeks * 7).toISOString() : undefined;
  // One day more, since a day with a clock change is not 24 hours.
  /** @type {Loaded<Api.Agenda>} */
  const agenda = useData(withQuery("/agenda", { from, days: 8 }), { every: 60_000 });
  const { items = [], holds = [] } = agenda.data ?? {};
  const entries = [
    ...items.map((occurrence) => ({ at: Date.parse(occurrence.at), draw: () => entry(occurrence) })),
    ...holds.map((period) => {
      const at = Math.max(weeks ? midnight(weeks * 7).getTime() : now(), Date.parse(period.from ?? "") || 0);
      return { at, held: true, draw: () => heldEntry(period, at) };
    }),
  ].sort((one, other) => one.at - other.at);
  const byDay = Map.groupBy(entries, ({ at }) => isoDate(at));
  /** @param {number} week */
  const show = (week) => setQuery({ week: week > 0 ? String(week) : "" });
  return card(
    weeks ? `From ${dayText(midnight(weeks * 7))}` : "The next seven days",
    [
      weeks > 0 && [
        action("Today", () => show(0), { kind: "quiet" }),
        iconAction("left", "Earlier week", () => show(weeks - 1)),
      ],
      iconAction("right", "Later week", () => show(weeks + 1)),
    ],
    div(
      { class: "stack" },
      whenLoaded(agenda, ({ warnings }) => [
        warningList(warnings),
        div(
          { class: "week" },
          days.map((day, i) => dayColumn(day, weeks + i === 0, byDay.get(isoDate(day)) ?? [])),
        ),
      ]),
    ),
  );
}

/** @param {Date} day @param {boolean} isToday @param {{ at: number, held?: boolean, draw: () => Child }[]} entries */
function dayColumn(day, isToday, entries) {
  const shown = [
    ...entries.filter(({ held }) => !held).slice(0, MOST_IN_A_DAY),
    ...entries.filter(({ held }) => held).slice(0, MOST_HELD_IN_A_DAY),
  ].sort((one, other) => one.at - other.at);
  return div(
    { class: isToday ? "day today" : "day" },
    h3(isToday ? "Today" : dayText(day)),
    shown.length ? ol(shown.map(({ draw }) => draw())) : small(isToday ? "Nothing more" : "Nothing"),
    entries.length > shown.length && small(`and ${entries.length - shown.length} more`),
  );
}

/** @param {Api.HeldPeriod} period @param {number} at where it stands in the week */
function heldEntry({ from, until, origin, by, why, wakes, then, displayCount }, at) {
  const end = endText(until, at);
  return li(
    { class: "run tone-warn" },
    p(strong(from && Date.parse(from) === at ? `${clockText(at)}–${end}` : `Until ${end}`)),
    p(origin === "booking" ? `Booking ${by}` : `Hold${why && `: ${why}`}`),
    small(count(displayCount, "display"), wakes.length > 0 && ", switched on", then && ", then off"),
  );
}

/** @param {Api.Occurrence} occurrence */
function entry({ at, schedule, steps, displayCount, heldBy, skipped }) {
  return li(
    { class: skipped ? "run skipped" : `run tone-${switchesOff(steps) ? "silent" : "waking"}` },
    p(strong(clockText(at)), ` ${schedule}`),
    skipped ? small(`Skipped: ${skipped}`) : [p(stepsText(steps)), small(count(displayCount, "display"))],
    heldBy.map(({ reason, displayCount, runsAt }) =>
      p(small(`${displayCount} ${runsAt ? `at ${clockText(runsAt)}` : "left out"}: ${reason}`)),
    ),
  );
}
