import { Problem } from "../lib/api.js";
import { Mirror } from "./mirror.js";
import { readStream } from "./stream.js";

/** Events are passed on together, so that a broadcast to thousands draws a few times a second. */
const BATCH_MS = 200;
const LONGEST_PAUSE_MS = 4000;

/**
 * @typedef {"connecting" | "live" | "lost" | "denied"} Link
 * @typedef {{ link: Link, heardAt: number, events: Api.Event[] }} News
 * @typedef {(news: News) => void} Listener
 */

/** Keeps one event stream open, whatever happens to it, and shares it among listeners. */
export class Hub {
  /** @type {Set<Listener>} */ #listeners = new Set();
  /** @type {Api.Event[]} */ #batch = [];
  /** @type {Link} */ #link = "connecting";
  /** @type {AbortController | undefined} */ #running;
  /** @type {number | undefined} */ #timer;
  #mirror = new Mirror();
  #heardAt = 0;

  /** The listener hears the present state at once, then every change and heartbeat. @param {Listener} listener */
  join(listener) {
    if (!this.#running) this.reopen();
    this.#flush();
    this.#listeners.add(listener);
    const events = this.#mirror.loaded ? [this.#mirror.snapshot()] : [];
    listener({ link: this.#link, heardAt: this.#heardAt, events });
  }

  /** @param {Listener} listener */
  leave(listener) {
    this.#listeners.delete(listener);
  }

  /** Opens a new stream, with the cookie that the browser has now. */
  reopen() {
    this.stop();
    this.#running = new AbortController();
    this.#link = "connecting";
    this.#run(this.#running.signal);
  }

  /** Closes the stream until somebody joins. */
  stop() {
    this.#running?.abort();
    this.#running = undefined;
  }

  /** @param {AbortSignal} signal */
  async #run(signal) {
    let pause = 0;
    while (!signal.aborted) {
      try {
        // A stream ends in good order when the user's rights change: the next attempt tells more.
        await readStream(signal, (events) => this.#hear(events));
        pause = 500;
      } catch (error) {
        if (signal.aborted) return;
        pause = this.#link === "live" ? 500 : Math.min(pause + 500, LONGEST_PAUSE_MS);
        this.#link = error instanceof Problem && error.status === 401 ? "denied" : "lost";
        if (this.#link === "denied") {
          this.#mirror = new Mirror();
          this.stop();
        }
        this.#flush();
      }
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  /** @param {Api.Event[]} events */
  #hear(events) {
    this.#heardAt = Date.now();
    for (const event of events) {
      this.#mirror.apply(event);
      this.#batch.push(event);
    }
    if (events.some((event) => event.name === "snapshot")) {
      this.#link = "live";
      this.#flush();
    } else {
      this.#timer ??= setTimeout(() => this.#flush(), BATCH_MS);
    }
  }

  #flush() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const news = { link: this.#link, heardAt: this.#heardAt, events: this.#batch };
    this.#batch = [];
    for (const listener of this.#listeners) listener(news);
  }
}
