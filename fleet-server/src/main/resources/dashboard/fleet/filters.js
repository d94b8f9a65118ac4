import { isIn } from "../lib/groups.js";
import { div, input } from "../lib/html.js";
import { route, setQuery } from "../lib/route.js";
import { live } from "../live/live.js";
import { isLimited, mayCommand } from "../live/session.js";
import { queryFilter, segments } from "../ui/forms.js";
import { groupChoices, modelChoices } from "../ui/pickers.js";
import { modelTitle, needsAttention } from "./status.js";

/** An operator of some groups starts with those, unless the address asks for all or for a group. */
export const displaysInScope = () =>
  isLimited() && !route.query.whose && !route.query.group ? live.sorted.filter(mayCommand) : live.sorted;

/** For an operator of some groups. */
export const scopeSwitch = () =>
  isLimited() &&
  segments(
    "Whose displays",
    route.query.whose || route.query.group ? "all" : "",
    (whose) => setQuery({ whose, group: "" }),
    [
      ["", "Mine"],
      ["all", "All"],
    ],
  );

/** The displays that the filters in the address let through. */
export function filteredDisplays() {
  const { q = "", status, group, model } = route.query;
  const words = q.toLowerCase().split(/\s+/).filter(Boolean);
  return displaysInScope().filter(
    (display) =>
      (!status || (status === "attention" ? needsAttention(display) : display.status === status)) &&
      (!group || isIn(display, group)) &&
      (!model || display.model === model) &&
      words.every((word) => searchText(display).includes(word)),
  );
}

/** @param {Api.Display} display */
const searchText = (display) =>
  [
    display.name,
    display.id,
    display.address,
    display.mac,
    display.site,
    modelTitle(display),
    ...display.groups,
  ]
    .join(" ")
    .toLowerCase();

export const clearFilters = () => setQuery({ q: "", status: "", group: "", model: "" });

export function filterBar() {
  const models = new Set(live.sorted.map((display) => display.model));
  return div(
    { class: "toolbar grow" },
    input({
      type: "search",
      class: "search",
      placeholder: "Search displays",
      "aria-label": "Search displays",
      "aria-keyshortcuts": "/",
      value: route.query.q ?? "",
      onInput: (event) => setQuery({ q: event.currentTarget.value }),
    }),
    queryFilter("group", "Group", [["", "All groups"], ...groupChoices()]),
    queryFilter("model", "Model", [["", "All models"], ...modelChoices(({ id }) => models.has(id))]),
    segments("Layout", route.query.view ?? "", (view) => setQuery({ view }), [
      ["", "Tiles"],
      ["table", "Table"],
    ]),
  );
}
