import { h, isValidElement } from "../vendor/preact.js";

/** @typedef {{ [name: `data-${string}`]: string | number }} Data */

/**
 * A function for each element, in place of JSX: `p({ class: "hint" }, "Hello")`. Attributes may be left
 * out. Strings always become text, never markup.
 *
 * @template {keyof import("preact").JSX.IntrinsicElements} Name
 * @param {Name} name
 * @returns {(first?: (import("preact").JSX.IntrinsicElements[Name] & Data) | Child, ...rest: Child[]) => Child}
 */
function tag(name) {
  const element = /** @type {string} */ (name);
  return (first, ...rest) =>
    first && typeof first === "object" && !Array.isArray(first) && !isValidElement(first)
      ? h(element, /** @type {object} */ (first), ...rest)
      : h(element, null, /** @type {Child} */ (first), ...rest);
}

export const a = tag("a");
export const aside = tag("aside");
export const button = tag("button");
export const code = tag("code");
export const dd = tag("dd");
export const del = tag("del");
export const details = tag("details");
export const dialog = tag("dialog");
export const div = tag("div");
export const dl = tag("dl");
export const dt = tag("dt");
export const fieldset = tag("fieldset");
export const form = tag("form");
export const h1 = tag("h1");
export const h2 = tag("h2");
export const h3 = tag("h3");
export const header = tag("header");
export const img = tag("img");
export const input = tag("input");
export const label = tag("label");
export const legend = tag("legend");
export const li = tag("li");
export const main = tag("main");
export const nav = tag("nav");
export const ol = tag("ol");
export const option = tag("option");
export const p = tag("p");
export const progress = tag("progress");
export const section = tag("section");
export const select = tag("select");
export const small = tag("small");
export const span = tag("span");
export const strong = tag("strong");
export const summary = tag("summary");
export const table = tag("table");
export const tbody = tag("tbody");
export const td = tag("td");
export const th = tag("th");
export const thead = tag("thead");
export const tr = tag("tr");
export const ul = tag("ul");
