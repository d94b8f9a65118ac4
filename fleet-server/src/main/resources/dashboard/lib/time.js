import { live } from "../live/live.js";
import { capital } from "./words.js";

export const HOUR = 3_600_000;
export const WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
export const WEEKDAYS = WEEK.slice(0, 5);
export const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @typedef {string | number | Date} Time */

/** @param {Intl.DateTimeFormatOptions} options @returns {(time: Time) => string} */
function formatter(options) {
  const format = new Intl.DateTimeFormat(undefined, { hourCycle: "h23", ...options });
  return (time) => format.format(new Date(time));
}

export const clockText = formatter({ hour: "2-digit", minute: "2-digit" });
export const preciseText = formatter({
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});
export const dayText = formatter({ weekday: "short", day: "numeric", month: "short" });
export const shortDateText = formatter({ day: "numeric", month: "short" });
export const dateText = formatter({ day: "numeric", month: "short", year: "numeric" });

/** The server's time, so that a wrong clock here does not make old values look fresh. */
export const now = () => Date.now() + live.skew;

/** The local midnight that starts the day some days from today. @param {number} days */
export function midnight(days) {
  const today = new Date(now());
  return new Date(today.getFullYear(), today.getMonth(), today.getDate() + days);
}

/** As a `datetime-local` field has it. @param {Time} time */
export function localInput(time) {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** The local date, as `2030-01-31`. @param {Time} time */
export const isoDate = (time) => localInput(time).slice(0, 10);

/** The start of a date such as `2030-01-31`, here rather than in UTC. @param {string} date */
export const startOf = (date) => new Date(`${date}T00:00`);

/** Such as `today 18:00`. @param {Time} time */
export function momentText(time) {
  const near = ["yesterday", "today", "tomorrow"].find((_, i) => isoDate(midnight(i - 1)) === isoDate(time));
  const far = Math.abs(new Date(time).getTime() - now()) > 180 * 24 * HOUR;
  return `${near ?? (far ? dateText : dayText)(time)} ${clockText(time)}`;
}

/** Only the time, if it is on the day of the start. @param {Time} end @param {Time} start */
export const endText = (end, start) => (isoDate(end) === isoDate(start) ? clockText : momentText)(end);

/** A text whose ISO 8601 instants are in the reader's zone. @param {string} text */
export const withLocalTimes = (text) =>
  text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (time) =>
    Number.isNaN(Date.parse(time)) ? time : `${dateText(time)} ${clockText(time)}`,
  );

/** In its two largest units. @param {number} ms */
export function lengthText(ms) {
  const minutes = Math.floor(ms / 60_000);
  const hours = Math.floor(minutes / 60);
  if (hours >= 48) return `${Math.floor(hours / 24)} days ${hours % 24} h`;
  if (hours) return `${hours} h ${minutes % 60} min`;
  return minutes ? `${minutes} min` : `${Math.floor(ms / 1000)} s`;
}

/** @param {Time} time */
export function ago(time) {
  const seconds = Math.floor((now() - new Date(time).getTime()) / 1000);
  if (seconds < 5) return "just now";
  if (seconds < 60) return `${seconds} s ago`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ago`;
  return seconds < 48 * 3600
    ? `${Math.floor(seconds / 3600)} h ago`
    : `${Math.floor(seconds / 86_400)} days ago`;
}

/** @param {string[]} days */
export function daysText(days) {
  if (days.length === WEEK.length) return "Every day";
  return days.join() === WEEKDAYS.join() ? "Weekdays" : days.map(capital).join(", ");
}

/** A zone can have several names, as UTC and Etc/UTC are one. @param {string} timeZone */
function usualName(timeZone) {
  try {
    const name = Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
    return name.replace(/^(Etc\/)?(UTC|GMT)$/, "UTC");
  } catch {
    return timeZone; // The server knows zones that a browser does not.
  }
}

/** Names a zone only where it is not the reader's own. @param {string} [zone] */
export const zoneText = (zone) => (zone && usualName(zone) !== usualName(LOCAL_ZONE) ? ` (${zone})` : "");
