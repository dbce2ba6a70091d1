import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");
export const TARGET = join(ROOT, "target");
/** The module and its JavaScript, as `engine.js` leaves them. */
export const BINDINGS = join(TARGET, "bindings/treacle_bindings.js");
export const MODULE = join(TARGET, "bindings/treacle_bindings_bg.wasm");
export const COMPRESSED = `${MODULE}.br`;
/** The folder to publish. */
export const SITE = join(TARGET, "playground");
