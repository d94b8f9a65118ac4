import { allGroups, termText } from "../fleet/targets.js";
import { div, input, label, span, strong } from "../lib/html.js";
import { WEEK } from "../lib/time.js";
import { capital } from "../lib/words.js";
import { live } from "../live/live.js";
import { mayCommand, session } from "../live/session.js";
import { attempt, iconAction } from "./actions.js";
import { choice, dropDown, field, fieldGroup, textInput, titled, toggles } from "./forms.js";
import { icon } from "./icons.js";

/** Chooses displays: all, groups or single ones, less some others. @param {Bound<string[]>} props */
export function TargetPicker({ value, onChange }) {
  const limits = session.me?.groups ?? [];
  const groups = limits.length ? limits : allGroups().map(({ name }) => name);
  const terms = [
    ...groups.map((name) => `group:${name}`),
    ...live.sorted.filter(mayCommand).map(({ id }) => id),
  ];
  /** @param {string} prompt @param {string} prefix @param {string[]} offered */
  const adder = (prompt, prefix, offered) =>
    dropDown(
      {
        value: "",
        onChange: (term) => onChange([...value.filter((other) => prefix || other !== "all"), prefix + term]),
      },
      [
        choice("", `${prompt}…`),
        ...offered
          .filter((term) => !value.includes(prefix + term))
          .map((term) => choice(term, capital(termText(term)))),
      ],
      { "aria-label": prompt, required: !prefix && value.length === 0 },
    );
  return fieldGroup(
    "Displays",
    value.length > 0 &&
      div(
        { class: "toolbar" },
        value.map((term) =>
          span(
            { key: term, class: "chip" },
            capital(termText(term)),
            iconAction("close", `Remove ${termText(term)}`, () =>
              onChange(value.filter((other) => other !== term)),
            ),
          ),
        ),
      ),
    div(
      { class: "columns" },
      adder("Add displays", "", limits.length ? terms : ["all", ...terms]),
      adder("Leave out", "not:", terms),
    ),
  );
}

/** @param {Bound<string[]>} days */
export const dayPicker = (days) => toggles("Days", days, titled(WEEK));

/** @param {Bound<string>} zone */
export const zoneField = (zone) =>
  field(
    "Time zone",
    dropDown(
      zone,
      Intl.supportedValuesOf("timeZone").map((id) => choice(id, id)),
    ),
  );

/** What a setting starts at when it is chosen. @param {Api.Control} [control] */
export const usualValue = (control) => (control?.kind === "level" ? 20 : (control?.values?.[0] ?? ""));

/** @param {Api.Control | undefined} control @param {Bound<Api.Value>} bound */
export function valueInput(control, { value, onChange }) {
  const text = { value: String(value), onChange };
  return control?.kind === "level"
    ? textInput(text, {
        type: "number",
        min: control.min,
        max: control.max,
        required: true,
        "aria-label": "Value",
      })
    : dropDown(text, titled(control?.values ?? []), { "aria-label": "Value" });
}

/** A place to drop a file, or to click and choose one. @param {string} text @param {string} accept @param {(file: File) => unknown} onFile */
export function dropZone(text, accept, onFile) {
  /** @param {FileList | null | undefined} files */
  const take = (files) => {
    const file = files?.[0];
    if (file) attempt(() => onFile(file));
  };
  return label(
    {
      class: "drop",
      onDragOver: (event) => event.preventDefault(),
      onDrop: (event) => {
        event.preventDefault();
        take(event.dataTransfer?.files);
      },
    },
    icon("upload"),
    strong(text),
    span({ class: "muted" }, "or click to choose a file"),
    input({
      type: "file",
      accept,
      class: "unseen",
      onChange: ({ currentTarget }) => {
        take(currentTarget.files);
        currentTarget.value = "";
      },
    }),
  );
}

/** @param {Bound<string>} from @param {Bound<string>} to */
export const dateRange = (from, to) =>
  div(
    { class: "inline dates" },
    textInput(from, { type: "date", "aria-label": "From" }),
    "to",
    textInput(to, { type: "date", "aria-label": "To" }),
  );

export const groupChoices = () => allGroups().map(({ name }) => choice(name, name));

/** @param {(model: Api.Model) => boolean} [wanted] */
export const modelChoices = (wanted = () => true) =>
  [...session.models.values()].filter(wanted).map(({ id, title }) => choice(id, title));
