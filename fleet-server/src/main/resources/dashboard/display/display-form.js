import { ConnectionTest } from "../commission/connection.js";
import { details, div, summary } from "../lib/html.js";
import { session } from "../live/session.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import { checkBox, choice, commaList, dropDown, field, filledIn, textInput, useForm } from "../ui/forms.js";
import { modelChoices } from "../ui/pickers.js";
import { forEditing, replace, save } from "../ui/save.js";
import { toast } from "../ui/toasts.js";
import { h } from "../vendor/preact.js";

/** @param {Api.Display} [display] a new one, if not given */
export const editDisplay = async (display) =>
  showDialog(h(DisplayDialog, { display: await forEditing("displays", display) }));

/** @param {{ display?: Api.Display }} props */
function DisplayDialog({ display }) {
  const [values, bind] = useForm({
    name: display?.name ?? "",
    model: display?.model ?? "",
    address: display?.address ?? "",
    setId: String(display?.setId ?? 1),
    groups: display?.groups.join(", ") ?? "",
    mac: display?.mac ?? "",
    wakeAddress: display?.wakeAddress ?? "",
    site: display?.site ?? "",
    watts: String(display?.watts ?? ""),
    password: "",
    dropPassword: false,
  });
  const takesPassword = session.models.get(values.model)?.takesPassword;
  async function onSubmit() {
    const { password, dropPassword, ...fields } = values;
    const secret = takesPassword && (password || dropPassword) ? { password } : {};
    const body = { ...filledIn(fields), ...secret, groups: commaList(values.groups) };
    await (display ? replace("displays", display, body) : save("POST", "/displays", body));
    if (!display) toast(`Added ${values.name}.`);
  }
  const models = modelChoices();
  return h(
    FormDialog,
    { title: display ? `Edit ${display.name}` : "Add a display", submit: "Save", wide: true, onSubmit },
    div(
      { class: "columns" },
      field("Name", textInput(bind("name"), { required: true, placeholder: "Room 12" })),
      field("Model", dropDown(bind("model"), [choice("", "Choose…"), ...models], { required: true })),
    ),
    field(
      "Address",
      textInput(bind("address"), { required: true, placeholder: "192.0.2.10", autocapitalize: "none" }),
      "The display's own IP address, gateway://host:port for a serial-to-IP box, or serial:/dev/ttyUSB0.",
    ),
    div(
      { class: "columns" },
      field(
        "Groups",
        textInput(bind("groups"), { placeholder: "classrooms, floor-1" }),
        "Separated by commas.",
      ),
      field(
        "MAC address",
        textInput(bind("mac")),
        takesPassword ? undefined : "Needed to switch it on over its own network port.",
      ),
    ),
    takesPassword &&
      field(
        "PJLink password",
        textInput(bind("password"), { type: "password", autocomplete: "new-password" }),
        display?.hasPassword ? "Leave it empty to keep the present one." : "If its menu sets one.",
      ),
    takesPassword && display?.hasPassword && checkBox("Remove the password", bind("dropPassword")),
    h(ConnectionTest, { id: display?.id, values, bind }),
    details(
      summary("More settings"),
      div(
        { class: "columns pairs" },
        field(
          "Set ID",
          textInput(bind("setId"), { type: "number", min: 0, max: 255 }),
          "As in the display's menu.",
        ),
        field(
          "Power draw in watts",
          textInput(bind("watts"), { type: "number", min: 1 }),
          "For the energy estimate.",
        ),
        field(
          "Wake address",
          textInput(bind("wakeAddress")),
          "Where Wake-on-LAN goes, if not the usual way.",
        ),
        field("Site", textInput(bind("site")), "For a fleet with several nodes."),
      ),
    ),
  );
}
