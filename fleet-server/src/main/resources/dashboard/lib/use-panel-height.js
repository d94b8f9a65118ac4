import { useLayoutEffect, useRef } from "../vendor/hooks.js";

/** A ref for a panel at the window's edge. Its height is kept in a CSS variable, so that the page can leave room for it. @param {string} variable */
export function usePanelHeight(variable) {
  const panel = useRef(/** @type {HTMLElement | null} */ (null));
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    const size = new ResizeObserver(() =>
      style.setProperty(variable, `${panel.current?.offsetHeight ?? 0}px`),
    );
    if (panel.current) size.observe(panel.current);
    return () => {
      size.disconnect();
      style.removeProperty(variable);
    };
  }, []);
  return panel;
}
