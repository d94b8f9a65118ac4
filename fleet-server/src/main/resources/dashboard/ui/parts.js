import { messageOf, pathOf } from "../lib/api.js";
import {
  a,
  dd,
  del,
  details,
  div,
  dl,
  dt,
  h1,
  h2,
  li,
  p,
  section,
  small,
  span,
  strong,
  summary,
  table,
  tbody,
  td,
  th,
  thead,
  tr,
  ul,
} from "../lib/html.js";
import { lastAddress } from "../lib/place.js";
import { withLocalTimes } from "../lib/time.js";
import { capital, figure, plainText } from "../lib/words.js";
import { live } from "../live/live.js";
import { action } from "./actions.js";
import { icon } from "./icons.js";

const MOST_LINKS = 60;

/** @param {string} title @param {Child} subtitle @param {Child[]} actions */
export const pageHead = (title, subtitle, ...actions) =>
  div(
    { class: "page-head" },
    div(h1(title), p({ class: "muted" }, subtitle)),
    div({ class: "toolbar" }, ...actions),
  );

/** @param {string} title @param {Child} actions @param {Child[]} content */
export const card = (title, actions, ...content) =>
  section(
    { class: "card" },
    div({ class: "card-head" }, h2(title), div({ class: "toolbar" }, actions)),
    ...content,
  );

/** @param {string} tone @param {string} iconName @param {string} text */
export const badge = (tone, iconName, text) => span({ class: `status tone-${tone}` }, icon(iconName), text);

/** @param {"warn" | "unreachable" | "waking"} tone @param {Child[]} content */
export const notice = (tone, ...content) =>
  div(
    { class: `notice tone-${tone}`, role: tone === "unreachable" ? "alert" : undefined },
    icon(tone === "waking" ? "info" : "warning"),
    div(...content),
  );

/** @param {unknown} failure */
export const failureNotice = (failure) => notice("unreachable", capital(messageOf(failure)));

/** @param {string[] | undefined} warnings */
export const warningList = (warnings) => warnings?.map((warning) => notice("warn", capital(warning)));

/** @param {string} iconName @param {string} text */
export const empty = (iconName, text) => div({ class: "empty" }, icon(iconName), p(text));

/** A row of a list. @param {Child} title @param {Child} detail @param {Child[]} actions */
export const item = (title, detail, ...actions) =>
  li(
    { class: "item" },
    div(div({ class: "item-title" }, title), div({ class: "muted" }, detail)),
    div({ class: "toolbar" }, ...actions),
  );

/**
 * Draws data once it is there, and says so if it could not be read.
 *
 * @template T
 * @param {Loaded<T>} loaded @param {(data: T) => Child} draw
 * @returns {Child}
 */
export function whenLoaded({ data, error }, draw) {
  // With the server lost, the banner says it all.
  const complaint =
    error &&
    !(data && live.stale) &&
    notice(
      "unreachable",
      div(
        { class: "spread" },
        capital(error),
        action("Try again", () => live.refresh()),
      ),
    );
  return [complaint, data ? draw(data) : !error && p({ class: "loading" }, "Loading…")];
}

/**
 * @template T
 * @param {Loaded<Api.List<T>>} loaded @param {string} ifNone @param {(entry: T) => Child} draw
 */
export const listOf = (loaded, ifNone, draw) =>
  whenLoaded(loaded, ({ items }) =>
    items.length ? ul({ class: "items" }, items.map(draw)) : p({ class: "muted" }, ifNone),
  );

/** Lets wide content scroll, by keyboard too. @param {string} name @param {Child} content */
export const scroller = (name, content) =>
  div({ class: "scroller", tabIndex: 0, role: "group", "aria-label": name }, content);

/** @param {string} name @param {string[]} heads @param {Child[][]} rows */
export const dataTable = (name, heads, rows) =>
  scroller(
    name,
    table(
      thead(tr(heads.map((head) => th(head)))),
      tbody(rows.map((cells) => tr(cells.map((cell) => td(cell))))),
    ),
  );

/** Names and values; those without a value are left out. @param {[string, Child][]} pairs */
export const facts = (pairs) =>
  dl(
    { class: "facts" },
    pairs.filter(([, value]) => value).map(([name, value]) => [dt(name), dd(value)]),
  );

/** @param {string} id */
export const displayLink = (id) =>
  live.displays.has(id) ? link(pathOf("displays", id), live.nameOf(id)) : id;

/** @param {string[]} ids */
export const displayLinks = (ids) =>
  ul(
    { class: "links" },
    ids.slice(0, MOST_LINKS).map((id) => li(displayLink(id))),
    ids.length > MOST_LINKS && li(`and ${figure(ids.length - MOST_LINKS)} more`),
  );

/** A line with a count, which unfolds to the displays. @param {"warn" | "unreachable" | "standby"} tone @param {string} text @param {string[]} ids */
export const foldedDisplays = (tone, text, ids) =>
  details(
    { key: tone + text, class: `cause tone-${tone}` },
    summary(icon(tone === "standby" ? "info" : "warning"), span(text), strong(figure(ids.length))),
    displayLinks(ids),
  );

/** @param {string} path @param {string} text */
export const backLink = (path, text) =>
  a({ class: "back", href: `#${lastAddress(path)}` }, icon("left"), text);

/** @param {{ field: string, from: unknown, to: unknown }[]} changes */
export function fieldChanges(changes) {
  return ul(
    { class: "changes" },
    changes.map(({ field: name, from, to }) =>
      li(
        small(`${name} `),
        from != null && del(withLocalTimes(plainText(from))),
        from != null && to != null && " → ",
        to != null && withLocalTimes(plainText(to)),
      ),
    ),
  );
}

/** To an address within the dashboard. @param {string} path @param {Child[]} content */
export const link = (path, ...content) => a({ href: `#${path}` }, ...content);

/** A warning within a row of a list. @param {string} text */
export const doubt = (text) => p({ class: "doubt" }, icon("warning"), span(capital(text)));

/** A low card with one piece of news. @param {string} tone @param {string} iconName @param {string} title @param {Child[]} content */
export const glance = (tone, iconName, title, ...content) =>
  section(
    { class: `card glance tone-${tone}` },
    span({ class: "glance-icon" }, icon(iconName)),
    div(h2(title), ...content),
  );

/** A card that explains one thing to do. @param {string} title @param {string} text @param {Child} control @param {Child} [actions] */
export const offerCard = (title, text, control, actions) =>
  card(title, actions, div({ class: "stack" }, p({ class: "muted" }, text), control));
