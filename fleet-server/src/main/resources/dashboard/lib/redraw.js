/** @type {(() => void) | undefined} */
let draw;
let due = false;

/** Sets what draws the page, and draws it. @param {() => void} page */
export function drawWith(page) {
  draw = page;
  page();
}

/** Shared state is plain objects; whoever changes one calls this. Calls in one turn draw once. */
export function redraw() {
  if (due) return;
  due = true;
  queueMicrotask(() => {
    due = false;
    draw?.();
  });
}
