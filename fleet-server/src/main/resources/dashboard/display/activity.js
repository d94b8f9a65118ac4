import { jobBadge, jobLink, originText, outcomeBadge } from "../job/report.js";
import { pathOf, withQuery } from "../lib/api.js";
import { code, div, p } from "../lib/html.js";
import { momentText, preciseText } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital } from "../lib/words.js";
import { live } from "../live/live.js";
import { checkBox, inQuery, segments } from "../ui/forms.js";
import { card, dataTable, item, link, listOf, whenLoaded } from "../ui/parts.js";
import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";

/** A display's jobs, or the bytes on its line. @param {{ id: string }} props */
export function Activity({ id }) {
  const { value, onChange } = inQuery("tab");
  return card(
    "Activity",
    segments("Activity", value, onChange, [
      ["", "History"],
      ["trace", "Wire trace"],
    ]),
    h(value === "trace" ? Trace : RecentJobs, { id }),
  );
}

/** @param {{ id: string }} props */
function RecentJobs({ id }) {
  /** @type {Loaded<Api.List<Api.Job>>} */
  const jobs = useData(withQuery("/jobs", { display: id, limit: 8 }), { version: live.jobsEnded });
  return [
    listOf(jobs, "Nothing has been sent to this display.", (job) => {
      const result = job.results?.[0];
      return item(
        jobLink(job),
        [capital(momentText(job.createdAt)), originText(job), result?.reason].filter(Boolean).join(" · "),
        result ? outcomeBadge(result) : jobBadge(job),
      );
    }),
    jobs.data?.next &&
      div({ class: "more" }, link(withQuery("/history", { display: id }), "All of its history")),
  ];
}

const DIRECTIONS = { sent: "→ sent", received: "← received", note: "note" };

/** @param {{ id: string }} props */
function Trace({ id }) {
  const [following, setFollowing] = useState(true);
  /** @type {Loaded<Api.List<Api.WireEvent>>} */
  const trace = useData(`${pathOf("displays", id)}/trace`, { every: following ? 2000 : undefined });
  return div(
    { class: "stack trace" },
    checkBox("Follow, newest first", { value: following, onChange: setFollowing }),
    whenLoaded(trace, ({ items }) =>
      items.length
        ? dataTable(
            "Wire trace",
            ["Time", "Way", "Bytes", "Meaning"],
            items
              .toReversed()
              .map((event) => [
                preciseText(event.at),
                DIRECTIONS[event.direction],
                code(event.hex),
                event.meaning,
              ]),
          )
        : p({ class: "muted" }, "Nothing has crossed the wire yet."),
    ),
  );
}
