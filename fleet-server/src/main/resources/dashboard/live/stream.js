import { API, Problem } from "../lib/api.js";

/** The server sends a comment every 10 s; two and a half missed mean a dead connection. */
const LONGEST_SILENCE_MS = 25_000;

/**
 * Reads the event stream until it ends. It uses fetch, since EventSource hides heartbeats and so never
 * notices a connection that has gone mute. Rejects if the stream is refused, cut or mute.
 *
 * @param {AbortSignal} signal
 * @param {(events: Api.Event[]) => void} onEvents gets an empty list for a heartbeat
 */
export async function readStream(signal, onEvents) {
  const connection = new AbortController();
  const abort = () => connection.abort();
  signal.addEventListener("abort", abort);
  let heard = Date.now();
  // By the clock rather than one long timer, which would stand still while a laptop sleeps.
  const watchdog = setInterval(() => Date.now() - heard > LONGEST_SILENCE_MS && abort(), 1000);
  try {
    const response = await fetch(`${API}/events`, { signal: connection.signal });
    if (!response.ok || !response.body) throw new Problem(response.status, "the stream was refused");
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      heard = Date.now();
      const frames = (rest + chunk.value).split("\n\n");
      rest = frames.pop() ?? "";
      if (frames.length) onEvents(frames.flatMap(parse));
    }
  } finally {
    clearInterval(watchdog);
    signal.removeEventListener("abort", abort);
    abort();
  }
}

/** @param {string} frame @returns {Api.Event[]} */
function parse(frame) {
  const lines = frame.split("\n");
  const [name, data] = ["event: ", "data: "].map((field) =>
    lines.find((line) => line.startsWith(field))?.slice(field.length),
  );
  return name && data ? [/** @type {Api.Event} */ ({ name, data: JSON.parse(data) })] : [];
}
