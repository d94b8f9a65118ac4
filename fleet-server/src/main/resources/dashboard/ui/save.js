import { messageOf, Problem, pathOf, request, tags, withQuery } from "../lib/api.js";
import { capital } from "../lib/words.js";
import { live } from "../live/live.js";
import { Declined } from "./declined.js";
import { ask } from "./dialogs.js";
import { toast } from "./toasts.js";

/**
 * Changes the configuration and shows the server's warnings. Where the server says that a refusal can be
 * overridden, the user is asked.
 *
 * @template [T=unknown]
 * @param {string} method @param {string} path @param {object} [body] @param {Record<string, string>} [headers]
 * @returns {Promise<T>}
 */
export async function save(method, path, body, headers) {
  /** @type {(to: string) => Promise<T & { warnings?: string[] }>} */
  const send = (to) => request(method, to, body, headers);
  const answer = await send(path).catch(async (error) => {
    if (!isForceable(error)) throw error;
    const question = {
      title: "Go ahead anyway?",
      text: withoutForceHint(error),
      submit: "Go ahead",
      danger: true,
    };
    if (!(await ask(question))) throw new Declined();
    return send(withQuery(path, { force: true }));
  });
  for (const warning of answer.warnings ?? []) toast(capital(warning), "warn");
  live.refresh();
  return answer;
}

/** @param {unknown} error */
export const isForceable = (error) => error instanceof Problem && error.code === "needs-force";

/** The last clause tells scripts how to insist; here a button does that. @param {unknown} error */
export const withoutForceHint = (error) =>
  capital(messageOf(error).replace(/[;.][^;.]*\bforce\b[^;]*$/, "."));

/** Turns a refused precondition into words for a form. @param {string} text */
const ifOvertaken = (text) => (/** @type {unknown} */ error) => {
  throw error instanceof Problem && error.status === 412 ? new Error(text) : error;
};

/** Saves a new document, unless its name is taken. @template [T=unknown] @param {string} kind @param {string} id @param {object} body @returns {Promise<T>} */
export async function create(kind, id, body) {
  if (!id) throw new Error("This name becomes an id, so it needs a digit or a letter from A to Z.");
  /** @type {Promise<T>} */
  const saved = save("PUT", pathOf(kind, id), body, { "If-None-Match": "*" });
  return saved.catch(ifOvertaken(`"${id}" exists already; choose another name.`));
}

/** Reads a listed document anew, for a form that will {@link replace} it. @template {{ id: string }} T @param {string} kind @param {T} [listed] @returns {Promise<T | undefined>} */
export const forEditing = async (kind, listed) => listed && request("GET", pathOf(kind, listed.id));

/** Saves over what {@link forEditing} gave, unless someone has changed that since. @template [T=unknown] @param {string} kind @param {{ id: string }} read @param {object} body @param {Record<string, string | undefined>} [query] @returns {Promise<T>} */
export const replace = (kind, read, body, query = {}) =>
  /** @type {Promise<T>} */ (
    save("PUT", withQuery(pathOf(kind, read.id), query), body, { "If-Match": tags.get(read) ?? '""' })
  ).catch(
    ifOvertaken(
      "Someone has changed or deleted this since you opened it, so nothing was saved. Cancel, and open it again.",
    ),
  );

/** Asks, then deletes. Resolves to whether it did. @param {string} kind @param {string} id @param {string} text what will follow */
export async function remove(kind, id, text) {
  const agreed = await ask({ title: `Delete ${id}?`, text, submit: "Delete", danger: true });
  if (agreed) await save("DELETE", pathOf(kind, id));
  return agreed;
}

/** Has the server fetch the feed of a calendar or booking now. @param {string} kind @param {string} id */
export async function refreshFeed(kind, id) {
  await request("POST", `${pathOf(kind, id)}/refresh`).finally(() => live.refresh());
  toast(`Refreshed ${id}.`);
}
