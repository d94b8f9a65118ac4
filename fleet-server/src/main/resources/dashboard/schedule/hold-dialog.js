import { targetText } from "../fleet/targets.js";
import { pathOf, request, withQuery } from "../lib/api.js";
import { button, div, p } from "../lib/html.js";
import { clockText, endText, HOUR, isoDate, localInput, momentText, now } from "../lib/time.js";
import { useTrial } from "../lib/use-trial.js";
import { count, figure, idFrom } from "../lib/words.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import { checkBox, field, textInput, useForm } from "../ui/forms.js";
import { failureNotice, warningList } from "../ui/parts.js";
import { TargetPicker } from "../ui/pickers.js";
import { create } from "../ui/save.js";
import { toast } from "../ui/toasts.js";
import { h } from "../vendor/preact.js";

/** Offers a hold with the usual ends ready to click. @param {string[]} [target] chosen in the dialog, if not given */
export const askForHold = (target) => showDialog(h(HoldDialog, { fixed: target }));

/** The field of a hold or booking that switches off afterwards. @param {boolean} wanted */
// biome-ignore lint/suspicious/noThenProperty: the API's name for it, and its value is no function
export const thenOffField = (wanted) => (wanted ? { then: "off" } : {});

/** Such as `until today 22:00, then off`. @param {Pick<Api.Hold, "from" | "until" | "then">} hold */
export const periodText = ({ from, until, then }) =>
  `${from && Date.parse(from) > now() ? `from ${momentText(from)} ` : ""}until ${momentText(until)}${then ? ", then off" : ""}`;

/** @param {{ fixed?: string[] }} props */
function HoldDialog({ fixed }) {
  const [form, bind] = useForm({ target: fixed ?? [], why: "", from: "", until: "", thenOff: true });
  const { target, why, thenOff } = form;
  const from = form.from ? new Date(form.from).toJSON() : undefined;
  const start = Math.max(now(), from ? Date.parse(from) : 0);
  /** @type {() => Promise<Api.FirstOff | undefined>} */
  const foresee = async () =>
    target.length
      ? request("POST", withQuery("/agenda/next-off", { from: start > now() && from }), { target })
      : undefined;
  const plan = useTrial(JSON.stringify([target, from]), foresee);
  const ends = endsAfter(start, plan.result?.first?.at);
  const until = form.until || localInput(ends[2]);

  /** @param {string | number} end */
  const holdUntil = (end) => ({ target, from, until: new Date(end).toJSON(), why, ...thenOffField(thenOff) });
  /** @type {() => Promise<{ warnings?: string[] }>} */
  const tryOut = async () =>
    target.length && plan.current
      ? request("PUT", withQuery(pathOf("holds", "new"), { dryRun: true }), holdUntil(until))
      : {};
  const trial = useTrial(JSON.stringify([target, from, until, thenOff, plan.current]), tryOut);

  /** @param {HTMLElement | null} pressed */
  async function place(pressed) {
    const id = `${idFrom(why).slice(0, 40) || "hold"}-${Date.now().toString(36)}`;
    /** @type {Api.Hold} */
    const hold = await create("holds", id, holdUntil(Number(pressed?.dataset.until) || until));
    toast(`On hold ${periodText(hold)}: ${targetText(target)}`);
  }

  /** @param {number} end */
  const offer = (end) =>
    button(
      { type: "submit", class: "button", "data-until": end, disabled: !plan.current },
      `Keep on until ${endText(end, now())}${thenOff ? ", then switch off" : ""}`,
    );
  return h(
    FormDialog,
    {
      title: fixed ? `Hold ${targetText(fixed)}` : "New hold",
      submit: "Hold",
      disabled: !plan.current,
      onSubmit: place,
    },
    !fixed && h(TargetPicker, bind("target")),
    plan.result && p({ class: "headline" }, planText(plan.result)),
    Boolean(plan.failure) && failureNotice(plan.failure),
    p(
      { class: "muted" },
      "Schedules leave held displays alone. A power-off that was held back runs when the hold ends.",
    ),
    field("Why (optional)", textInput(bind("why"), { placeholder: "Parents' evening" })),
    div({ class: "presets" }, ends.map(offer)),
    field(
      "Or until",
      textInput({ ...bind("until"), value: until }, { type: "datetime-local", required: true }),
    ),
    field("From (if not now)", textInput(bind("from"), { type: "datetime-local" })),
    checkBox("Switch off when it ends or is lifted", bind("thenOff")),
    trial.failure ? failureNotice(trial.failure) : warningList(trial.result?.warnings),
  );
}

/**
 * Whole hours after the day's power-off, or after the start if none is left that day.
 *
 * @param {number} start @param {string} [off] @returns {[number, number, number]}
 */
function endsAfter(start, off) {
  const morning = new Date(start - 6 * HOUR).setHours(30, 0, 0, 0);
  const after = off && Date.parse(off) < morning ? Math.max(start, Date.parse(off)) : start;
  const hour = new Date(after + HOUR / 2 - 1).setMinutes(0, 0, 0);
  return [hour + HOUR, hour + 2 * HOUR, hour + 4 * HOUR];
}

/** @param {Api.FirstOff} plan */
function planText({ first, displayCount }) {
  if (!first) return `Nothing is going to switch ${displayCount === 1 ? "it" : "them"} off.`;
  const when = isoDate(first.at) === isoDate(now()) ? `at ${clockText(first.at)}` : momentText(first.at);
  return first.displayCount === displayCount
    ? `${displayCount === 1 ? "Goes" : "All go"} off ${when}.`
    : `First off ${when}: ${figure(first.displayCount)} of ${count(displayCount, "display")}.`;
}
