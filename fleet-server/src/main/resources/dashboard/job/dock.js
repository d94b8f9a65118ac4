import { targetText } from "../fleet/targets.js";
import { pathOf } from "../lib/api.js";
import { aside, div, strong } from "../lib/html.js";
import { usePanelHeight } from "../lib/use-panel-height.js";
import { stepsText } from "../lib/words.js";
import { iconAction } from "../ui/actions.js";
import { link } from "../ui/parts.js";
import { toastList } from "../ui/toast-list.js";
import { useEffect } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { jobReport, useJob } from "./report.js";
import { unwatchJob, watched, wentWell } from "./send.js";

const LINGER_MS = 5000;

/** The strip under the page that shows the progress of this tab's jobs, and passing messages. */
export function Dock() {
  return aside(
    { ref: usePanelHeight("--dock"), class: "dock", "aria-label": "Progress and messages" },
    watched.map((job) => h(WatchedJob, { key: job.id, known: job })),
    toastList(),
  );
}

/** @param {{ known: Api.Job }} props */
function WatchedJob({ known }) {
  const job = useJob(known.id, known).data ?? known;
  const fine = wentWell(job) && !job.results?.some((result) => result.reason);
  useEffect(() => {
    const timer = fine ? setTimeout(() => unwatchJob(job.id), LINGER_MS) : undefined;
    return () => clearTimeout(timer);
  }, [fine]);
  return div(
    { class: "card watched" },
    div(
      { class: "spread" },
      link(pathOf("jobs", job.id), strong(stepsText(job.steps)), ` · ${targetText(job.target)}`),
      iconAction("close", "Dismiss", () => unwatchJob(job.id)),
    ),
    jobReport(job),
  );
}
