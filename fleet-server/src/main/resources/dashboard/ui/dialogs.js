import { button, dialog, div, form, h2, p } from "../lib/html.js";
import { redraw } from "../lib/redraw.js";
import { useContext, useLayoutEffect, useRef } from "../vendor/hooks.js";
import { createContext, h } from "../vendor/preact.js";
import { action } from "./actions.js";
import { useSubmit } from "./forms.js";
import { notice } from "./parts.js";

/** @type {{ key: number, content: Child, onClosed: () => void }[]} */
let dialogs = [];
let opened = 0;

const Frame = createContext({ titleId: "", closeDialog: () => {} });

/** Shows a component that draws a {@link FormDialog}; resolves when it has closed. @param {Child} content @returns {Promise<void>} */
export function showDialog(content) {
  return new Promise((onClosed) => {
    dialogs = [...dialogs, { key: opened++, content, onClosed }];
    redraw();
  });
}

export const openDialogs = () => dialogs.map((entry) => h(Modal, { key: entry.key, entry }));

/** The browser's own modal traps the focus, closes on Escape, and gives the focus back. @param {{ entry: (typeof dialogs)[number] }} props */
function Modal({ entry }) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  function forget() {
    dialogs = dialogs.filter((other) => other !== entry);
    entry.onClosed();
    redraw();
  }
  useLayoutEffect(() => {
    ref.current?.showModal();
    addEventListener("hashchange", forget);
    return () => {
      removeEventListener("hashchange", forget);
      forget();
    };
  }, []);
  const frame = { titleId: `dialog-${entry.key}`, closeDialog: () => ref.current?.close() };
  return dialog(
    { ref, "aria-labelledby": frame.titleId, onClose: forget },
    h(Frame.Provider, { value: frame }, entry.content),
  );
}

/**
 * A form that closes when `onSubmit` succeeds, and otherwise shows why not and keeps what was typed.
 * Without `submit` it only has a button to close it.
 *
 * @param {{ title: string, submit?: string, cancel?: string, danger?: boolean, disabled?: boolean, wide?: boolean,
 *   onSubmit?: (pressed: HTMLElement | null) => unknown, children?: import("preact").ComponentChildren }} props
 */
export function FormDialog({ title, submit, cancel, danger, disabled, wide, onSubmit, children }) {
  const { titleId, closeDialog } = useContext(Frame);
  const { busy, error, handle } = useSubmit(async (pressed) => {
    await onSubmit?.(pressed);
    closeDialog();
  });
  return form(
    { class: wide ? "wide" : "", onSubmit: handle },
    // Enter presses the first button that submits, which must not be one of the content's own.
    submit && button({ type: "submit", hidden: true, disabled }),
    h2({ id: titleId }, title),
    div({ class: "dialog-body" }, /** @type {Child} */ (children)),
    error && notice("unreachable", error),
    div(
      { class: "dialog-actions" },
      action(cancel ?? (submit ? "Cancel" : "Close"), closeDialog),
      submit &&
        button(
          { type: "submit", class: `button ${danger ? "danger" : "primary"}`, disabled, "aria-busy": busy },
          submit,
        ),
    ),
  );
}

/** Resolves to whether the user agreed. @param {{ title: string, text: string, submit: string, danger?: boolean }} question */
export async function ask({ text, ...props }) {
  let agreed = false;
  const onSubmit = () => {
    agreed = true;
  };
  await showDialog(h(FormDialog, { ...props, onSubmit }, p(text)));
  return agreed;
}
