/** Finished jobs are kept for a while, for whoever is watching them. */
const MOST_JOBS = 200;

/** The fleet as the events so far have described it. */
export class Mirror {
  /** @type {Map<string, Api.Display>} */ displays = new Map();
  /** @type {Map<number, Api.Job>} */ jobs = new Map();
  /** The open ones. @type {Map<number, Api.Alert>} */ alerts = new Map();
  /** The server's clock less ours, in ms. */
  skew = 0;
  loaded = false;

  /** @param {Api.Event} event */
  apply({ name, data }) {
    if (name === "snapshot") {
      this.displays = new Map(data.displays.map((display) => [display.id, display]));
      this.jobs = new Map(data.jobs.map((job) => [job.id, job]));
      this.alerts = new Map(data.alerts.map((alert) => [alert.id, alert]));
      this.skew = Date.parse(data.at) - Date.now();
      this.loaded = true;
    } else if (name === "display") {
      this.displays.set(data.id, data);
    } else if (name === "display-removed") {
      this.displays.delete(data.id);
    } else if (name === "job") {
      this.jobs.delete(data.id);
      this.jobs.set(data.id, data);
      for (const id of this.jobs.keys()) {
        if (this.jobs.size <= MOST_JOBS) break;
        this.jobs.delete(id);
      }
    } else if (name === "alert") {
      if (data.state === "open") this.alerts.set(data.id, data);
      else this.alerts.delete(data.id);
    }
  }

  /** The one event that brings a newcomer up to date. @returns {Api.Event} */
  snapshot() {
    return {
      name: "snapshot",
      data: {
        at: new Date(Date.now() + this.skew).toISOString(),
        displays: [...this.displays.values()],
        jobs: [...this.jobs.values()],
        alerts: [...this.alerts.values()],
      },
    };
  }
}
