import { postJob, sendJob } from "../job/send.js";
import { div, fieldset, input, section, span, strong } from "../lib/html.js";
import { usePanelHeight } from "../lib/use-panel-height.js";
import { count, figure } from "../lib/words.js";
import { live } from "../live/live.js";
import { hasRole } from "../live/session.js";
import { askForHold } from "../schedule/hold-dialog.js";
import { action, iconAction, menu } from "../ui/actions.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import { field, titled } from "../ui/forms.js";
import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { editMenu } from "./bulk-edit.js";
import { clearSelection } from "./selection.js";
import { controlsOf, targetOf } from "./targets.js";

/** @param {{ displays: Api.Display[], hidden: number }} props `hidden` of them are outside the filters */
export function CommandBar({ displays, hidden }) {
  const controls = controlsOf(displays);
  /** @param {string} set @param {Api.Value} value */
  const change = (set, value) => sendJob(displays, [{ set, value }]);
  /** @param {string} setting @param {string} name @param {Choice[]} choices */
  const menuFor = (setting, name, choices) =>
    controls.has(setting) &&
    menu(
      name,
      choices.map(([value, text]) => [text, () => change(setting, value)]),
      { iconName: setting },
    );
  return section(
    {
      ref: usePanelHeight("--commands"),
      class: "command-bar",
      "aria-label": "Commands for the selected displays",
    },
    div(
      { class: "selected" },
      iconAction("close", "Clear the selection", clearSelection),
      strong({ role: "status" }, `${figure(displays.length)} selected`),
      hidden > 0 && span({ class: "muted" }, `(${figure(hidden)} not shown)`),
    ),
    hasRole("admin") && fieldset({ class: "upkeep", disabled: live.stale }, editMenu(displays)),
    fieldset(
      { class: "toolbar", disabled: live.stale },
      action("Power on", () => change("power", "on"), { icon: "power" }),
      action("Power off", () => change("power", "off"), { icon: "standby" }),
      menuFor("input", "Input", titled(controls.get("input")?.values ?? [])),
      action("Volume", () => showDialog(h(VolumeDialog, { displays })), { icon: "volume" }),
      menuFor("mute", "Mute", [
        ["on", "Mute"],
        ["off", "Unmute"],
      ]),
      menuFor("freeze", "Freeze", [
        ["on", "Freeze the picture"],
        ["off", "Unfreeze"],
      ]),
      menuFor("key-lock", "Lock", [
        ["on", "Lock the keys"],
        ["off", "Unlock"],
      ]),
      action("Hold", () => askForHold(targetOf(displays)), { icon: "hold" }),
    ),
  );
}

/** @param {{ displays: Api.Display[] }} props */
function VolumeDialog({ displays }) {
  const [value, setValue] = useState(20);
  return h(
    FormDialog,
    {
      title: `Volume of ${count(displays.length, "display")}`,
      submit: "Set volume",
      onSubmit: () => postJob(displays, [{ set: "volume", value }]),
    },
    field(
      `Volume: ${value}`,
      input({
        type: "range",
        min: 0,
        max: 100,
        value,
        onInput: (event) => setValue(event.currentTarget.valueAsNumber),
      }),
      "Where a policy has a lower cap, the cap is sent.",
    ),
  );
}
