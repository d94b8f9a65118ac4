import { targetText } from "../fleet/targets.js";
import { p } from "../lib/html.js";
import { endText, momentText } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, idFrom } from "../lib/words.js";
import { hasRole } from "../live/session.js";
import { thenOffField } from "../schedule/hold-dialog.js";
import { action } from "../ui/actions.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import { checkBox, choice, dropDown, field, filledIn, nameField, textInput, useForm } from "../ui/forms.js";
import { card, doubt, item, listOf } from "../ui/parts.js";
import { TargetPicker } from "../ui/pickers.js";
import { create, forEditing, refreshFeed, remove, replace } from "../ui/save.js";
import { h } from "../vendor/preact.js";

const WAKES = [
  choice("", "No"),
  ...[2, 5, 10, 15].map((minutes) => choice(`${minutes}m`, `${minutes} minutes before`)),
];

export function Bookings() {
  /** @type {Loaded<Api.List<Api.Booking>>} */
  const bookings = useData("/bookings", { every: 60_000 });
  return card(
    "Bookings",
    hasRole("admin") && action("New booking", () => edit(), { icon: "plus" }),
    listOf(
      bookings,
      "No bookings. A room's published Outlook or Google calendar can keep its displays on during each event.",
      (booking) => item(booking.id, summary(booking), hasRole("admin") && actions(booking)),
    ),
  );
}

/** @param {Api.Booking} booking */
const summary = ({ target, host, wake, then, upcoming, failure, warnings = [] }) => [
  p(
    [capital(targetText(target)), `from ${host}`, wake && `on ${wake} before`, then && "off afterwards"]
      .filter(Boolean)
      .join(" · "),
  ),
  p(
    upcoming.length
      ? upcoming
          .slice(0, 3)
          .map((event) => capital(eventText(event)))
          .join(" · ")
      : "No events ahead",
  ),
  failure && doubt(`The last refresh failed: ${failure}`),
  warnings.map(doubt),
];

/** @param {{ from: string, to: string }} event */
const eventText = ({ from, to }) => `${momentText(from)} to ${endText(to, from)}`;

/** @param {Api.Booking} booking */
const actions = (booking) => [
  action("Refresh", () => refreshFeed("bookings", booking.id)),
  action("Edit", () => edit(booking)),
  action("Delete", () => remove("bookings", booking.id, "Its events will no longer keep the displays on.")),
];

/** @param {Api.Booking} [booking] a new one, if not given */
const edit = async (booking) =>
  showDialog(h(BookingDialog, { booking: await forEditing("bookings", booking) }));

/** @param {{ booking?: Api.Booking }} props */
function BookingDialog({ booking }) {
  const [{ name, target, url, wake, thenOff }, bind] = useForm({
    name: booking?.id ?? "",
    target: booking?.target ?? [],
    url: "",
    wake: booking?.wake ?? "",
    thenOff: Boolean(booking?.then),
  });

  function onSubmit() {
    const body = filledIn({ target, url, host: url ? "" : booking?.host, wake, ...thenOffField(thenOff) });
    return booking ? replace("bookings", booking, body) : create("bookings", idFrom(name), body);
  }

  return h(
    FormDialog,
    { title: booking ? `Edit ${name}` : "New booking", submit: "Save", wide: true, onSubmit },
    p(
      { class: "muted" },
      "Nothing switches these displays off during an event, or for ten minutes after it.",
    ),
    !booking && nameField(bind("name"), "hall"),
    field(
      "Calendar's address",
      textInput(bind("url"), {
        required: !booking,
        autocomplete: "off",
        placeholder: "https://… or webcal://…",
      }),
      booking
        ? `Leave it empty to keep the present one, at ${booking.host}.`
        : "It is kept secret. Only the times of events are stored.",
    ),
    h(TargetPicker, bind("target")),
    field("Switch on for each event", dropDown(bind("wake"), WAKES)),
    checkBox("Switch off afterwards, unless another event follows soon", bind("thenOff")),
  );
}
