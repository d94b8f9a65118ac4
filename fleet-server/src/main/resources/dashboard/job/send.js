import { targetOf } from "../fleet/targets.js";
import { pathOf, request } from "../lib/api.js";
import { redraw } from "../lib/redraw.js";
import { count, figure } from "../lib/words.js";
import { live } from "../live/live.js";
import { ask } from "../ui/dialogs.js";

const MOST_WATCHED = 3;

/** The jobs that this tab started and still shows, oldest first. @type {Api.Job[]} */
export const watched = [];

/** Jobs are posted one after another, so that quick key presses keep their order. */
let posting = Promise.resolve();

/** A job as far as it has come, by the event stream or by our own copy. @param {Api.Job} job */
export function latestOf(job) {
  const heard = live.jobs.get(job.id);
  return heard && job.state === "running" && heard.done >= job.done ? { ...job, ...heard } : job;
}

/** @param {Api.Job} job */
export const wentWell = (job) => job.state === "done" && job.counts.confirmed === job.total;

/** Shows a job's progress, in place of those that went well and the one that it repeats. @param {Api.Job} job */
export function watchJob(job) {
  const kept = watched.filter((other) => other.id !== job.retryOf && !wentWell(latestOf(other)));
  watched.splice(0, watched.length, ...[...kept, job].slice(-MOST_WATCHED));
  redraw();
}

/** @param {number} id */
export function unwatchJob(id) {
  watched.splice(0, watched.length, ...watched.filter((job) => job.id !== id));
  redraw();
}

/** The power key counts, since it switches off whatever is on. @param {Api.Step[]} steps */
export const switchesOff = (steps) =>
  steps.some(({ set, value, press }) => (set === "power" && value === "off") || press === "power");

/** Resolves to whether it may go ahead: switching several displays off asks first. @param {Api.Step[]} steps @param {Api.Display[]} displays */
async function mayGoAhead(steps, displays) {
  if (displays.length < 2 || !switchesOff(steps)) return true;
  const on = displays.filter((display) => display.status === "on").length;
  const held = displays.filter((display) => display.hold).length;
  const holds = held
    ? ` A hold does not stop this, and ${figure(held)} of them ${held === 1 ? "has" : "have"} one.`
    : "";
  return ask({
    title: `Switch off ${count(displays.length, "display")}?`,
    text: `${figure(on)} of them ${on === 1 ? "is" : "are"} on now, and may be in use.${holds}`,
    submit: `Switch off ${count(displays.length, "display")}`,
    danger: true,
  });
}

/** @param {Api.Display[]} displays @param {Api.Step[]} steps */
export async function sendJob(displays, steps) {
  const target = targetOf(displays);
  if (!(await mayGoAhead(steps, displays))) return;
  const posted = posting.then(async () => watchJob(await request("POST", "/jobs", { target, steps })));
  posting = posted.catch(() => {});
  await posted;
}

/** @param {Api.Job} job */
export async function retryJob(job) {
  const failed = (job.results ?? []).flatMap(
    (result) => (result.fault && live.displays.get(result.display)) || [],
  );
  if (await mayGoAhead(job.steps, failed)) watchJob(await request("POST", `${pathOf("jobs", job.id)}/retry`));
}
