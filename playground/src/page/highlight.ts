// Colour and indentation for the editor, from what a language says of its comments, strings and keywords.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { atomClass } from "viewer/layout.js";
import type { Vocabulary } from "viewer/tokens.js";

const S_EXPRESSIONS: NonNullable<Vocabulary["lexicon"]> = { comments: [[";", null], ["#|", "|#"]], quotes: ['"'] };

const DECLARATIONS =
  "language dialect extends terms values contexts class unprinted binding rule silent sugar helper function definition " +
  "prelude autoload variant display show spell syntax token escapes comment layout extension judgment infer types type " +
  "subtype property when where except binds gives for holds ::= --> → =";

/** Those of a language file, which stand outside brackets. */
export const NOTATION: Vocabulary = { keywords: DECLARATIONS.split(" "), lexicon: null };

interface Bracket {
  outer: Bracket | null;
  /** Where a line inside it starts. */
  column: number;
}

interface State {
  /** The comment or string that is open. */
  within: { close: string; style: string } | null;
  bracket: Bracket | null;
  /** For a syntax with blocks: where the next line starts. */
  nextLine: number;
}

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "keyword" },
    { tag: tags.literal, class: "literal" },
    { tag: tags.string, class: "string" },
    { tag: tags.comment, class: "comment" },
    { tag: tags.bracket, class: "bracket" },
  ]),
);

export function syntaxOf(vocabulary: Vocabulary): StreamLanguage<State> {
  const { comments, quotes } = vocabulary.lexicon ?? S_EXPRESSIONS;
  const [keywords, isConcrete] = [new Set(vocabulary.keywords), vocabulary.lexicon !== null];
  const openers = [
    ...comments.map(([open, close]) => ({ open, close, style: "comment" })),
    ...quotes.map((quote) => ({ open: quote, close: quote, style: "string" })),
  ].sort((a, b) => b.open.length - a.open.length);

  function word(stream: StringStream, state: State): string | null {
    const isHead = vocabulary === NOTATION ? !state.bracket : /[([]/.test(stream.string[stream.pos - 1] ?? "");
    if (!stream.match(isConcrete ? /^[\p{L}_][\p{L}\p{N}_]*|^\d[\w.]*/u : /^#\\.\w*|^[^\s()[\]{}";'`,]+/u)) stream.next();
    const text = stream.current();
    if (keywords.has(text) && (isConcrete || isHead)) return "keyword";
    // Arguments line up under the first, as Lisp's do.
    if (!isConcrete && isHead && state.bracket && stream.match(/^ [^\s;]/, false)) {
      state.bracket = { ...state.bracket, column: stream.column() + text.length + 1 };
    }
    return ["literal", "string"].find((style) => style === atomClass(text)) ?? null;
  }

  function token(stream: StringStream, state: State): string | null {
    if (stream.sol()) state.nextLine = stream.indentation();
    if (!state.within) {
      if (stream.eatSpace()) return null;
      const opener = openers.find(({ open }) => stream.match(open));
      if (opener?.close === null) {
        stream.skipToEnd();
        return "comment";
      }
      if (opener) state.within = { close: opener.close, style: opener.style };
    }
    if (state.within) {
      const { close, style } = state.within;
      while (state.within && !stream.eol()) {
        if (stream.match(close)) state.within = null;
        else if (stream.next() === "\\" && style === "string") stream.next();
      }
      return style;
    }
    state.nextLine = stream.indentation() + (stream.peek() === ":" ? 4 : 0);
    if (stream.eat(/[([{]/)) {
      const isList = !isConcrete && /[([]/.test(stream.peek() ?? "");
      state.bracket = { outer: state.bracket, column: isConcrete ? stream.indentation() + 4 : stream.column() + (isList ? 1 : 2) };
      return "bracket";
    }
    if (!stream.eat(/[)\]}]/)) return word(stream, state);
    state.bracket = state.bracket?.outer ?? null;
    return "bracket";
  }

  return StreamLanguage.define<State>({
    startState: () => ({ within: null, bracket: null, nextLine: 0 }),
    copyState: (state) => ({ ...state }),
    token,
    blankLine: (state) => (state.nextLine = 0),
    indent: ({ within, bracket, nextLine }) => (within ? null : (bracket?.column ?? (isConcrete ? nextLine : 0))),
    languageData: { commentTokens: { line: comments.find(([, close]) => close === null)?.[0] } },
  });
}
