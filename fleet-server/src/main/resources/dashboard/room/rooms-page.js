import { allGroups } from "../fleet/targets.js";
import { withQuery } from "../lib/api.js";
import { a, div } from "../lib/html.js";
import { live } from "../live/live.js";
import { hasRole } from "../live/session.js";
import { choice, dropDown } from "../ui/forms.js";
import { offerCard, pageHead } from "../ui/parts.js";
import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { Bookings } from "./bookings.js";

export function RoomsPage() {
  return [
    pageHead("Rooms", "Ways for a room to say that it is still in use."),
    h(Bookings, {}),
    hasRole("admin") && h(LabelChoice, {}),
  ];
}

function LabelChoice() {
  const [target, setTarget] = useState("all");
  const targets = [
    choice("all", "All displays"),
    ...allGroups().map(({ name }) => choice(`group:${name}`, `Group ${name}`)),
    ...live.sorted.map(({ id, name }) => choice(id, name)),
  ];
  return offerCard(
    "Labels",
    "A QR label beside each display opens a page that needs no account. There, anyone can put that display's power-off back, to before 06:00, and do nothing else.",
    div(
      { class: "toolbar" },
      dropDown({ value: target, onChange: setTarget }, targets, { "aria-label": "Labels for" }),
      a({ class: "button", href: `#${withQuery("/labels", { target })}` }, "Make labels"),
    ),
  );
}
