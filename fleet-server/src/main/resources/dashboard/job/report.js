import { mayCommandAll } from "../fleet/targets.js";
import { pathOf, request } from "../lib/api.js";
import { div, p, progress, small } from "../lib/html.js";
import { useData } from "../lib/use-data.js";
import { capital, figure, stepsText } from "../lib/words.js";
import { live } from "../live/live.js";
import { mayCommand } from "../live/session.js";
import { action } from "../ui/actions.js";
import { badge, foldedDisplays, link } from "../ui/parts.js";
import { failedDisplays, latestOf, retryJob } from "./send.js";

/** A job that follows the event stream, with its results once it has ended. @param {number | string} id @param {Api.Job} [known] */
export function useJob(id, known) {
  const retry = [...live.jobs.values()].findLast((other) => other.retryOf === Number(id));
  const version = `${live.jobs.get(Number(id))?.state} ${retry?.id}`;
  /** @type {Loaded<Api.Job>} */
  const { data = known, error } = useData(pathOf("jobs", id), { version });
  return { data: data && latestOf(data), error };
}

/** @param {Api.Job} job */
export function jobBadge(job) {
  if (job.state === "running") {
    return live.stale ? badge("unknown", "unknown", "Was running") : badge("waking", "waking", "Running");
  }
  if (job.state !== "done") return badge("warn", "warning", capital(job.state));
  if (job.faults) return badge("unreachable", "warning", `${figure(job.faults)} failed`);
  return job.counts.confirmed ? badge("on", "check", "Done") : badge("standby", "info", "None confirmed");
}

/** @param {Api.Job} job */
export const countsText = (job) =>
  Object.entries(job.counts)
    .map(([outcome, amount]) => `${figure(amount)} ${outcome}`)
    .join(" · ");

/** Progress, then what did not simply work, by cause. @param {Api.Job} job */
export function jobReport(job) {
  const running = job.state === "running";
  const results = job.results?.length === job.total ? job.results : [];
  return div(
    { class: "report" },
    running && progress({ max: job.total, value: job.done, "aria-label": "Displays done" }),
    div(
      { class: "spread" },
      p({ role: "status" }, jobBadge(job)),
      running ? cancelAction(job) : retryAction(job),
    ),
    small(running ? `${figure(job.done)} of ${figure(job.total)}` : countsText(job)),
    job.retriedBy && p(retryLinks(job.retriedBy)),
    causes(results),
  );
}

/** @param {Api.Job} job */
const cancelAction = (job) =>
  mayCommandAll(job.target) && action("Cancel the rest", () => request("DELETE", pathOf("jobs", job.id)));

/** @param {Api.Job} job */
function retryAction(job) {
  const failed = job.results?.length === job.total ? failedDisplays(job) : [];
  return (
    failed.length > 0 &&
    failed.every(mayCommand) &&
    action(job.retriedBy ? "Retry again" : "Retry failed", () => retryJob(job), {
      kind: job.retriedBy ? undefined : "primary",
      icon: "retry",
    })
  );
}

/** @param {number[]} ids */
export const retryLinks = (ids) => [
  "Retried as ",
  ids.map((id, i) => [i > 0 && ", ", link(pathOf("jobs", id), `job ${id}`)]),
];

/** A reason without the display's own address, so that like causes fall together. @param {Api.Result} result */
function causeOf(result) {
  const { outcome, reason } = result.steps.find((step) => step.fault) ?? result;
  const address = live.displays.get(result.display)?.address ?? "";
  const place = address.replace(/^\w+:(\/\/)?|\?.*/g, "");
  const general = address
    ? reason?.replaceAll(address, "its address").replaceAll(place, "its address")
    : reason;
  return capital(outcome) + (general ? `: ${general}` : "");
}

/** @param {Api.Result[]} results */
function causes(results) {
  const notable = results.filter((result) => result.fault || result.reason);
  return [true, false].flatMap((fault) =>
    [
      ...Map.groupBy(
        notable.filter((result) => result.fault === fault),
        causeOf,
      ),
    ]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([cause, alike]) =>
        foldedDisplays(
          fault ? "unreachable" : "standby",
          cause,
          alike.map((result) => result.display),
        ),
      ),
  );
}

/** @param {Api.Result} result */
export function outcomeBadge({ outcome, fault }) {
  if (fault)
    return badge("unreachable", "warning", outcome === "confirmed" ? "Partly failed" : capital(outcome));
  return outcome === "confirmed"
    ? badge("on", "check", "Confirmed")
    : badge("standby", "info", capital(outcome));
}

/** @param {Api.Job} job */
export const jobLink = (job) => link(pathOf("jobs", job.id), stepsText(job.steps));

/** @param {Api.Job} job */
export const originText = ({ origin, by, runBy }) =>
  origin === "person" ? by : `${origin} ${by}${runBy ? `, run by ${runBy}` : ""}`;
