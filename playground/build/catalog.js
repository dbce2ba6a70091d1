// The built-in languages and the examples, which the page lists before its engine has started.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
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
 * A model's example is the first command in its opening comment, unless a later one steps or runs a program.
 * @param {TextFile} language
 * @param {TextFile[]} neighbours
 * @returns {Pick<Example, "command" | "project">}
 */
function modelExample(language, neighbours) {
  const all = [...language.text.matchAll(/^;\s+treacle (\w+)(?:.* -e '(.*)')?/gm)];
  const [, name, text = ""] = all.find(([, name]) => name === "step" || name === "run") ?? all[0];
  const command = name === "derive" || name === "type" || name === "check" ? name : "step";
  const files = neighbours.filter(({ name }) => language.text.includes(`"${name}"`));
  return { command, project: { language, program: { name: language.name.replace(".lang", ".tr"), text }, files } };
}

/**
 * A program that has a trace beside it is in the language that its folder is named after.
 * @param {string} folder
 * @param {TextFile} file
 * @param {TextFile[]} neighbours
 * @returns {Pick<Example, "command" | "project"> | null}
 */
function exampleOf(folder, file, neighbours) {
  if (folder === "models") return file.name.endsWith(".lang") ? modelExample(file, neighbours) : null;
  const hasTrace = neighbours.some((other) => other !== file && other.name === file.name.replace(/\w+$/, "trace"));
  return hasTrace ? { command: "step", project: { language: folder, program: file } } : null;
}

/** @returns {Example[]} */
export function examples() {
  const folders = readdirSync(join(ROOT, "examples"), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.flatMap(({ name: folder }) => {
    const path = join(ROOT, "examples", folder);
    const files = readdirSync(path).map((name) => ({ name, text: readFileSync(join(path, name), "utf8") }));
    return files.flatMap((file) => {
      const example = exampleOf(folder, file, files);
      return example ? [{ path: `${folder}/${file.name}`, summary: summaryOf(file.text), ...example }] : [];
    });
  });
}
