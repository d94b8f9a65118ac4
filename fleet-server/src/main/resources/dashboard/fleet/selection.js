import { input } from "../lib/html.js";
import { redraw } from "../lib/redraw.js";
import { live } from "../live/live.js";
import { mayCommand, session } from "../live/session.js";
import { Component } from "../vendor/preact.js";
import { needsAttention, summaryOf } from "./status.js";

/** The ids of the ticked displays. @type {Set<string>} */
export const selection = new Set();

/** @param {Api.Display[]} displays @param {boolean} ticked */
function setSelected(displays, ticked) {
  for (const { id } of displays) {
    if (ticked) selection.add(id);
    else selection.delete(id);
  }
  redraw();
}

export function clearSelection() {
  selection.clear();
  redraw();
}

/** One box for one display or for many; none if the user may command none of them. @param {string} name @param {Api.Display[]} displays */
export function selectBox(name, displays) {
  const allowed = displays.filter(mayCommand);
  const ticked = allowed.filter((display) => selection.has(display.id)).length;
  return (
    allowed.length > 0 &&
    input({
      type: "checkbox",
      "aria-label": `Select ${name}`,
      checked: ticked === allowed.length,
      indeterminate: ticked > 0 && ticked < allowed.length,
      onChange: (event) => setSelected(allowed, event.currentTarget.checked),
    })
  );
}

/**
 * Draws one display, and again only when something that shows has changed. This is what keeps
 * thousands of them smooth.
 *
 * @extends {Component<{ display: Api.Display, draw: (display: Api.Display) => Child }>}
 */
export class PerDisplay extends Component {
  /** @type {unknown[]} */ #drawn = [];

  /** @param {Api.Display} display */
  #inputs(display) {
    return [
      display,
      selection.has(display.id),
      live.stale,
      session.me,
      needsAttention(display) && summaryOf(display),
    ];
  }

  /** @param {{ display: Api.Display }} next */
  shouldComponentUpdate(next) {
    return this.#inputs(next.display).some((value, i) => value !== this.#drawn[i]);
  }

  render() {
    this.#drawn = this.#inputs(this.props.display);
    return this.props.draw(this.props.display);
  }
}
