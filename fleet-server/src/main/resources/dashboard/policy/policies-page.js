import { targetText } from "../fleet/targets.js";
import { div, p } from "../lib/html.js";
import { daysText, zoneText } from "../lib/time.js";
import { useData } from "../lib/use-data.js";
import { capital, count, titleOf, valueText } from "../lib/words.js";
import { live } from "../live/live.js";
import { hasRole } from "../live/session.js";
import { action } from "../ui/actions.js";
import { card, empty, facts, foldedDisplays, link, pageHead, whenLoaded } from "../ui/parts.js";
import { remove } from "../ui/save.js";
import { editPolicy } from "./editor.js";

/** @param {Api.Policy} policy */
export const demandText = ({ setting, max, maxOn, require = "" }) => {
  if (maxOn) return `Off after ${maxOn} on`;
  return max === undefined
    ? `${titleOf(setting)} must be ${valueText(require)}`
    : `${titleOf(setting)} at most ${max}`;
};

/** @param {Api.Policy} policy */
export const duringText = ({ during, timeZone }) =>
  during?.length
    ? during.map(({ days, from, to }) => `${daysText(days)} ${from}–${to}`).join("; ") + zoneText(timeZone)
    : "Always";

export function PoliciesPage() {
  /** @type {Loaded<Api.List<Api.Policy>>} */
  const policies = useData("/policies");
  return [
    pageHead(
      "Policies",
      "Limits that hold for commands, schedules and a display's own remote. Where they overlap, the strictest wins.",
      hasRole("admin") && action("New policy", () => editPolicy(), { kind: "primary", icon: "plus" }),
    ),
    whenLoaded(policies, ({ items }) =>
      items.length
        ? div({ class: "cards" }, items.map(policyCard))
        : div(
            { class: "card" },
            empty("policies", "No policies yet. The usual first one caps the volume in classrooms."),
          ),
    ),
    p(link("/history?origin=policy", "See the corrections that policies made")),
  ];
}

/** @param {Api.Policy} policy */
function policyCard(policy) {
  const covered = live.sorted.filter((display) => display.policies.includes(policy.id));
  const gaps = ["not verifiable", "not applicable"].map((gap) => {
    const note = `${policy.max === undefined ? policy.setting : "cap"} ${gap}`;
    const ids = covered.filter((display) => display.notes.includes(note)).map((display) => display.id);
    return ids.length > 0 && foldedDisplays("warn", capital(note), ids);
  });
  return card(
    policy.id,
    hasRole("admin") && [
      action("Edit", () => editPolicy(policy)),
      action("Delete", () =>
        remove("policies", policy.id, `This will no longer be enforced: ${demandText(policy)}.`),
      ),
    ],
    div(
      { class: "stack" },
      p({ class: "headline" }, demandText(policy)),
      facts([
        ["For", `${capital(targetText(policy.target))} (${count(covered.length, "display")})`],
        ["When", duringText(policy)],
      ]),
      gaps,
    ),
  );
}
