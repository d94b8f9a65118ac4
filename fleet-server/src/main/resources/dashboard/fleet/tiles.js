import { pathOf, withQuery } from "../lib/api.js";
import { a, div, h2, li, section, span, ul } from "../lib/html.js";
import { route } from "../lib/route.js";
import { compareNames, count, groupBy } from "../lib/words.js";
import { live } from "../live/live.js";
import { h } from "../vendor/preact.js";
import { PerDisplay, selectBox } from "./selection.js";
import { marksOf, statusBadge, summaryOf, toneOf } from "./status.js";

/** Each display appears once, under the first of its groups. @param {Api.Display[]} displays */
export function byFirstGroup(displays) {
  return [...groupBy(displays, (display) => display.groups[0]?.toLowerCase() ?? "")]
    .sort(([a], [b]) => Number(!a) - Number(!b) || compareNames(a, b))
    .map(([, members]) => ({ name: members[0]?.groups[0] ?? "", members }));
}

/** @param {Api.Display[]} displays */
export function tileGroups(displays) {
  const { group } = route.query;
  const groups = group ? [{ name: group, members: displays }] : byFirstGroup(displays);
  const everywhere = groupBy(
    displays.flatMap((display) => display.groups),
    (name) => name.toLowerCase(),
  );
  return groups.map(({ name, members }) => {
    const elsewhere = (everywhere.get(name.toLowerCase())?.length ?? 0) - members.length;
    const on = members.filter((display) => display.status === "on").length;
    return section(
      { key: name, class: "group" },
      div(
        { class: "group-head" },
        selectBox(name ? `group ${name}` : "displays without a group", members),
        h2(name || "No group"),
        span(
          { class: "muted" },
          live.stale ? count(members.length, "display") : `${on} of ${members.length} on`,
        ),
        elsewhere > 0 &&
          a(
            { href: `#${withQuery("/", { ...route.query, group: name })}` },
            `${elsewhere} more under other groups`,
          ),
      ),
      ul(
        { class: "tiles" },
        members.map((display) => h(PerDisplay, { key: display.id, display, draw: tile })),
      ),
    );
  });
}

/** @param {Api.Display} display */
function tile(display) {
  return li(
    { class: `tile tone-${live.stale ? "unknown" : toneOf(display)}`, "data-display": display.id },
    a({ href: `#${pathOf("displays", display.id)}`, title: display.name }, display.name),
    selectBox(display.name, [display]),
    statusBadge(display),
    marksOf(display),
    span({ class: "summary" }, summaryOf(display)),
  );
}
