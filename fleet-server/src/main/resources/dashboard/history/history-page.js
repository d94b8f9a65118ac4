import { targetText } from "../fleet/targets.js";
import { countsText, jobBadge, jobLink, originText, outcomeBadge, retryLinks } from "../job/report.js";
import { latestOf } from "../job/send.js";
import { withQuery } from "../lib/api.js";
import { div, small, span, strong } from "../lib/html.js";
import { go, route, setQuery } from "../lib/route.js";
import { momentText, startOf } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, singular } from "../lib/words.js";
import { live } from "../live/live.js";
import { action, downloadLink } from "../ui/actions.js";
import { choice, dropDown, inQuery, segments, titled } from "../ui/forms.js";
import { dataTable, empty, fieldChanges, pageHead, whenLoaded } from "../ui/parts.js";
import { dateRange } from "../ui/pickers.js";
import { h } from "../vendor/preact.js";

const OUTCOMES = [
  "confirmed",
  "unconfirmed",
  "refused",
  "unreachable",
  "unsupported",
  "skipped",
  "superseded",
  "busy",
  "cancelled",
];

export function HistoryPage() {
  const { tab = "", display, origin, outcome, from, to, before } = route.query;
  const period = { since: from && startOf(from).toJSON(), until: to && new Date(`${to}T24:00`).toJSON() };
  const path = tab
    ? withQuery("/changes", period)
    : withQuery("/jobs", { display, origin, outcome, ...period });
  const page = withQuery(path, { before });
  return [
    pageHead(
      "History",
      "Who did what, and what came of it.",
      downloadLink("Export CSV", withQuery(path, { format: "csv" })),
    ),
    div(
      { class: "toolbar filters" },
      segments("Kind of history", tab, filter("tab").onChange, [
        ["", "Jobs"],
        ["changes", "Changes"],
      ]),
      !tab && [
        dropDown(
          filter("display"),
          [["", "Any display"], ...live.sorted.map(({ id, name }) => choice(id, name))],
          { "aria-label": "Display" },
        ),
        dropDown(
          filter("origin"),
          [["", "Any origin"], ...titled(["person", "schedule", "policy", "hold", "booking"])],
          {
            "aria-label": "Origin",
          },
        ),
        dropDown(filter("outcome"), [["", "Any outcome"], ...titled(OUTCOMES)], { "aria-label": "Outcome" }),
      ],
      dateRange(filter("from"), filter("to")),
    ),
    div(
      { class: `card history ${tab ? "of-changes" : "of-jobs"}` },
      h(tab ? ChangeTable : JobTable, { page }),
    ),
  ];
}

/** Changing a filter goes back to the newest page. @param {string} name @returns {Bound<string>} */
const filter = (name) => ({
  value: inQuery(name).value,
  onChange: (value) => setQuery({ [name]: value, before: "" }),
});

/** @template T @param {Loaded<Api.List<T>>} loaded @param {string[]} heads @param {(entry: T) => Child[]} cells */
function pagedTable(loaded, heads, cells) {
  return whenLoaded(loaded, ({ items, next }) => [
    items.length ? dataTable("History", heads, items.map(cells)) : empty("history", "Nothing here."),
    (route.query.before || next) &&
      div(
        { class: "more" },
        route.query.before && action("Newest", () => setQuery({ before: "" })),
        next && action("Older", () => go(withQuery("/history", { ...route.query, before: next }))),
      ),
  ]);
}

/** @param {{ page: string }} props */
function JobTable({ page }) {
  /** @type {Loaded<Api.List<Api.Job>>} */
  const jobs = useData(page, { every: 10_000, version: live.jobsEnded });
  return pagedTable(jobs, ["When", "What", "Result", "For", "By"], (listed) => {
    const job = latestOf(listed);
    const retries = (jobs.data?.items ?? []).filter((other) => other.retryOf === job.id).map(({ id }) => id);
    const own = route.query.display && listed.results?.[0];
    return [
      timeCell(job.createdAt),
      jobLink(job),
      span(
        { class: "inline wrap" },
        own ? outcomeBadge(own) : [jobBadge(job), job.total > 1 && small(countsText(job))],
        retries.length > 0 && small(retryLinks(retries.reverse())),
      ),
      capital(targetText(job.target)),
      originText(job),
    ];
  });
}

/** @param {{ page: string }} props */
function ChangeTable({ page }) {
  /** @type {Loaded<Api.List<Api.Change>>} */
  const changes = useData(page, { every: 10_000 });
  return pagedTable(changes, ["When", "What", "By", "Details"], (change) => [
    timeCell(change.at),
    span(`${capital(change.action)} ${singular(change.kind)} `, strong(change.document)),
    span({ class: "nowrap" }, change.by),
    differences(change).length > 0
      ? fieldChanges(differences(change))
      : small("Something that is not shown, such as a password"),
  ]);
}

/** @param {string} time */
const timeCell = (time) =>
  span({ class: "nowrap", title: new Date(time).toLocaleString() }, capital(momentText(time)));

/** @param {Api.Change} change */
function differences({ before = {}, after = {} }) {
  return Object.keys({ ...before, ...after })
    .map((name) => ({ field: name, from: before[name], to: after[name] }))
    .filter(({ field: name, from, to }) => name !== "id" && JSON.stringify(from) !== JSON.stringify(to));
}
