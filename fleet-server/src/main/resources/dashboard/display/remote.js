import { sendJob } from "../job/send.js";
import { details, div, fieldset, span, summary } from "../lib/html.js";
import { titleOf } from "../lib/words.js";
import { live } from "../live/live.js";
import { action, iconAction } from "../ui/actions.js";
import { card } from "../ui/parts.js";

/** The keys that have a fixed place, row by row; the rest fold away. */
const PAD = [
  "menu",
  "up",
  "home",
  "left",
  "enter",
  "right",
  "input",
  "down",
  "exit",
  "volume-down",
  "mute",
  "volume-up",
];
const ARROWS = ["up", "down", "left", "right"];
const SHORT = new Map(Object.entries({ enter: "OK", "volume-down": "Vol −", "volume-up": "Vol +" }));

/** @param {Api.Display} display @param {Api.Model} model */
export function remoteCard(display, model) {
  /** @param {string} press */
  const key = (press) => {
    const send = () => sendJob([display], [{ press }]);
    return ARROWS.includes(press)
      ? iconAction(press, titleOf(press), send)
      : action(SHORT.get(press) ?? titleOf(press.replace("digit-", "")), send, {
          kind: press === "enter" ? "primary" : undefined,
        });
  };
  const others = model.keys.filter((name) => !PAD.includes(name));
  return card(
    "Remote control",
    null,
    fieldset(
      { class: "stack", disabled: live.stale },
      div(
        { class: "pad" },
        PAD.map((name) => (model.keys.includes(name) ? key(name) : span())),
      ),
      others.length > 0 && details(summary("More keys"), div({ class: "toolbar keys" }, others.map(key))),
    ),
  );
}
