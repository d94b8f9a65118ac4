import { Hub } from "./hub.js";

// The shared worker: a browser allows six HTTP/1.1 connections to a server, so tabs share one stream.
const hub = new Hub();

addEventListener("connect", (event) => {
  for (const port of /** @type {MessageEvent} */ (event).ports) {
    /** @type {import("./hub.js").Listener} */
    const listener = (news) => port.postMessage(news);
    port.onmessage = ({ data }) => {
      if (data === "join") hub.join(listener);
      else if (data === "leave") hub.leave(listener);
      else hub.reopen();
    };
  }
});
