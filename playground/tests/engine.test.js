import { inEveryBrowser } from "./browser.js";
import agreement from "./engine/agreement.js";
import limits from "./engine/limits.js";

// The page's own tests start the same engine from a server.
process.env.PLACES ??= "disk";
inEveryBrowser({ ...agreement, ...limits });
