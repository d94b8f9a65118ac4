import { span } from "../lib/html.js";
import { ago } from "../lib/time.js";
import { capital, titleOf } from "../lib/words.js";
import { live } from "../live/live.js";
import { session } from "../live/session.js";
import { icon } from "../ui/icons.js";
import { badge } from "../ui/parts.js";

/** Each status has a word and a shape, so colour is never the only sign. @type {Api.Status[]} */
export const STATUSES = ["on", "standby", "waking", "silent", "unreachable", "unknown"];

/** Most displays are silent in standby on their own network port. @param {Api.Display} display */
export const onOwnPort = (display) => display.address.startsWith("tcp://");

/** The server says so only of a display that has answered before. @param {Api.Display} display */
export const isProbablyInStandby = ({ status, statusDetail }) =>
  status === "silent" && statusDetail?.startsWith("probably in standby") === true;

/** @param {Api.Display} display */
export const isMissing = (display) =>
  display.status === "unreachable" || (display.status === "silent" && !isProbablyInStandby(display));

/** @param {Api.Display} display */
export const needsAttention = (display) => isMissing(display) || display.faults !== undefined;

/** @param {Api.Display} display */
export const toneOf = (display) =>
  !live.stale && display.status === "silent" && isMissing(display) ? "warn" : currentStatus(display);

/** Whether a display's values are only the last that were set. @param {Api.Display} display */
const isWriteOnly = (display) => session.models.get(display.model)?.readable === false;

/** @param {Api.Display} display */
export const modelTitle = (display) => session.models.get(display.model)?.title ?? display.model;

/** Without the server, a status is in the past tense. @param {Api.Display} display */
export const statusText = ({ status }) =>
  live.stale ? `Was ${status === "standby" ? "in standby" : status}` : capital(status);

/** @param {Api.Display} display */
export const currentStatus = (display) => (live.stale ? "unknown" : display.status);

/** @param {Api.Display} display */
export const statusBadge = (display) => badge(toneOf(display), currentStatus(display), statusText(display));

/** A few words to go with the status. @param {Api.Display} display */
export function summaryOf(display) {
  const { input, volume, mute } = display.settings;
  if (isProbablyInStandby(display)) return "Probably in standby";
  if (isMissing(display)) return display.lastSeen ? `Seen ${ago(display.lastSeen)}` : "Never seen";
  if (display.faults) return capital(display.faults.join(", "));
  if (display.status !== "on") return modelTitle(display);
  const sound = mute === "on" ? "Muted" : volume !== undefined && `Volume ${volume}`;
  const values = [input !== undefined && titleOf(input), sound].filter(Boolean).join(" · ");
  return values && isWriteOnly(display) ? `Last set: ${values}` : values || modelTitle(display);
}

/** Marks for what else is worth knowing at a glance. @param {Api.Display} display */
export function marksOf({ faults, hold, settings, status, notes }) {
  return span(
    { class: "marks" },
    faults && icon("warning", capital(faults.join(", "))),
    hold && icon("hold", "On hold"),
    status === "on" && settings.freeze === "on" && icon("freeze", "Picture frozen"),
    status === "on" && settings["key-lock"] === "on" && icon("key-lock", "Keys locked"),
    status === "on" && notes.length > 0 && icon("info", capital(notes.join(", "))),
  );
}
