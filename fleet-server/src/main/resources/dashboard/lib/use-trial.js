import { useEffect, useState } from "../vendor/hooks.js";

/**
 * Runs a dry run whenever `key` changes. The last outcome stays until the next has come, so that a form
 * does not jump; `current` says whether it belongs to this key.
 *
 * @template T
 * @param {string} key @param {() => Promise<T>} run @param {number} [pauseMs] to wait for more typing
 * @returns {{ result?: T, failure?: unknown, current: boolean }}
 */
export function useTrial(key, run, pauseMs = 0) {
  const [last, setLast] = useState(/** @type {{ key?: string, result?: T, failure?: unknown }} */ ({}));
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(
      () =>
        run().then(
          (result) => wanted && setLast({ key, result }),
          (failure) => wanted && setLast({ key, failure }),
        ),
      pauseMs,
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  return { ...last, current: last.key === key };
}
