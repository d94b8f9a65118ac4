import { pathOf } from "../lib/api.js";
import { p } from "../lib/html.js";
import { dateText, shortDateText, startOf } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { idFrom } from "../lib/words.js";
import { hasRole } from "../live/session.js";
import { action } from "../ui/actions.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import {
  fieldGroup,
  filledIn,
  nameField,
  part,
  rowsEditor,
  segments,
  textInput,
  useForm,
} from "../ui/forms.js";
import { card, item, listOf } from "../ui/parts.js";
import { dropZone } from "../ui/pickers.js";
import { create, remove, save } from "../ui/save.js";
import { h } from "../vendor/preact.js";

export function Calendars() {
  /** @type {Loaded<Api.List<Api.Calendar>>} */
  const calendars = useData("/calendars");
  return card(
    "Holidays",
    hasRole("admin") &&
      action("New calendar", () => showDialog(h(CalendarDialog, { calendar: undefined })), { icon: "plus" }),
    listOf(
      calendars,
      "No calendars. A schedule can skip the days of an .ics file, or dates that you type.",
      (calendar) =>
        item(
          calendar.id,
          calendar.upcoming?.length
            ? calendar.upcoming.slice(0, 3).map((range) => p(rangeText(range)))
            : "No holidays ahead",
          hasRole("admin") && [
            action("Edit", () => showDialog(h(CalendarDialog, { calendar }))),
            action("Delete", () =>
              remove("calendars", calendar.id, "Its days will no longer count as holidays."),
            ),
          ],
        ),
    ),
  );
}

/** @param {Api.Range} range */
const rangeText = ({ from, to, name }) =>
  `${name || "Holiday"}: ${from === to ? "" : `${shortDateText(startOf(from))} to `}${dateText(startOf(to))}`;

/** @param {{ calendar?: Api.Calendar }} props */
function CalendarDialog({ calendar }) {
  const fresh = { name: "", from: "", to: "" };
  const [{ name, source, ranges, file }, bind] = useForm({
    name: calendar?.id ?? "",
    source: /** @type {string} */ (calendar?.source ?? (calendar ? "ranges" : "ics")),
    ranges: calendar?.ranges?.length ? calendar.ranges : [fresh],
    file: /** @type {File | undefined} */ (undefined),
  });
  function onSubmit() {
    const body = source === "ics" ? file : { ranges: ranges.map(filledIn) };
    if (!body) throw new Error("Choose an .ics file first.");
    return calendar ? save("PUT", pathOf("calendars", name), body) : create("calendars", idFrom(name), body);
  }
  return h(
    FormDialog,
    { title: calendar ? `Edit ${name}` : "New calendar", submit: "Save", wide: true, onSubmit },
    !calendar && nameField(bind("name"), "school-holidays"),
    fieldGroup(
      "Days",
      segments("Source", source, bind("source").onChange, [
        ["ics", "From a file"],
        ["ranges", "Typed dates"],
      ]),
      source === "ics"
        ? dropZone(file?.name ?? "Drop an .ics file here", ".ics,text/calendar", bind("file").onChange)
        : rowsEditor(bind("ranges"), "holiday", fresh, (range) => [
            textInput(part(range, "name"), { placeholder: "Name", "aria-label": "Name of the holiday" }),
            textInput(part(range, "from"), { type: "date", required: true, "aria-label": "First day" }),
            "to",
            textInput(part(range, "to"), { type: "date", "aria-label": "Last day" }),
          ]),
    ),
    !calendar && p({ class: "muted" }, "Afterwards, edit each schedule that should skip these days."),
  );
}
