import { pathOf, withQuery } from "../lib/api.js";
import { a, div, h2, li, section, span, ul } from "../lib/html.js";
import { route } from "../lib/route.js";
import { compareNames, count } from "../lib/words.js";
import { live } from "../live/live.js";
import { hasRole } from "../live/session.js";
import { link } from "../ui/parts.js";
import { h } from "../vendor/preact.js";
import { renameAction } from "./groups.js";
import { PerDisplay, selectBox } from "./selection.js";
import { marksOf, statusBadge, summaryOf, toneOf } from "./status.js";
import { allGroups } from "./targets.js";

/** Divisible by most column counts, so that a block ends with a full row. */
const BLOCK = 120;

/** Each display appears once, under the smallest of its groups: that one says most about it. @param {Api.Display[]} displays */
export function byHomeGroup(displays) {
  /** @type {Map<string, string>} */
  const homes = new Map();
  for (const { name, members } of allGroups().sort((a, b) => b.members.length - a.members.length)) {
    for (const { id } of members) homes.set(id, name);
  }
  return [...Map.groupBy(displays, (display) => homes.get(display.id) ?? "")]
    .sort(([a], [b]) => Number(!a) - Number(!b) || compareNames(a, b))
    .map(([name, members]) => ({ name, members }));
}

/** @param {Api.Display[]} displays */
export function onText(displays) {
  const on = displays.filter((display) => display.status === "on").length;
  return live.stale ? count(displays.length, "display") : `${on} of ${displays.length} on`;
}

/** @param {Api.Display[]} displays */
export function tileGroups(displays) {
  const { group } = route.query;
  const groups = group ? [{ name: group, members: displays }] : byHomeGroup(displays);
  const shown = new Set(displays);
  const everywhere = new Map(allGroups().map(({ name, members }) => [name.toLowerCase(), members]));
  return groups.map(({ name, members }) => {
    const whole = everywhere.get(name.toLowerCase())?.filter((display) => shown.has(display)) ?? members;
    const elsewhere = whole.length - members.length;
    return section(
      { key: name, class: "group" },
      div(
        { class: "group-head" },
        selectBox(name ? `group ${name}` : "displays without a group", whole),
        h2(name || "No group"),
        name && hasRole("admin") && renameAction(name),
        span({ class: "muted" }, onText(whole)),
        elsewhere > 0 &&
          link(withQuery("/", { ...route.query, group: name }), `${elsewhere} of them under other groups`),
      ),
      blocks(members),
    );
  });
}

/** A large group is cut into blocks, which the browser skips while they are out of view. @param {Api.Display[]} displays */
function blocks(displays) {
  return Array.from({ length: Math.ceil(displays.length / BLOCK) }, (_, i) => {
    const block = displays.slice(i * BLOCK, (i + 1) * BLOCK);
    return ul(
      { class: "tiles", style: { "--tiles": block.length } },
      block.map((display) => h(PerDisplay, { key: display.id, display, draw: tile })),
    );
  });
}

/** @param {Api.Display} display */
function tile(display) {
  return li(
    { class: `tile tone-${toneOf(display)}`, "data-display": display.id },
    a({ href: `#${pathOf("displays", display.id)}`, title: display.name }, display.name),
    selectBox(display.name, [display]),
    statusBadge(display),
    marksOf(display),
    span({ class: "summary" }, summaryOf(display)),
  );
}
