import { messageOf, Problem, request, withQuery } from "../lib/api.js";
import { div, h3, p, small, span, strong } from "../lib/html.js";
import { go } from "../lib/route.js";
import { capital, figure } from "../lib/words.js";
import { live } from "../live/live.js";
import { FormDialog, showDialog } from "../ui/dialogs.js";
import { checkBox } from "../ui/forms.js";
import { dataTable, displayLinks, fieldChanges, notice, warningList } from "../ui/parts.js";
import { isForceable, withoutForceHint } from "../ui/save.js";
import { toast } from "../ui/toasts.js";
import { useEffect, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";

const MOST_ROWS = 200;

/** @typedef {{ plan?: Api.Import, failure?: unknown, objection?: string }} Trial */

/** @param {File} file */
export async function previewImport(file) {
  // A copy, so that what is imported is what was previewed even if the file is saved again meanwhile.
  const bytes = new Blob([await file.arrayBuffer()]);
  await showDialog(h(ImportDialog, { name: file.name, bytes }));
}

/** @param {Blob} bytes @param {{ dryRun?: boolean, prune: boolean, force?: boolean }} options @returns {Promise<Api.Import>} */
const postFile = (bytes, options) => request("POST", withQuery("/displays/import", options), bytes);

/** A refusal that can be overridden still gets its preview. @param {Blob} bytes @param {boolean} prune @returns {Promise<Trial>} */
async function tryOut(bytes, prune) {
  try {
    return { plan: await postFile(bytes, { dryRun: true, prune }) };
  } catch (failure) {
    if (!isForceable(failure)) throw failure;
    return {
      plan: await postFile(bytes, { dryRun: true, prune, force: true }),
      objection: withoutForceHint(failure),
    };
  }
}

/** @param {{ name: string, bytes: Blob }} props */
function ImportDialog({ name, bytes }) {
  const [prune, setPrune] = useState(false);
  const [trial, setTrial] = useState(/** @type {Trial & { prune?: boolean }} */ ({}));
  const { plan, failure, objection } = trial.prune === prune ? trial : /** @type {Trial} */ ({});
  useEffect(() => {
    let wanted = true;
    tryOut(bytes, prune)
      .catch((error) => ({ failure: error }))
      .then((result) => wanted && setTrial({ ...result, prune }));
    return () => {
      wanted = false;
    };
  }, [prune]);

  async function onSubmit() {
    const done = await postFile(bytes, { prune, force: Boolean(objection) });
    live.refresh();
    toast(
      `Imported ${name}: ${done.added.length} added, ${done.changed.length} changed, ${done.removed.length} removed.`,
    );
    go("/");
  }

  const changes = plan ? plan.added.length + plan.changed.length + plan.removed.length : 0;
  return h(
    FormDialog,
    {
      title: `Import ${name}`,
      submit: objection ? "Import anyway" : "Import",
      danger: Boolean(plan?.removed.length),
      disabled: changes === 0,
      wide: true,
      onSubmit,
    },
    objection && notice("warn", objection),
    plan ? planView(plan) : failure ? failureView(failure) : p({ class: "loading" }, "Reading the file…"),
    live.displays.size > 0 &&
      checkBox("Remove displays that are not in the file", { value: prune, onChange: setPrune }),
  );
}

/** @param {Api.Import} plan */
function planView({ added, changed, unchanged, removed, ignoredColumns, warnings }) {
  const counts = {
    "To add": added.length,
    "To change": changed.length,
    Unchanged: unchanged,
    "To remove": removed.length,
  };
  return [
    div(
      { class: "totals" },
      Object.entries(counts).map(([name, amount]) =>
        div({ class: "count" }, span(name), strong(figure(amount))),
      ),
    ),
    warningList(warnings),
    ignoredColumns.length > 0 && notice("waking", `Columns that are ignored: ${ignoredColumns.join(", ")}`),
    removed.length > 0 && div(h3("To remove"), displayLinks(removed)),
    added.length > 0 && div(h3("To add"), displayLinks(added)),
    changed.length > 0 &&
      firstRows(
        "To change",
        ["Display", "Changes"],
        changed.map(({ id, fields }) => [live.nameOf(id), fieldChanges(fields)]),
      ),
  ];
}

/** @param {unknown} failure */
function failureView(failure) {
  const errors = failure instanceof Problem ? failure.errors : [];
  return [
    notice(
      "unreachable",
      errors.length
        ? "Nothing was imported. Mend these in the file, and drop it here again."
        : capital(messageOf(failure)),
    ),
    errors.length > 0 &&
      firstRows(
        "Errors",
        ["Row", "Column", "Problem"],
        errors.map(({ row, column, detail }) => [row, column, capital(detail)]),
      ),
  ];
}

/** @param {string} title @param {string[]} heads @param {Child[][]} rows */
const firstRows = (title, heads, rows) =>
  div(
    h3(title),
    dataTable(title, heads, rows.slice(0, MOST_ROWS)),
    rows.length > MOST_ROWS && small(`and ${figure(rows.length - MOST_ROWS)} more`),
  );
