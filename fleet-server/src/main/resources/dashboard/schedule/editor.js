import { messageOf, request } from "../lib/api.js";
import { details, div, h3, li, p, small, summary, ul } from "../lib/html.js";
import { clockText, dayText, LOCAL_ZONE, localInput, midnight, WEEKDAYS, zoneText } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { useTrial } from "../lib/use-trial.js";
import { capital, count, idFrom } from "../lib/words.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import {
  choice,
  field,
  fieldGroup,
  filledIn,
  nameField,
  segments,
  textInput,
  titled,
  toggles,
  useForm,
} from "../ui/forms.js";
import { warningList } from "../ui/parts.js";
import { dayPicker, TargetPicker, zoneField } from "../ui/pickers.js";
import { create, forEditing, replace } from "../ui/save.js";
import { h } from "../vendor/preact.js";
import { StepsEditor } from "./steps-editor.js";

const TYPING_PAUSE_MS = 250;

/** @param {Api.Schedule} [schedule] a new one, if not given */
export const editSchedule = async (schedule) =>
  showDialog(h(ScheduleDialog, { schedule: await forEditing("schedules", schedule) }));

/** @param {{ schedule?: Api.Schedule }} props */
function ScheduleDialog({ schedule }) {
  const [values, bind] = useForm({
    name: schedule?.id ?? "",
    target: schedule?.target ?? ["all"],
    steps: schedule?.steps ?? [{ set: "power", value: "off" }],
    when: schedule?.when ?? { days: WEEKDAYS, at: "18:00" },
    timeZone: schedule?.timeZone ?? LOCAL_ZONE,
    skip: schedule?.skip ?? [],
    catchUp: schedule?.catchUp ?? "15m",
  });
  /** @type {Loaded<Api.List<Api.Calendar>>} */
  const calendars = useData("/calendars");
  const { name, ...fields } = values;
  const id = schedule?.id ?? idFrom(name);
  const body = { ...filledIn(fields), paused: schedule?.paused };
  const holidays = calendars.data?.items.map((calendar) => choice(calendar.id, calendar.id)) ?? [];
  return h(
    FormDialog,
    {
      title: schedule ? `Edit ${id}` : "New schedule",
      submit: "Save",
      wide: true,
      onSubmit: () => (schedule ? replace("schedules", schedule, body) : create("schedules", id, body)),
    },
    !schedule && nameField(bind("name"), "evening-off"),
    h(StepsEditor, bind("steps")),
    h(TargetPicker, bind("target")),
    whenEditor(bind("when")),
    holidays.length > 0 && fieldGroup("Not on the holidays of", toggles("Calendars", bind("skip"), holidays)),
    details(
      summary(`Time zone (${values.timeZone}) and late runs`),
      div(
        { class: "columns pairs" },
        zoneField(bind("timeZone")),
        field("Run late by at most", textInput(bind("catchUp")), "After downtime; such as 15m or 1h."),
      ),
    ),
    h(Preview, { draft: { ...body, id: schedule?.id } }),
  );
}

/** @param {Bound<Api.When>} bound */
function whenEditor(bound) {
  const { days = WEEKDAYS, at = "18:00", cron, once } = bound.value;
  const kind = once !== undefined ? "once" : cron !== undefined ? "cron" : "weekly";
  /** @param {string} chosen @returns {Api.When} */
  const usual = (chosen) =>
    chosen === "once"
      ? { once: new Date(midnight(1).setHours(18)).toISOString() }
      : chosen === "cron"
        ? { cron: "0 18 * * 1-5" }
        : { days, at };
  const editors = {
    weekly: () =>
      div(
        { class: "toolbar" },
        dayPicker({ value: days, onChange: (next) => bound.onChange({ days: next, at }) }),
        textInput(
          { value: at, onChange: (next) => bound.onChange({ days, at: next }) },
          { type: "time", required: true, "aria-label": "Time" },
        ),
      ),
    once: () =>
      textInput(
        {
          value: once ? localInput(once) : "",
          onChange: (next) => bound.onChange({ once: new Date(next).toJSON() ?? "" }),
        },
        { type: "datetime-local", required: true, "aria-label": "Date and time" },
      ),
    cron: () =>
      textInput(
        { value: cron ?? "", onChange: (next) => bound.onChange({ cron: next }) },
        { required: true, "aria-label": "Cron expression" },
      ),
  };
  const choices = titled(Object.keys(editors));
  return fieldGroup(
    "When",
    segments("Repeat", kind, (chosen) => chosen !== kind && bound.onChange(usual(chosen)), choices),
    editors[kind](),
  );
}

/** The server's own account of what a schedule would do, before it is saved. @param {{ draft: Partial<Api.Schedule> }} props */
function Preview({ draft }) {
  /** @type {() => Promise<Api.Preview>} */
  const foresee = () => request("POST", "/agenda/preview", draft);
  const { result: data, failure } = useTrial(JSON.stringify(draft), foresee, TYPING_PAUSE_MS);
  return div(
    { class: "preview", role: "status" },
    h3(data ? `Next runs, on ${count(data.displayCount, "display")}` : "Next runs"),
    Boolean(failure) && p({ class: "muted" }, capital(messageOf(failure))),
    data &&
      (data.items.length
        ? ul(
            { class: "links" },
            data.items.map((at) => li(`${dayText(at)} ${clockText(at)}`)),
          )
        : p("It would never run.")),
    data && zoneText(draft.timeZone) && small(`Shown in your own zone, ${LOCAL_ZONE}.`),
    warningList(data?.warnings),
  );
}
