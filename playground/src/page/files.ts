// Opening and saving files.

import { languages } from "treacle:catalog";
import { make } from "viewer/dom.js";
import type { TextFile } from "../engine/protocol.ts";
import { MAX_TEXT, type Work, baseLanguage, withUnixLines } from "./work.ts";

/** Unlike `File.text`, a `FileReader` goes by a byte order mark. The message of an error is for the visitor. */
export async function readFile(file: File): Promise<TextFile> {
  const refusal = (reason: string) => new Error(`${file.name} was not opened: ${reason}.`);
  if (file.size > MAX_TEXT) throw refusal(`it has more than ${MAX_TEXT.toLocaleString("en")} bytes`);
  const text = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(refusal("it cannot be read"));
    reader.readAsText(file);
  });
  if (text.includes("\0")) throw refusal("it is not plain text. Save it as UTF-8, and open it again");
  return { name: file.name, text: withUnixLines(text) };
}

export function saveFile({ name, text }: TextFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function languageOf({ name }: TextFile) {
  return languages.find(({ extension }) => name.toLowerCase().endsWith(extension));
}

/** Of files that may name each other, the first that no other names. */
function outermost(files: TextFile[], among: TextFile[]): TextFile | undefined {
  return files.find((file) => !among.some((other) => other !== file && other.text.includes(`"${file.name}"`))) ?? files[0];
}

/** Files take the place of the language, the program or both. The rest are there to be included or read. */
export function withFiles(work: Work, opened: TextFile[]): Work {
  const definitions = opened.filter(({ name }) => /\.lang$/i.test(name));
  const languageFile = outermost(definitions, opened);
  const others = opened.filter((file) => !definitions.some((one) => one === file || one.text.includes(`"${file.name}"`)));
  const program = outermost(others.some(languageOf) ? others.filter(languageOf) : others, opened);
  // Several languages share an extension, and the one that is chosen may be among them.
  const fits = !program || (baseLanguage(work) ?? { extension: ".tr" }).extension === languageOf(program)?.extension;
  const named = program && /^#lang /m.test(program.text) ? "scheme" : !fits && languageOf(program)?.name;
  const added = opened.filter((file) => file !== languageFile && file !== program);
  return {
    ...work,
    language: languageFile ? null : named || work.language,
    languageFile: languageFile ?? work.languageFile,
    program: program ?? work.program,
    files: [...work.files.filter(({ name }) => !opened.some((file) => file.name === name)), ...added],
  };
}
