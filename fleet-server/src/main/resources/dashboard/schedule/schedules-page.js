import { Calendars } from "../calendar/calendars.js";
import { targetText } from "../fleet/targets.js";
import { resultText, unmetList } from "../goal/run-result.js";
import { switchesOff, watchJob } from "../job/send.js";
import { pathOf, request } from "../lib/api.js";
import { div, p } from "../lib/html.js";
import { daysText, LOCAL_ZONE, momentText, WEEK, zoneText } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, count, stepsText } from "../lib/words.js";
import { hasRole } from "../live/session.js";
import { action, menu } from "../ui/actions.js";
import { ask, FormDialog, showDialog } from "../ui/dialogs.js";
import { badge, card, item, link, listOf, pageHead } from "../ui/parts.js";
import { remove, save } from "../ui/save.js";
import { h } from "../vendor/preact.js";
import { editSchedule } from "./editor.js";
import { Holds } from "./holds.js";
import { Week } from "./week.js";

export function SchedulesPage() {
  /** @type {Loaded<Api.List<Api.Schedule>>} */
  const schedules = useData("/schedules", { every: 30_000 });
  return [
    pageHead(
      "Schedules",
      `Times are in ${LOCAL_ZONE} unless marked.`,
      hasRole("admin") && action("New schedule", () => editSchedule(), { kind: "primary", icon: "plus" }),
    ),
    h(Week, {}),
    card(
      "All schedules",
      null,
      listOf(
        schedules,
        "No schedules yet. The usual first one switches everything off in the evening.",
        scheduleItem,
      ),
    ),
    div({ class: "columns" }, h(Holds, {}), h(Calendars, {})),
  ];
}

/** @param {Api.Schedule} schedule */
function whenText({ when, timeZone }) {
  if (when.once) return `Once, ${momentText(when.once)}`;
  return (
    (when.cron ? `Cron ${when.cron}` : `${daysText(when.days ?? WEEK)} at ${when.at}`) + zoneText(timeZone)
  );
}

/** @param {Api.Schedule} schedule */
function scheduleItem(schedule) {
  const { id, paused, next, steps, target, skip } = schedule;
  const path = pathOf("schedules", id);
  return item(
    [id, paused && badge("warn", "hold", "Paused")],
    [
      p(`${whenText(schedule)} · ${stepsText(steps)} for ${targetText(target)}`),
      !paused &&
        p(
          next ? `Next ${momentText(next)}` : "No further runs",
          skip.length > 0 && ` · skips ${skip.join(", ")}`,
        ),
    ],
    action("Runs", () => showDialog(h(RunsDialog, { id, steps }))),
    hasRole("admin") && [
      action("Edit", () => editSchedule(schedule)),
      menu("More", [
        ["Run now", () => runNow(schedule)],
        [paused ? "Resume" : "Pause", () => save("POST", `${path}/${paused ? "resume" : "pause"}`)],
        ["Delete", () => remove("schedules", id, "It will not run again.")],
      ]),
    ],
  );
}

/** @param {Api.Schedule} schedule */
async function runNow(schedule) {
  const { id, target, steps, when } = schedule;
  /** @type {Api.Preview} */
  const { displayCount } = await request("POST", "/agenda/preview", { id, target, steps, when });
  const text = `${stepsText(steps)} for ${count(displayCount, "display")}: ${targetText(target)}.`;
  if (await ask({ title: `Run ${id} now?`, text, submit: "Run now", danger: switchesOff(steps) })) {
    watchJob(await request("POST", `${pathOf("schedules", id)}/run`));
  }
}

/** @param {{ id: string, steps: Api.Step[] }} props */
function RunsDialog({ id, steps }) {
  /** @type {Loaded<Api.List<Api.Run>>} */
  const runs = useData(`${pathOf("schedules", id)}/runs?byHand=true`);
  return h(
    FormDialog,
    { title: `Past runs of ${id}` },
    listOf(runs, "It has not been due yet.", (run) =>
      item(
        capital(momentText(run.due)) + (run.runBy ? `, by ${run.runBy}` : ""),
        run.result
          ? [p(resultText(run.result, steps)), unmetList(run.result, 20)]
          : run.reason && capital(run.reason),
        run.state === "missed" ? badge("unreachable", "warning", "Missed") : capital(run.state),
        run.job && link(pathOf("jobs", run.job), "Results"),
      ),
    ),
  );
}
