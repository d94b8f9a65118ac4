import { targetText } from "../fleet/targets.js";
import { jobReport, originText, outcomeBadge, useJob } from "../job/report.js";
import { pathOf } from "../lib/api.js";
import { div, p, small, span } from "../lib/html.js";
import { route } from "../lib/route.js";
import { momentText } from "../lib/time.js";
import { compareNames, stepsText, valueText } from "../lib/words.js";
import { live } from "../live/live.js";
import { backLink, card, dataTable, displayLink, link, pageHead, whenLoaded } from "../ui/parts.js";

const MOST_ROWS = 200;

export function JobPage() {
  return [backLink("/history", "History"), whenLoaded(useJob(route.id), jobDetails)];
}

/** @param {Api.Job} job */
function jobDetails(job) {
  const results = (job.results ?? []).toSorted(
    (a, b) =>
      Number(b.fault) - Number(a.fault) || compareNames(live.nameOf(a.display), live.nameOf(b.display)),
  );
  return [
    pageHead(stepsText(job.steps), [
      `Job ${job.id} · ${targetText(job.target)} · ${momentText(job.createdAt)} · ${originText(job)}`,
      job.retryOf && [" · ", link(pathOf("jobs", job.retryOf), `retry of job ${job.retryOf}`)],
    ]),
    div({ class: "card" }, jobReport(job)),
    results.length > 0 &&
      card(
        "By display",
        results.length > MOST_ROWS &&
          small(`The first ${MOST_ROWS}, failures first. The history's export has all.`),
        dataTable(
          "Results",
          ["Display", "Outcome", "Steps"],
          results
            .slice(0, MOST_ROWS)
            .map((result) => [
              displayLink(result.display),
              outcomeBadge(result),
              result.steps.map((step, i) => stepLine(job.steps[i], step)),
            ]),
        ),
      ),
  ];
}

/** @param {Api.Step | undefined} step @param {Api.StepResult} result */
function stepLine(step, { outcome, value, reason }) {
  const news = value !== undefined && value !== step?.value ? ` (${valueText(value)})` : "";
  return p(
    `${stepsText(step ? [step] : [])}: ${outcome}${news}`,
    reason && span({ class: "muted" }, ` · ${reason}`),
  );
}
