import { redraw } from "../lib/redraw.js";
import { compareNames } from "../lib/words.js";
import { Mirror } from "./mirror.js";

/** What this tab knows of the fleet. */
class Live extends Mirror {
  /** @type {import("./hub.js").Link} */ link = "connecting";
  /** When the server was last heard, by our clock. */
  heardAt = 0;
  /** Goes up whenever what was read from the API may be out of date. */
  revision = 0;
  /** Goes up whenever a job ends. */
  jobsEnded = 0;
  /** The displays by name. @type {Api.Display[]} */ sorted = [];

  /** Whether statuses are only the last that were heard. */
  get stale() {
    return this.link !== "live";
  }

  /** @param {import("./hub.js").News} news */
  hear({ link, heardAt, events }) {
    this.link = link;
    this.heardAt = heardAt;
    for (const event of events) {
      this.apply(event);
      if (event.name === "snapshot" || event.name === "config") this.revision++;
      if (event.name === "job" && event.data.state !== "running") this.jobsEnded++;
    }
    if (events.some((event) => event.name !== "job")) this.#sort();
    redraw();
  }

  /** Names rarely change, and comparing them is slow, so the last order is kept where it still holds. */
  #sort() {
    const same = this.sorted.flatMap(({ id, name }) => {
      const display = this.displays.get(id);
      return display?.name === name ? display : [];
    });
    this.sorted =
      same.length === this.displays.size
        ? same
        : [...this.displays.values()].sort((a, b) => compareNames(a.name, b.name));
  }

  /** Has every view read its data again. */
  refresh() {
    this.revision++;
    redraw();
  }

  /** @param {string} id */
  nameOf(id) {
    return this.displays.get(id)?.name ?? id;
  }
}

export const live = new Live();
