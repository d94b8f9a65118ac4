import { controlsOf } from "../fleet/targets.js";
import { titleOf } from "../lib/words.js";
import { live } from "../live/live.js";
import { session } from "../live/session.js";
import { choice, dropDown, fieldGroup, rowsEditor, textInput, titled } from "../ui/forms.js";
import { usualValue, valueInput } from "../ui/pickers.js";

/** What a schedule does, a row for each step. @param {Bound<Api.Step[]>} steps */
export function StepsEditor(steps) {
  const controls = controlsOf(live.sorted);
  const keys = new Set([...session.models.values()].flatMap((model) => model.keys));
  const actions = [
    ...[...controls.keys()].map((name) => choice(name, titleOf(name))),
    choice("press", "Press a key"),
    choice("wait", "Wait"),
    choice("get", "Read"),
  ];

  /** @param {string} chosen @returns {Api.Step} */
  function usualStep(chosen) {
    if (chosen === "press") return { press: "home" };
    if (chosen === "wait") return { wait: "5s" };
    return chosen === "get" ? { get: "power" } : { set: chosen, value: usualValue(controls.get(chosen)) };
  }

  /** @param {Bound<Api.Step>} step */
  function row({ value: step, onChange }) {
    const { set, value = "", press, wait, get } = step;
    const verb = set ?? Object.keys(step)[0] ?? "";
    /** @type {Bound<string>} */
    const detail = { value: press ?? wait ?? get ?? "", onChange: (next) => onChange({ [verb]: next }) };
    return [
      dropDown({ value: verb, onChange: (chosen) => onChange(usualStep(chosen)) }, actions, {
        "aria-label": "Action",
      }),
      set
        ? valueInput(controls.get(set), { value, onChange: (next) => onChange({ set, value: next }) })
        : verb === "wait"
          ? textInput(detail, { required: true, "aria-label": "How long, such as 5s" })
          : dropDown(detail, titled(press ? keys : controls.keys()), {
              "aria-label": press ? "Key" : "Setting",
            }),
    ];
  }

  return fieldGroup("What", rowsEditor(steps, "step", usualStep("volume"), row));
}
