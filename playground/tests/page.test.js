// The page as a visitor uses it. One file, so that each browser starts once.

import { inEveryBrowser } from "./browser.js";
import access from "./page/access.js";
import editing from "./page/editing.js";
import keeping from "./page/keeping.js";
import links from "./page/links.js";
import stepping from "./page/stepping.js";

inEveryBrowser({ ...stepping, ...editing, ...keeping, ...links, ...access });
