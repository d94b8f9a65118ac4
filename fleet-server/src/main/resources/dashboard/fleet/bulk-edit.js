import { isIn } from "../lib/groups.js";
import { p, small } from "../lib/html.js";
import { count, some } from "../lib/words.js";
import { menu } from "../ui/actions.js";
import { ask, FormDialog, showDialog } from "../ui/dialogs.js";
import { choice, commaList, dropDown, field, fieldGroup, textInput, toggles, useForm } from "../ui/forms.js";
import { groupChoices, modelChoices } from "../ui/pickers.js";
import { save } from "../ui/save.js";
import { toast } from "../ui/toasts.js";
import { h } from "../vendor/preact.js";
import { clearSelection } from "./selection.js";

/** The fields that many displays can have in common. @type {Choice[]} */
const SHARED = [
  ["watts", "Power draw in watts"],
  ["model", "Model"],
  ["site", "Site"],
  ["wakeAddress", "Wake address"],
];

/** What an admin can do to the entries of the selected displays. @param {Api.Display[]} displays */
export const editMenu = (displays) =>
  menu(
    "Edit",
    [
      ["Change groups…", () => showDialog(h(RegroupDialog, { displays }))],
      ["Change a field…", () => showDialog(h(FieldDialog, { displays }))],
      ["Delete…", () => removeAll(displays)],
    ],
    { iconName: "edit" },
  );

/** @param {Api.Display[]} displays */
const namesOf = (displays) =>
  some(
    displays.map(({ name }) => name),
    5,
  );

/** By id, so that it reaches no display which was not ticked. @param {"edit" | "remove"} what @param {Api.Display[]} displays @param {object} [more] */
async function send(what, displays, more) {
  /** @type {{ changes: unknown[] }} */
  const { changes } = await save("POST", `/displays/${what}`, {
    target: displays.map(({ id }) => id),
    ...more,
  });
  toast(`${what === "edit" ? "Changed" : "Deleted"} ${count(changes.length, "display")}.`);
}

/** @param {{ displays: Api.Display[] }} props */
function RegroupDialog({ displays }) {
  const [{ join, fresh, leave }, bind] = useForm({
    join: /** @type {string[]} */ ([]),
    fresh: "",
    leave: /** @type {string[]} */ ([]),
  });
  const groups = groupChoices();
  const joinable = groups.filter(
    ([name]) => !leave.includes(name) && !displays.every((display) => isIn(display, name)),
  );
  const leavable = groups.filter(
    ([name]) => !join.includes(name) && displays.some((display) => isIn(display, name)),
  );
  const addGroups = [...join, ...commaList(fresh)];
  return h(
    FormDialog,
    {
      title: `Groups of ${count(displays.length, "display")}`,
      submit: "Save",
      disabled: addGroups.length + leave.length === 0,
      onSubmit: () => send("edit", displays, { addGroups, removeGroups: leave }),
    },
    p({ class: "muted" }, namesOf(displays)),
    joinable.length > 0 && fieldGroup("Add to", toggles("Add to", bind("join"), joinable)),
    field("Add to a new group", textInput(bind("fresh"), { autocomplete: "off" })),
    leavable.length > 0 && fieldGroup("Take out of", toggles("Take out of", bind("leave"), leavable)),
    small("Their other groups stay. Schedules and policies apply by the new groups at once."),
  );
}

/** @param {{ displays: Api.Display[] }} props */
function FieldDialog({ displays }) {
  const [{ name, value }, bind] = useForm({ name: "watts", value: "" });
  const models = modelChoices();
  /** @param {string} next */
  function onChange(next) {
    bind("name").onChange(next);
    bind("value").onChange("");
  }
  return h(
    FormDialog,
    {
      title: `Edit ${count(displays.length, "display")}`,
      submit: value.trim() || name === "model" ? "Save" : "Clear the field",
      onSubmit: () => send("edit", displays, { patch: { [name]: value.trim() || null } }),
    },
    p({ class: "muted" }, namesOf(displays)),
    field("Field", dropDown({ value: name, onChange }, SHARED)),
    field(
      "New value",
      name === "model"
        ? dropDown(bind("value"), [choice("", "Choose…"), ...models], { required: true })
        : textInput(bind("value"), { autocomplete: "off", type: name === "watts" ? "number" : "text" }),
      "Their other fields stay.",
    ),
  );
}

/** @param {Api.Display[]} displays */
async function removeAll(displays) {
  const all = count(displays.length, "display");
  const text = `${namesOf(displays)} will no longer be watched or switched. The screens themselves are left as they are.`;
  if (await ask({ title: `Delete ${all}?`, text, submit: `Delete ${all}`, danger: true })) {
    await send("remove", displays);
    clearSelection();
  }
}
