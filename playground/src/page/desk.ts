// The side of the page where work is edited: the program, its language, its other files and its input.

import { languages } from "treacle:catalog";
import { fill, find, make } from "viewer/dom.js";
import type { Vocabulary } from "viewer/tokens.js";
import type { Diagnostic, TextFile } from "../engine/protocol.ts";
import { Editor } from "./editor.ts";
import { NOTATION } from "./highlight.ts";
import { type Work, baseLanguage, builtIn } from "./work.ts";

const menu = find("#language") as HTMLSelectElement;
const input = find("#input") as HTMLTextAreaElement;
const OWN = "";
/** The box for input opens by itself for a program that seems to read. */
const READS = /\binput\(|\(read(-line|-char)?\)/;

function starter(base: string): TextFile {
  const text = `language mine\nextends ${base}\n\n; Add a sugar, then see its rules under Rules. For example:\n; sugar (Second e1 e2) = e2\n`;
  return { name: "mine.lang", text };
}

function group(label: string, members: typeof languages): HTMLOptGroupElement {
  const options = members.map(({ name, summary }) => Object.assign(new Option(name, name), { title: summary }));
  return Object.assign(make("optgroup", "", ...options), { label });
}

export class Desk {
  readonly program: Editor;
  readonly language: Editor;
  work!: Work;

  /** `onChoice` is given the work in another language, and `onEdit` is called after any other change. */
  constructor(private readonly onEdit: () => void, onChoice: (work: Work) => void) {
    this.program = new Editor(find("#program-panel"), "Program", () => this.change({ program: this.program.file }));
    this.language = new Editor(find("#language-panel"), "Language", () => this.change({ languageFile: this.language.file }));
    const variants = languages.filter(({ variantOf }) => variantOf);
    menu.append(
      group("Built in", languages.filter((one) => !variants.includes(one))),
      group("Dialects", variants),
      new Option("Your own…", OWN),
    );
    menu.addEventListener("change", () => onChoice(this.inLanguage(menu.value)));
    input.addEventListener("input", () => this.change({ input: input.value }));
  }

  private change(part: Partial<Work>): void {
    const didRead = READS.test(this.work.program.text);
    this.work = { ...this.work, ...part };
    if (!didRead && READS.test(this.work.program.text)) find("#input-panel").setAttribute("open", "");
    this.onEdit();
  }

  private inLanguage(name: string): Work {
    const [{ work }, last, next] = [this, baseLanguage(this.work), builtIn(name)];
    if (!next) return { ...work, language: null, languageFile: work.languageFile ?? starter(last?.variantOf ?? last?.name ?? "lambda") };
    if (next.extension === last?.extension) return { ...work, language: name };
    return { ...work, language: name, program: { ...work.program, name: work.program.name.replace(/(\.\w+)?$/, next.extension) } };
  }

  show(work: Work): void {
    this.work = work;
    menu.value = work.language ?? OWN;
    input.value = work.input;
    find("#input-panel").toggleAttribute("open", work.input !== "" || READS.test(work.program.text));
    this.program.file = work.program;
    this.language.file = work.languageFile ?? { name: "", text: "" };
    this.language.panel.hidden = work.language !== null;
    this.language.highlight(NOTATION);
    this.highlight({ keywords: [], lexicon: baseLanguage(work)?.lexicon ?? null });
    this.listFiles();
  }

  /** A run knows the program's own macros, and the syntax of a language file. */
  highlight({ keywords, lexicon }: Vocabulary): void {
    this.program.highlight({ keywords: [...(baseLanguage(this.work)?.keywords ?? []), ...keywords], lexicon });
  }

  private listFiles(): void {
    fill(find("#files"), this.work.files.map((file) => {
      const remove = Object.assign(make("button", "quiet", `${file.name} ×`), { ariaLabel: `Remove ${file.name}` });
      remove.addEventListener("click", () => {
        this.change({ files: this.work.files.filter((other) => other !== file) });
        this.listFiles();
        this.program.focus();
      });
      return make("li", "", remove);
    }));
  }

  light(name: string | undefined, from = 0, to = 0): void {
    this.program.light(name === this.work.program.name ? { from, to } : null);
    if (this.work.language === null) this.language.light(name === this.work.languageFile?.name ? { from, to } : null);
  }

  flag(diagnostics: Diagnostic[]): void {
    for (const editor of [this.program, this.language]) editor.flag(diagnostics);
  }
}
