// Compiles the engine to WebAssembly.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { BINDINGS, COMPRESSED, MODULE, ROOT, TARGET } from "./paths.js";

/**
 * @param {string} command
 * @param {string[]} rest
 */
function cargo(command, ...rest) {
  execFileSync("cargo", [command, "--package", "treacle-bindings", "--target-dir", TARGET, ...rest], { cwd: ROOT, stdio: "inherit" });
}

cargo("build", "--target", "wasm32-unknown-unknown", "--profile", "web");
cargo("run", "--example", "bind", join(TARGET, "wasm32-unknown-unknown/web/treacle_bindings.wasm"), dirname(BINDINGS));
writeFileSync(COMPRESSED, brotliCompressSync(readFileSync(MODULE)));
