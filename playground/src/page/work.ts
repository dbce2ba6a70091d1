// What the visitor has written, and where in it they are.

import { languages } from "treacle:catalog";
import type { Project, TextFile } from "../engine/protocol.ts";

/** The characters of a file that is opened, or of all that a link holds. */
export const MAX_TEXT = 1_000_000;

export interface Work {
  /** A built-in language or variant, or null for `languageFile`. */
  language: string | null;
  /** It is kept while a built-in language is chosen. */
  languageFile: TextFile | null;
  program: TextFile;
  files: TextFile[];
  input: string;
}

export interface Visit {
  work: Work;
  /** The tab, its options and the viewer's step, as the fields of an address. */
  position: string;
}

export function projectOf({ language, languageFile, program, files, input }: Work): Project {
  return { language: language ?? languageFile ?? "scheme", program, files, input };
}

export function workOf({ language, program, files = [], input = "" }: Project): Work {
  const isBuiltIn = typeof language === "string";
  return { language: isBuiltIn ? language : null, languageFile: isBuiltIn ? null : language, program, files, input };
}

export function builtIn(name: string | null | undefined) {
  return languages.find((language) => language.name === name);
}

/** The built-in language that the program is in, or that its language file extends. */
export function baseLanguage({ language, languageFile }: Work) {
  return builtIn(language ?? languageFile?.text.match(/^\s*extends\s+([^\s;]+)/m)?.[1]);
}

export function withUnixLines(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

function fields(value: unknown): Record<string, unknown> {
  if (typeof value !== "object" || value === null) throw new TypeError("expected an object");
  return value as Record<string, unknown>;
}

function string(value: unknown): string {
  if (typeof value !== "string") throw new TypeError("expected a string");
  return value;
}

function textFile(value: unknown): TextFile {
  const { name, text } = fields(value);
  return { name: string(name), text: withUnixLines(string(text)) };
}

/** Reads what a link or the browser's storage held, and throws if it has another shape. */
export function checkedWork(value: unknown): Work {
  const { language = null, languageFile = null, program, files = [], input = "" } = fields(value);
  if (!Array.isArray(files)) throw new TypeError("expected a list of files");
  return {
    language: language === null && languageFile !== null ? null : string(language),
    languageFile: languageFile === null ? null : textFile(languageFile),
    program: textFile(program),
    files: files.map(textFile),
    input: string(input),
  };
}
