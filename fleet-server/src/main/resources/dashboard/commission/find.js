import { editDisplay } from "../display/display-form.js";
import { request } from "../lib/api.js";
import { button, details, div, form, li, p, summary, ul } from "../lib/html.js";
import { compareNames, count, figure, some } from "../lib/words.js";
import { live } from "../live/live.js";
import { session } from "../live/session.js";
import { action } from "../ui/actions.js";
import {
  checkBox,
  choice,
  commaList,
  dropDown,
  field,
  filledIn,
  textInput,
  useForm,
  useSubmit,
} from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { backLink, card, displayLink, failureNotice, item, notice, pageHead } from "../ui/parts.js";
import { modelChoices } from "../ui/pickers.js";
import { toast } from "../ui/toasts.js";
import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { identifyAction } from "./identify.js";
import { useSearch } from "./use-search.js";

/** What the admin has said of a display that was found. @typedef {{ ticked?: boolean, name?: string, model?: string, id?: string }} Remarks */

export function FindPage() {
  const [values, bind] = useForm({ range: "", port: "", site: "" });
  const { search, running, status, start } = useSearch();
  const { handle } = useSubmit(() => start(filledIn(values)));
  return [
    backLink("/setup", "Set-up"),
    pageHead(
      "Find displays",
      "The server asks each address of a range, by reads only. Only displays that are on answer.",
    ),
    form(
      { class: "card stack", onSubmit: handle },
      field(
        "Range of addresses",
        textInput(bind("range"), { required: true, placeholder: "192.0.2.0/24", autocapitalize: "none" }),
        "A network of your own. A /24 takes about ten seconds; the limit is a /20.",
      ),
      details(
        summary("More settings"),
        div(
          { class: "columns pairs" },
          field(
            "Port",
            textInput(bind("port"), { type: "number", min: 1, max: 65535 }),
            `By default, those that models come with: ${usualPorts().join(", ")}.`,
          ),
          field("Site", textInput(bind("site")), "For a fleet with several nodes."),
        ),
      ),
      !running &&
        div(button({ type: "submit", class: `button ${search ? "" : "primary"}` }, icon("search"), "Scan")),
      status,
    ),
    search && h(Findings, { key: search.id, search }),
  ];
}

/** @param {{ search: Api.Search }} props */
function Findings({ search }) {
  const [remarks, setRemarks] = useState(/** @type {Record<string, Remarks>} */ ({}));
  const [shared, bind] = useForm({ model: "", groups: "" });
  /** @param {Api.FoundDisplay} found @param {Remarks} more */
  const remark = ({ address }, more) =>
    setRemarks((all) => ({ ...all, [address]: { ...all[address], ...more } }));

  /** The model that was chosen first stands for the others too. @param {Api.FoundDisplay} found */
  function rowOf(found) {
    const likely =
      found.models.length === 1 ? found.models[0] : found.models.find((id) => id === shared.model);
    const id = found.listed ? found.id : undefined;
    return { found, ticked: true, name: "", model: likely ?? "", id, ...remarks[found.address] };
  }
  const rows = search.found.toSorted((a, b) => compareNames(a.address, b.address)).map(rowOf);
  const fresh = rows.filter((row) => !row.id);
  const ticked = fresh.filter((row) => row.ticked);
  const listed = rows.flatMap((row) => live.displays.get(row.id ?? "") ?? []);

  const { busy, error, handle } = useSubmit(async () => {
    for (const { found, name, model } of ticked) {
      const { address, setId, mac } = found;
      const body = {
        name: name || hostOf(address),
        model,
        address,
        setId,
        mac,
        groups: commaList(shared.groups),
        site: search.request.site,
      };
      /** @type {Api.Display} */
      const added = await request("POST", "/displays", body);
      remark(found, { id: added.id });
    }
    toast(`Added ${count(ticked.length, "display")}.`);
  });

  /** @param {ReturnType<typeof rowOf>} row */
  function freshRow({ found, ...row }) {
    const host = hostOf(found.address);
    const models = modelChoices(({ id }) => found.models.includes(id) || found.models.length === 0);
    /** @param {string} model */
    function choose(model) {
      remark(found, { model });
      if (!shared.model) bind("model").onChange(model);
    }
    return li(
      { key: found.address, class: "found" },
      checkBox(host, { value: row.ticked, onChange: (ticked) => remark(found, { ticked }) }),
      textInput(
        { value: row.name, onChange: (name) => remark(found, { name }) },
        { "aria-label": `Name of ${host}`, placeholder: "Name, if you know it" },
      ),
      dropDown({ value: row.model, onChange: choose }, [choice("", "Model, from its label…"), ...models], {
        "aria-label": `Model of ${host}`,
        required: row.ticked,
      }),
    );
  }

  return [
    p(
      { class: "muted", role: "status" },
      `${figure(search.done)} of ${figure(search.total)} tried, ${count(rows.length, "display")} found.`,
    ),
    search.silent.length > 0 &&
      notice(
        "waking",
        `Connected but silent, as a display in standby or another device is: ${some(search.silent.toSorted(compareNames), 10)}.`,
      ),
    fresh.length > 0 &&
      card(
        "New",
        null,
        form(
          { class: "stack", onSubmit: handle },
          ul({ class: "items" }, fresh.map(freshRow)),
          field(
            "Groups",
            textInput(bind("groups"), { placeholder: "classrooms, floor-1" }),
            "For all that you add, separated by commas.",
          ),
          error && failureNotice(error),
          div(
            button(
              { type: "submit", class: "button primary", disabled: ticked.length === 0, "aria-busy": busy },
              `Add ${count(ticked.length, "display")}`,
            ),
          ),
        ),
      ),
    listed.length > 0 &&
      card(
        "In the fleet",
        null,
        p(
          { class: "muted" },
          "To match an address to a room, identify the screen, and then give it its name.",
        ),
        ul({ class: "items" }, listed.map(listedRow)),
      ),
  ];
}

/** @param {Api.Display} display */
const listedRow = (display) =>
  item(
    displayLink(display.id),
    display.address,
    identifyAction(display),
    action("Edit", () => editDisplay(display), { meaning: `Edit ${display.name}` }),
  );

const usualPorts = () => [...new Set([...session.models.values()].flatMap((model) => model.port ?? []))];

/** @param {string} address */
const hostOf = (address) => address.replace(/^\w+:\/\/|:\d+$/g, "");
