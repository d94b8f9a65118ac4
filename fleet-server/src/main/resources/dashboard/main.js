import { drawWith, redraw } from "./lib/redraw.js";
import { route } from "./lib/route.js";
import { loadSession } from "./live/session.js";
import { App } from "./shell/app.js";
import { restoreTheme } from "./shell/theme.js";
import { h, render } from "./vendor/preact.js";

restoreTheme();
drawWith(() => render(h(App, {}), document.body));
// With a link's code in the address, signing in loads the session.
if (!route.query.code) loadSession();
// Ages such as "3 min ago" move on without any event.
setInterval(redraw, 10_000);
