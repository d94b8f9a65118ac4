import { switchesOff } from "../job/send.js";
import { pathOf, withQuery } from "../lib/api.js";
import { li, p, ul } from "../lib/html.js";
import { HOUR, isoDate, midnight, momentText, now } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, figure } from "../lib/words.js";
import { live } from "../live/live.js";
import { glance, link } from "../ui/parts.js";
import { h } from "../vendor/preact.js";

const MOST_SCHEDULES = 4;

/** Such as `197 off, 1 on hold, 2 failed`. @param {Api.RunResult} result @param {Api.Step[]} steps */
export function resultText({ met, pending, held, failed, unmet }, steps) {
  const onHold = unmet.filter(({ reason }) => reason.startsWith("on hold")).length;
  /** @type {[number, string][]} */
  const others = [
    [pending, "to go"],
    [onHold, "on hold"],
    [held - onHold, "left alone"],
    [failed, "failed"],
  ];
  return [
    `${figure(met)} ${switchesOff(steps) ? "off" : "done"}`,
    ...others.filter(([amount]) => amount > 0).map(([amount, word]) => `${figure(amount)} ${word}`),
  ].join(", ");
}

/** The displays that are not as a run wanted them, and why. @param {Api.RunResult} result @param {number} most */
export function unmetList({ unmet, pending, held, failed }, most) {
  const shown = unmet.slice(0, most);
  const more = pending + held + failed - shown.length;
  const byCause = Map.groupBy(
    shown,
    ({ state, reason }) => `${state === "failed" ? " failed" : ""} · ${reason}`,
  );
  return (
    shown.length > 0 &&
    ul(
      { class: "unmet" },
      [...byCause].map(([cause, alike]) =>
        li(
          alike.map(({ display, name }, i) => [i > 0 && ", ", link(pathOf("displays", display), name)]),
          cause,
        ),
      ),
      more > 0 && li(`and ${figure(more)} more`),
    )
  );
}

/** How the latest power-off went, for each of the first few schedules that have one. */
export function LastPowerOffs() {
  /** @type {Loaded<Api.List<Api.Schedule>>} */
  const { data } = useData("/schedules");
  return (data?.items ?? [])
    .filter((schedule) => switchesOff(schedule.steps))
    .sort((a, b) => Number(!a.next) - Number(!b.next))
    .slice(0, MOST_SCHEDULES)
    .map((schedule) => h(LastRun, { key: schedule.id, schedule }));
}

/** @param {{ schedule: Api.Schedule }} props */
function LastRun({ schedule }) {
  /** @type {Loaded<Api.List<Api.Run>>} */
  const { data } = useData(withQuery(`${pathOf("schedules", schedule.id)}/runs`, { limit: 1 }), {
    every: 15_000,
    version: live.alerts.size,
  });
  const run = data?.items[0];
  if (!run || now() - Date.parse(run.due) > 7 * 24 * HOUR || (run.state === "ran" && !run.result))
    return null;
  const { result } = run;
  const wrong = run.state === "missed" || Boolean(result?.failed);
  const tone = wrong ? "warn" : result && !result.pending ? "on" : "waking";
  return glance(
    tone,
    wrong ? "warning" : tone === "on" ? "check" : "schedules",
    `${whenText(run.due)}: ${result ? resultText(result, schedule.steps) : run.state}`,
    p({ class: "muted" }, link("/schedules", schedule.id), run.reason && ` · ${run.reason}`),
    result && unmetList(result, 3),
  );
}

/** @param {string} due */
function whenText(due) {
  const lastNight = isoDate(due) === isoDate(midnight(-1)) && new Date(due).getHours() >= 16;
  return lastNight ? "Last night" : capital(momentText(due));
}
