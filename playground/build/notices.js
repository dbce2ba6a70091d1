// The licences of the packages and crates that are in the built folder.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./paths.js";

/** @typedef {{ name: string, version: string, license: string, folder: string }} Package */

const WASM = "wasm32-unknown-unknown";

/** @param {string[]} words */
function cargo(...words) {
  return execFileSync("cargo", words, { cwd: ROOT, encoding: "utf8", maxBuffer: Infinity });
}

/** @returns {Package[]} */
function crates() {
  const linked = cargo("tree", "--package", "treacle-bindings", "--target", WASM, "--edges", "normal,no-proc-macro", "--prefix", "none");
  const names = new Set(linked.match(/^\S+ \S+/gm));
  /** @type {(Package & { manifest_path: string })[]} */
  const all = JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", WASM)).packages;
  return all.filter(({ name, version }) => names.has(`${name} v${version}`)).map((one) => ({ ...one, folder: dirname(one.manifest_path) }));
}

/**
 * @param {string[]} inputs
 * @returns {Package[]}
 */
function packages(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...folders].map((folder) => ({ ...JSON.parse(readFileSync(join(folder, "package.json"), "utf8")), folder }));
}

/**
 * Each distinct text stands once, under the names of all that use it.
 * @param {string[]} inputs The files that were bundled.
 */
export function notices(inputs) {
  /** @type {Map<string, string>} */
  const users = new Map();
  for (const { name, version, license, folder } of [...packages(inputs), ...crates()]) {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    for (const text of texts.length > 0 ? texts : ["These name their licence, and come with no text of it."]) {
      users.set(text, `${users.get(text) ?? ""}${name} ${version} (${license})\n`);
    }
  }
  return Array.from(users, ([text, names]) => `${"=".repeat(80)}\n${names}\n${text}\n`).join("\n");
}
