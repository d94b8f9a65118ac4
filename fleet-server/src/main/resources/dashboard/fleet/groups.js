import { pathOf, withQuery } from "../lib/api.js";
import { p, ul } from "../lib/html.js";
import { route, setQuery } from "../lib/route.js";
import { count, singular } from "../lib/words.js";
import { iconAction } from "../ui/actions.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import { field, textInput, useForm } from "../ui/forms.js";
import { card, item, link } from "../ui/parts.js";
import { save } from "../ui/save.js";
import { toast } from "../ui/toasts.js";
import { h } from "../vendor/preact.js";
import { allGroups } from "./targets.js";

/** @param {string} name */
export const renameAction = (name) =>
  iconAction("edit", `Rename group ${name}`, () => showDialog(h(RenameDialog, { name })));

export function groupsCard() {
  const groups = allGroups().map(({ name, members }) =>
    item(link(withQuery("/", { group: name }), name), count(members.length, "display"), renameAction(name)),
  );
  return groups.length > 0 && card("Groups", null, ul({ class: "group-list" }, groups));
}

/** @param {{ name: string }} props */
function RenameDialog({ name }) {
  const [{ to }, bind] = useForm({ to: name });
  async function onSubmit() {
    /** @type {{ name: string, changes: { kind: string }[] }} */
    const renamed = await save("POST", `${pathOf("groups", name)}/rename`, { to });
    const places = [...Map.groupBy(renamed.changes, ({ kind }) => kind)].map(
      ([kind, { length }]) => `${length} ${(length === 1 ? singular(kind) : kind).replace("-", " ")}`,
    );
    if (places.length) toast(`Renamed to ${renamed.name} in ${places.join(", ")}.`);
    if (route.query.group) setQuery({ group: renamed.name });
  }
  return h(
    FormDialog,
    { title: `Rename group ${name}`, submit: "Rename", onSubmit },
    field("New name", textInput(bind("to"), { required: true, maxLength: 64, autocomplete: "off" })),
    p(
      { class: "muted" },
      "Schedules, policies, holds, bookings and accounts follow. Your own scripts and bookmarks do not.",
    ),
  );
}
