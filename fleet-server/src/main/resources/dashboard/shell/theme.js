import { redraw } from "../lib/redraw.js";

const KEY = "ctouch-fleet-theme";

/** `light`, `dark`, or empty to follow the system. */
export const currentTheme = () => document.documentElement.dataset.theme ?? "";

/** @param {string} theme */
export function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  redraw();
  localStorage.setItem(KEY, theme);
}

export function restoreTheme() {
  document.documentElement.dataset.theme = localStorage.getItem(KEY) ?? "";
}
