import { div, span } from "../lib/html.js";
import { redraw } from "../lib/redraw.js";
import { iconAction } from "./actions.js";
import { icon } from "./icons.js";

const MOST = 4;
const LINGER_MS = 5000;

/** @type {{ text: string, tone: string }[]} */
let toasts = [];

/** Good news passes; a warning or an error stays until dismissed. @param {string} text @param {"on" | "warn" | "unreachable"} tone */
export function toast(text, tone = "on") {
  const message = { text, tone };
  toasts = [...toasts.filter((other) => other.text !== text), message].slice(-MOST);
  if (tone === "on") setTimeout(() => dismiss(message), LINGER_MS);
  redraw();
}

/** @param {object} message */
function dismiss(message) {
  toasts = toasts.filter((other) => other !== message);
  redraw();
}

export function toastList() {
  return div(
    { class: "toasts", "aria-live": "polite" },
    toasts.map((message) =>
      div(
        { key: message.text, class: `card toast tone-${message.tone}` },
        icon(message.tone === "on" ? "check" : "warning"),
        span(message.text),
        iconAction("close", "Dismiss", () => dismiss(message)),
      ),
    ),
  );
}
