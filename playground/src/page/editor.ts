// A panel that edits one file, and shows its errors and the current redex in place.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { type Command, Decoration, EditorView, MatchDecorator, ViewPlugin, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { withCode } from "viewer/cards.js";
import { fill, find, make, plural } from "viewer/dom.js";
import type { Vocabulary } from "viewer/tokens.js";
import type { Diagnostic, TextFile } from "../engine/protocol.ts";
import { saveFile } from "./files.ts";
import { colours, syntaxOf } from "./highlight.ts";

interface Range {
  from: number;
  to: number;
}

const setLit = StateEffect.define<Range | null>();
const lit = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const range = effects.find((effect) => effect.is(setLit))?.value as Range | null | undefined;
    if (range) return Decoration.set(Decoration.mark({ tagName: "mark", class: "lit" }).range(range.from, range.to));
    return range === null || docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

const indentations = new MatchDecorator({
  regexp: /^ *\S/g,
  decorate(add, from, to) {
    add(from, from, Decoration.line({ attributes: { style: `--hang: ${Math.min(to - from, 16) + 1}ch` } }));
  },
});
const hangingLines = ViewPlugin.define(
  (view) => ({
    marks: indentations.createDeco(view),
    update(update) {
      if (update.docChanged || update.viewportChanged) this.marks = indentations.createDeco(update.view);
    },
  }),
  { decorations: ({ marks }) => marks },
);

export class Editor {
  private readonly view: EditorView;
  private readonly name: HTMLInputElement;
  private readonly problems: HTMLElement;
  private readonly extensions: Extension;
  private readonly syntax = new Compartment();
  private vocabulary?: Vocabulary;
  /** Tab indents only once the editor is in use, so that it does not catch someone who is passing through. */
  private isInUse = false;

  constructor(readonly panel: HTMLElement, label: string, onChange: () => void) {
    this.name = find(".name", panel) as HTMLInputElement;
    this.problems = find(".problems", panel);
    const whenInUse = (command: Command) => (view: EditorView) => this.isInUse && command(view);
    this.extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      colours,
      lit,
      indentUnit.of("    "),
      placeholder(`Write a ${label.toLowerCase()} here`),
      EditorView.lineWrapping,
      hangingLines,
      EditorView.contentAttributes.of({ "aria-label": label }),
      keymap.of([
        { key: "Tab", run: whenInUse(indentMore), shift: whenInUse(indentLess) },
        { key: "Escape", run: () => (this.isInUse = false) },
        ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.domEventObservers({ pointerdown: () => (this.isInUse = true), blur: () => (this.isInUse = false) }),
      // The page opens files that are dropped on it.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        this.isInUse ||= transactions.some((one) => one.isUserEvent("input") || one.isUserEvent("select"));
        if (docChanged) onChange();
      }),
    ];
    this.view = new EditorView({ parent: find(".editor", panel) });
    this.name.addEventListener("change", () => {
      this.name.value = this.name.defaultValue = this.name.value.trim() || this.name.defaultValue;
      onChange();
    });
    find(".save", panel).addEventListener("click", () => saveFile(this.file));
  }

  get file(): TextFile {
    return { name: this.name.defaultValue, text: this.view.state.doc.toString() };
  }

  /** Another text starts another history of edits. */
  set file({ name, text }: TextFile) {
    this.name.value = this.name.defaultValue = name;
    if (this.vocabulary && text === this.file.text) return;
    this.vocabulary = undefined;
    this.view.setState(EditorState.create({ doc: text, extensions: [this.extensions, this.syntax.of([])] }));
    this.view.scrollDOM.scrollTop = 0;
    this.problems.replaceChildren();
  }

  focus(): void {
    this.view.focus();
  }

  highlight(vocabulary: Vocabulary): void {
    if (JSON.stringify(vocabulary) === JSON.stringify(this.vocabulary)) return;
    this.vocabulary = vocabulary;
    this.view.dispatch({ effects: this.syntax.reconfigure(syntaxOf(vocabulary)) });
  }

  private within({ from, to }: Range): Range {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }

  /** It scrolls the editor and not the page, and neither while the visitor is typing. */
  light(place: Range | null): void {
    const range = place && this.within(place);
    this.view.dispatch({ effects: setLit.of(range && range.from < range.to ? range : null) });
    if (!range || this.view.hasFocus) return;
    this.view.requestMeasure({
      key: lit,
      read: (view) => ({ line: view.lineBlockAt(this.within(range).from), top: view.scrollDOM.scrollTop, room: view.scrollDOM.clientHeight }),
      write({ line, top, room }, view) {
        if (line.top < top || line.bottom + view.defaultLineHeight > top + room) view.scrollDOM.scrollTop = line.top - room / 3;
      },
    });
  }

  /** Underlines the diagnostics that point into this file, and names the first below it. */
  flag(diagnostics: Diagnostic[]): void {
    const own = diagnostics.flatMap(({ kind, message, notes, labels }) => {
      const [first, ...others] = labels.filter(({ file }) => file === this.name.defaultValue);
      if (!first) return [];
      const severity = kind === "warning" ? ("warning" as const) : ("error" as const);
      const details = [message, first.message, ...notes].filter(Boolean).join("\n");
      const hints = others.map((label) => ({ ...this.within(label), severity: "info" as const, message: label.message }));
      return [{ summary: message, mark: { ...this.within(first), severity, message: details }, hints }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, own.flatMap(({ mark, hints }) => [mark, ...hints])));
    own.sort((a, b) => a.mark.from - b.mark.from);
    const worst = own.find(({ mark }) => mark.severity === "error") ?? own[0];
    if (!worst) return this.problems.replaceChildren();
    const { summary, mark } = worst;
    const more = own.length > 1 ? ` (and ${plural(own.length - 1, "other")})` : "";
    const words = make("span", "", `Line ${this.view.state.doc.lineAt(mark.from).number}: `, ...withCode(summary), more);
    const button = make("button", mark.severity, words);
    button.addEventListener("click", () => {
      this.view.dispatch({ selection: { anchor: this.within(mark).from }, scrollIntoView: true });
      this.focus();
    });
    fill(this.problems, [button]);
  }
}
