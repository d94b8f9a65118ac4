import { diagnoseAction } from "../commission/connection.js";
import { identifyAction } from "../commission/identify.js";
import { modelTitle, needsAttention, statusBadge } from "../fleet/status.js";
import { Plan } from "../goal/plan.js";
import { pathOf, withQuery } from "../lib/api.js";
import { code, div, li, p, span, ul } from "../lib/html.js";
import { go, route } from "../lib/route.js";
import { ago } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, count } from "../lib/words.js";
import { live } from "../live/live.js";
import { hasRole, mayCommand, session } from "../live/session.js";
import { demandText, duringText } from "../policy/policies-page.js";
import { askForHold } from "../schedule/hold-dialog.js";
import { endHoldsAction, hasBegun, holdBadge, holdItem, useMayLift } from "../schedule/holds.js";
import { action } from "../ui/actions.js";
import { backLink, badge, card, facts, item, link, pageHead } from "../ui/parts.js";
import { remove } from "../ui/save.js";
import { h } from "../vendor/preact.js";
import { Activity } from "./activity.js";
import { advice } from "./advice.js";
import { controlsCard } from "./controls.js";
import { editDisplay } from "./display-form.js";
import { remoteCard } from "./remote.js";
import { Timeline } from "./timeline.js";

export function DisplayPage() {
  const heard = live.displays.get(route.id);
  // When it was last seen and read moves on without any event.
  /** @type {Loaded<Api.Display>} */
  const { data: read } = useData(heard ? pathOf("displays", route.id) : null, {
    every: 3000,
    version: heard,
  });
  const mayLift = useMayLift(heard);
  if (!heard)
    return pageHead("No such display", `No display has the id ${route.id}.`, backLink("/", "Fleet"));

  const display = { ...heard, lastSeen: read?.lastSeen ?? heard.lastSeen, readAt: freshest(heard, read) };
  const model = session.models.get(display.model);
  // A node that cannot read another site's states has no sightings either.
  const unseen = display.status === "unknown" ? "not known to have been seen" : "never seen";
  return [
    backLink("/", "Fleet"),
    pageHead(
      display.name,
      span(
        { class: "inline wrap" },
        statusBadge(display),
        holdBadge(display),
        span(`${modelTitle(display)} · ${display.lastSeen ? `seen ${ago(display.lastSeen)}` : unseen}`),
      ),
      diagnoseAction(display),
      identifyAction(display),
      mayCommand(display) && action("Hold", () => askForHold([display.id]), { icon: "hold" }),
      display.holds?.filter(hasBegun).some(mayLift) && endHoldsAction(display),
      hasRole("admin") && [
        action("Edit", () => editDisplay(display)),
        action("Delete", () => deleteDisplay(display)),
      ],
    ),
    !live.stale && advice(display, model),
    div(
      { class: "split" },
      div(
        { class: "stack" },
        needsAttention(display) && h(Timeline, { display }),
        model && controlsCard(display, model),
        !needsAttention(display) && h(Timeline, { display }),
        h(Activity, { id: display.id }),
      ),
      div(
        { class: "stack" },
        h(Plan, { display }),
        h(Rules, { display, mayLift }),
        model && model.keys.length > 0 && mayCommand(display) && remoteCard(display, model),
        detailsCard(display),
      ),
    ),
  ];
}

/** The time of a later reading counts only if it found the value that is shown. @param {Api.Display} heard @param {Api.Display} [read] */
function freshest(heard, read) {
  const same = Object.entries(read?.readAt ?? {}).filter(
    ([name]) => read?.settings[name] === heard.settings[name],
  );
  return { ...heard.readAt, ...Object.fromEntries(same) };
}

/** @param {Api.Display} display */
async function deleteDisplay(display) {
  if (
    await remove(
      "displays",
      display.id,
      "It is no longer watched or switched. The display itself is left as it is.",
    )
  )
    go("/");
}

/** @param {{ display: Api.Display, mayLift: ReturnType<typeof useMayLift> }} props */
function Rules({ display, mayLift }) {
  /** @type {Loaded<Api.List<Api.Policy>>} */
  const { data } = useData("/policies");
  const { holds = [], policies, notes } = display;
  return card(
    "Policies and holds",
    null,
    holds.length === 0 && policies.length === 0 && p({ class: "muted" }, "None applies to this display."),
    ul(
      { class: "items" },
      holds.map((hold) => holdItem(hold, mayLift(hold))),
      policies.map((id) => {
        const policy = data?.items.find((other) => other.id === id);
        return item(link("/policies", id), policy && `${demandText(policy)} · ${duringText(policy)}`);
      }),
      notes.map((note) =>
        item(
          badge("warn", "info", capital(note)),
          note.endsWith("not applicable")
            ? "This model has no such setting."
            : note.endsWith("not verifiable")
              ? "The setting cannot be read now, so a change by hand goes unseen."
              : "Wi-Fi or proxy ARP can cause that. Otherwise, check its address and its MAC address.",
        ),
      ),
    ),
  );
}

/** @param {Api.Display} display */
function detailsCard(display) {
  const groups = display.groups.map((group) => li(link(withQuery("/", { group }), group)));
  return card(
    "Details",
    null,
    facts([
      ["Id", code(display.id)],
      ["Address", code(display.address)],
      ["Set ID", session.models.get(display.model)?.serial !== false && String(display.setId)],
      ["Password", display.hasPassword && "Set"],
      ["Lamp", display.lampHours !== undefined && count(display.lampHours, "hour")],
      ["MAC", display.mac && code(display.mac)],
      ["Wake address", display.wakeAddress && code(display.wakeAddress)],
      ["Site", display.site],
      ["Power draw", display.watts && `${display.watts} W`],
      ["Groups", groups.length > 0 && ul({ class: "links" }, groups)],
    ]),
  );
}
