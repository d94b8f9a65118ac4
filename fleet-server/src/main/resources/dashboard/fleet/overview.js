import { withQuery } from "../lib/api.js";
import { button, div, li, p, span, strong, ul } from "../lib/html.js";
import { route, setQuery } from "../lib/route.js";
import { momentText } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, count, figure, some, stepsText } from "../lib/words.js";
import { live } from "../live/live.js";
import { isLimited } from "../live/session.js";
import { icon } from "../ui/icons.js";
import { glance, link } from "../ui/parts.js";
import { isMissing, STATUSES } from "./status.js";
import { targetText } from "./targets.js";

/** @param {Api.Display[]} displays @param {boolean} asFilters whether each count is a button that filters */
export function statusCounts(displays, asFilters) {
  const byStatus = Map.groupBy(displays, (display) => display.status);
  return div(
    { class: "counts" },
    STATUSES.map((status) => {
      const amount = byStatus.get(status)?.length ?? 0;
      const pressed = route.query.status === status;
      const look = { class: `count tone-${amount && !live.stale ? status : "unknown"}` };
      const content = [
        strong(live.stale ? "–" : figure(amount)),
        span({ class: "status" }, icon(status), capital(status)),
      ];
      const onClick = () => setQuery({ status: pressed ? "" : status });
      return asFilters
        ? button({ ...look, type: "button", "aria-pressed": pressed, onClick }, content)
        : div(look, content);
    }),
  );
}

/** What somebody should look at, each with where to look. @returns {{ text: string, path: string }[]} */
function useConcerns() {
  /** @type {Loaded<Api.List<Api.Site>>} */
  const sites = useData("/sites", { every: 15_000, version: live.alerts.size });
  const quiet = live.sorted.filter(isMissing);
  const faulty = live.sorted.flatMap(({ name, faults }) =>
    faults ? [`${name} (${faults.join(", ")})`] : [],
  );
  const inNeed = withQuery("/", { status: "attention", whose: isLimited() && "all" });
  const names = some(
    quiet.map((display) => display.name),
    2,
  );
  return [
    ...(sites.data?.items ?? [])
      .filter((site) => !site.hasNode)
      .map((site) => ({
        text: `Site ${site.name} has no node: nothing drives its ${count(site.displayCount, "display")}`,
        path: "/setup",
      })),
    ...(quiet.length
      ? [
          {
            text: `${count(quiet.length, "display")} not answering: ${names}`,
            path: inNeed,
          },
        ]
      : []),
    ...(faulty.length
      ? [
          {
            text: `${count(faulty.length, "display")} reporting a fault: ${some(faulty, 2)}`,
            path: inNeed,
          },
        ]
      : []),
    ...[...live.alerts.values()].map((alert) => ({ text: capital(alert.text), path: "/alerts" })),
  ];
}

export function Attention() {
  const concerns = useConcerns();
  const tone = live.stale ? "unknown" : concerns.length ? "warn" : "on";
  return glance(
    tone,
    live.stale ? "unknown" : concerns.length ? "warning" : "check",
    "Needs attention",
    live.stale
      ? p("Not known without the server.")
      : concerns.length
        ? ul(concerns.slice(0, 3).map(({ text, path }) => li(link(path, text))))
        : p("Nothing at the moment."),
    !live.stale && concerns.length > 3 && link("/alerts", `and ${concerns.length - 3} more`),
  );
}

/** The schedule that comes next, if any; undefined until that is known. */
function useNextRun() {
  /** @type {Loaded<Api.List<Api.Schedule>>} */
  const { data } = useData("/schedules", { every: 30_000 });
  const coming = data?.items.flatMap(({ next, ...schedule }) => (next ? [{ ...schedule, next }] : []));
  return coming && (coming.sort((a, b) => Date.parse(a.next) - Date.parse(b.next))[0] ?? null);
}

export function NextRun() {
  const run = useNextRun();
  const held = live.sorted.filter((display) => display.hold).length;
  return glance(
    "waking",
    "schedules",
    "Next scheduled run",
    run === undefined
      ? p("…")
      : run
        ? p(
            link("/schedules", capital(momentText(run.next))),
            ` · ${stepsText(run.steps)} for ${targetText(run.target)}`,
          )
        : p("Nothing is scheduled."),
    held > 0 && p({ class: "muted" }, `${count(held, "display")} on hold`),
  );
}
