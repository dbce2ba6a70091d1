// Puts the compiled engine and the page into one folder. Its scripts are classic ones, which also load from disk.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { examples, languages } from "./catalog.js";
import { notices } from "./notices.js";
import { BINDINGS, COMPRESSED, ROOT, SITE } from "./paths.js";

/** @import { BuildOptions, Loader, Plugin } from "esbuild" */

const SOURCES = join(ROOT, "playground/src");

/** @type {BuildOptions} */
const COMMON = { bundle: true, minify: true, format: "iife", target: "es2022", charset: "utf8", logLevel: "warning", metafile: true };

/**
 * Modules that are in no file, each named `treacle:` and its key.
 * @param {Record<string, { contents: string | Uint8Array, loader: Loader }>} modules
 * @returns {Plugin}
 */
function provide(modules) {
  return {
    name: "treacle",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^treacle:/ }, ({ path }) => ({ path: path.slice("treacle:".length), namespace: "treacle" }));
      onLoad({ filter: /./, namespace: "treacle" }, ({ path }) => modules[path]);
    },
  };
}

async function bundleEngine() {
  const bindings = provide({ bindings: { contents: readFileSync(BINDINGS), loader: "js" } });
  const worker = await build({ ...COMMON, entryPoints: [join(SOURCES, "engine/worker.ts")], plugins: [bindings], write: false });
  const parts = provide({
    compressed: { contents: readFileSync(COMPRESSED), loader: "binary" },
    decoder: { contents: readFileSync(new URL(import.meta.resolve("brotli-dec-wasm/web/bg.wasm"))), loader: "binary" },
    worker: { contents: worker.outputFiles[0].text, loader: "text" },
  });
  const entryPoints = { engine: join(SOURCES, "engine/unpack.ts") };
  // The decoder would look beside itself for a module that it was not given.
  return build({ ...COMMON, entryPoints, plugins: [parts], globalName: "treacleEngine", outdir: SITE, define: { "import.meta.url": "null" } });
}

async function bundlePage() {
  const catalog = provide({ catalog: { contents: JSON.stringify({ languages: await languages(), examples: examples() }), loader: "json" } });
  const entryPoints = ["main.ts", "offline.ts"].map((name) => join(SOURCES, name));
  // The viewer's markup is the exported page's.
  const part = (/** @type {string} */ _, /** @type {string} */ name) => readFileSync(join(ROOT, `src/render/html/assets/${name}.html`), "utf8");
  writeFileSync(join(SITE, "index.html"), readFileSync(join(SOURCES, "index.html"), "utf8").replace(/\{(\w+)\}/g, part));
  return build({ ...COMMON, entryPoints, plugins: [catalog], outdir: SITE });
}

rmSync(SITE, { recursive: true, force: true });
const inputs = [await bundleEngine(), await bundlePage()].flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
writeFileSync(join(SITE, "LICENSES.txt"), notices(inputs));
console.log(`The playground is in ${SITE}`);
