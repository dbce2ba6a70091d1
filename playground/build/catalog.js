// The built-in languages and the examples, which the page lists before its engine has started.

import { readFileSync, readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { BINDINGS, MODULE, ROOT } from "./paths.js";

/** @import { BuiltInLanguage, Description, Example, Reply, Request, TextFile } from "../src/engine/protocol.ts" */

/** @returns {Promise<(request: Request) => string>} A function that gives a request's output. */
async function startEngine() {
  /** @type {Reply[]} */
  const replies = [];
  /** @param {string} json */
  const reply = (json) => replies.push(JSON.parse(json));
  Object.assign(globalThis, { treacle: { reply, panicked: console.error } });
  /** @type {typeof import("treacle:bindings")} */
  const { default: instantiate, Bindings } = await import(`data:text/javascript;base64,${readFileSync(BINDINGS, "base64")}`);
  await instantiate({ module_or_path: new WebAssembly.Module(readFileSync(MODULE)) });
  const bindings = Bindings.start();
  return (request) => {
    bindings.answer(JSON.stringify(request));
    const texts = replies.splice(0).map((reply) => {
      if (reply.kind === "diagnostic") throw new Error(reply.diagnostic.report);
      return reply.kind === "text" ? reply.text : "";
    });
    return texts.join("");
  };
}

/** @returns {Promise<BuiltInLanguage[]>} */
export async function languages() {
  const ask = await startEngine();
  /** @type {Omit<BuiltInLanguage, keyof Description>[]} */
  const all = JSON.parse(ask({ kind: "languages" }));
  return all.map((language) => {
    const project = { language: language.name, program: { name: "empty", text: "" } };
    /** @type {Description} */
    const description = JSON.parse(ask({ kind: "command", project, command: { name: "describe" } }));
    const extension = description.extension ?? ((language.variantOf ?? language.name) === "scheme" ? ".scm" : ".tr");
    return { ...language, ...description, extension };
  });
}

/**
 * The first sentence of a file's opening comment.
 * @param {string} text
 */
function summaryOf(text) {
  const comment = /^(?:(?:;+|#) .*\n)+/.exec(text)?.[0] ?? "";
  return comment.replace(/^\S+ /gm, "").replaceAll("\n", " ").replace(/(?<=\.) .*/, "").trim();
}

/**
 * A program that has a trace beside it is in the language that its folder is named after. A model's program is the
 * first that its opening comment steps or runs.
 * @param {string} folder
 * @param {TextFile} file
 * @param {TextFile[]} neighbours
 * @returns {Example["project"] | null}
 */
function projectOf(folder, file, neighbours) {
  const stem = file.name.slice(0, -extname(file.name).length);
  if (folder !== "models") {
    const hasTrace = neighbours.some((other) => other !== file && other.name === `${stem}.trace`);
    return hasTrace ? { language: folder, program: file } : null;
  }
  if (!file.name.endsWith(".lang")) return null;
  const text = /^;\s+treacle (?:step|run) .* -e '(.*)'/m.exec(file.text)?.[1];
  if (!text) throw new Error(`the opening comment of ${file.name} steps and runs no program`);
  const files = neighbours.filter(({ name }) => file.text.includes(`"${name}"`));
  return { language: file, program: { name: `${stem}.tr`, text: `${text}\n` }, files };
}

/** @returns {Example[]} */
export function examples() {
  const folders = readdirSync(join(ROOT, "examples"), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.flatMap(({ name: folder }) => {
    const path = join(ROOT, "examples", folder);
    const files = readdirSync(path).map((name) => ({ name, text: readFileSync(join(path, name), "utf8") }));
    return files.flatMap((file) => {
      const project = projectOf(folder, file, files);
      return project ? [{ path: `${folder}/${file.name}`, summary: summaryOf(file.text), project }] : [];
    });
  });
}
