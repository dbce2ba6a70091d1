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

/** Such a file is for a program to read. */
const DATA = /\.(txt|csv|tsv|json|dat)$/i;
const LANG_LINE = /^#(lang |reader)/m;

/** The built-in language that a program is in, if its first lines or its extension say. */
function languageOf({ name, text }: TextFile): string | undefined {
  if (LANG_LINE.test(text) || /\.(rkt|ss)$/i.test(name)) return "scheme";
  const candidates = languages.filter(({ extension, variantOf }) => !variantOf && name.toLowerCase().endsWith(extension));
  return candidates.length === 1 ? candidates[0].name : undefined;
}

/** Of files that may name each other, the first that no other names. */
function outermost(files: TextFile[], among: TextFile[]): TextFile | undefined {
  return files.find((file) => !among.some((other) => other !== file && other.text.includes(`"${file.name}"`))) ?? files[0];
}

/** Files take the place of the language, the program or both. The rest are there to be included or read. */
export function withFiles(work: Work, opened: TextFile[]): Work {
  const definitions = opened.filter(({ name }) => /\.lang$/i.test(name));
  const languageFile = outermost(definitions, opened);
  const isData = ({ name }: TextFile) => DATA.test(name) && (work.program.text !== "" || opened.length > 1);
  const others = opened.filter((file) => !isData(file) && !definitions.some((one) => one === file || one.text.includes(`"${file.name}"`)));
  const program = outermost(others, opened);
  const [named, base] = [program && languageOf(program), baseLanguage(work)];
  // A dialect or an extension of that language stays, unless the program names its own.
  const stays = !program || !named || (named === (base?.variantOf ?? base?.name) && !LANG_LINE.test(program.text));
  const added = opened.filter((file) => file !== languageFile && file !== program);
  return {
    ...work,
    language: languageFile ? null : stays ? work.language : named,
    languageFile: languageFile ?? work.languageFile,
    program: program ?? work.program,
    files: [...work.files.filter(({ name }) => !opened.some((file) => file.name === name)), ...added],
  };
}
