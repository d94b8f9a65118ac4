import { live } from "../live/live.js";
import { useEffect, useMemo, useState } from "../vendor/hooks.js";
import { request, settled } from "./api.js";

/**
 * Reads from the API, and again when the configuration changes or the server is back. One read runs at
 * a time, so that a busy fleet cannot pile requests up.
 *
 * @template T
 * @param {string | null} path nothing is read while it is null
 * @param {{ every?: number, version?: unknown }} [options] also read every so many ms, and when `version` changes
 * @returns {Loaded<T>}
 */
export function useData(path, { every, version } = {}) {
  const [state, setState] = useState(/** @type {Loaded<T> & { path?: string }} */ ({}));
  const reader = useMemo(() => {
    const self = { active: true, busy: false, again: false, read };
    async function read() {
      self.again = self.busy;
      if (self.busy || path === null) return;
      self.busy = true;
      const result = { path, ...(await settled(/** @type {Promise<T>} */ (request("GET", path)))) };
      self.busy = false;
      if (!self.active) return;
      setState((last) => (last.path === path ? { data: last.data, ...result } : result));
      if (self.again) read();
    }
    return self;
  }, [path]);

  useEffect(() => void reader.read(), [reader, live.revision, version]);
  useEffect(() => {
    const timer = every && setInterval(() => document.hidden || reader.read(), every);
    return () => clearInterval(timer);
  }, [reader, every]);
  useEffect(() => () => void Object.assign(reader, { active: false }), [reader]);
  return state.path === path ? state : {};
}
