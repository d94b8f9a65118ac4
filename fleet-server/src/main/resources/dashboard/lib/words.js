/** Names that the usual rule (hyphens to spaces, a capital first) gets wrong. */
const SPELLINGS = new Map(
  Object.entries({
    dp: "DisplayPort",
    "usb-c": "USB-C",
    "s-video": "S-Video",
    "3d": "3D",
    "usb-c2": "USB-C 2",
    "av-mute": "A/V mute",
    "ctouch-button": "CTOUCH button",
  }),
);

/** Those that are more than a letter with an accent, as the server writes them in an id. */
const PLAIN_LETTERS = new Map(Object.entries({ ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l" }));

const collator = new Intl.Collator(undefined, { numeric: true });

/** Orders names as people do: room 2 before room 10. */
export const compareNames = collator.compare;

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A setting, value or key of the API, for people: `hdmi1` is HDMI 1. @param {Api.Value} value */
export function titleOf(value) {
  const name = String(value);
  const [, letters, number] = /^(hdmi|rgb|vga|pc|av|tv|usb|uhd|scart|pip|mts)(\d?)$/.exec(name) ?? [];
  const [, kind, place] = /^(digital|video|storage|network)(\d)$/.exec(name) ?? [];
  if (kind) return `${capital(kind)} ${place}`;
  if (letters) return `${letters.toUpperCase()} ${number}`.trim();
  return SPELLINGS.get(name) ?? capital(name.replace(/(?<=.)-/g, " "));
}

/** @param {number} amount @param {number} decimals */
export const figure = (amount, decimals = 0) =>
  amount.toLocaleString(undefined, { maximumFractionDigits: decimals });

/** @param {number} amount @param {string} noun */
export const count = (amount, noun) => `${figure(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** Of a kind of document. @param {string} kind */
export const singular = (kind) => kind.replace(/ies$/, "y").replace(/s$/, "");

/** The first few, and how many more. @param {string[]} items */
export const some = (items, most = 3) =>
  items.slice(0, most).join(", ") + (items.length > most ? ` and ${figure(items.length - most)} more` : "");

/** A value within a sentence. @param {Api.Value} value */
export const valueText = (value) => (value === "on" || value === "off" ? value : titleOf(value));

/** @param {Api.Step} step */
function stepText({ set, value = "", get, press, wait }) {
  if (set) return `${titleOf(set)} ${valueText(value)}`;
  if (get) return `Read ${titleOf(get).toLowerCase()}`;
  return press ? `Press ${titleOf(press)}` : `Wait ${wait}`;
}

/** @param {Api.Step[]} steps */
export const stepsText = (steps) => some(steps.map(stepText), 4);

/** Any JSON without its punctuation. @param {unknown} value @returns {string} */
export function plainText(value) {
  if (Array.isArray(value)) return value.map(plainText).join(", ") || "none";
  return value && typeof value === "object"
    ? Object.entries(value).flat().map(plainText).join(" ")
    : String(value);
}

/** An id for the API from what somebody typed. @param {string} name */
export const idFrom = (name) =>
  name
    .toLowerCase()
    .replace(/[ßæœøł]/g, (letter) => PLAIN_LETTERS.get(letter) ?? letter)
    .normalize("NFKD")
    .replace(/[\p{M}'’]/gu, "")
    .replace(/[^\w.-]+/g, "-")
    .replace(/^[-.]+|-+$/g, "")
    .toLowerCase()
    .slice(0, 64);
