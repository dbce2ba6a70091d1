// Enough of a language's lexical syntax to colour a source by.

import { atomClass } from "./layout.js";

/** @typedef {Pick<import("./data.js").Run, "keywords" | "lexicon">} Vocabulary */

const S_EXPRESSION_TOKEN = /(;.*|#\|[^]*?\|#)|([()[\]]+)|"(?:\\[^]|[^"\\])*"|#\\.[^\s()[\]]*|[^\s()[\]";'`,]+| +|[^]/gu;

/**
 * Its groups are a comment, brackets and a string.
 * @param {NonNullable<Vocabulary["lexicon"]>} lexicon
 */
function tokenPattern({ comments, quotes }) {
  const plain = (/** @type {string} */ text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const either = (/** @type {string[]} */ all) => all.join("|") || "(?!)";
  const comment = either(comments.map(([open, close]) => plain(open) + (close ? `[^]*?${plain(close)}` : ".*")));
  const longestFirst = [...quotes].sort((a, b) => b.length - a.length).map(plain);
  const string = either(longestFirst.map((quote) => `${quote}(?:\\\\[^]|[^\\\\])*?${quote}`));
  return new RegExp(`(${comment})|([()[\\]])|(${string})|[\\p{L}_][\\p{L}\\p{N}_]*|\\d[\\w.]*| +|[^]`, "gu");
}

/**
 * @param {string} text
 * @param {Vocabulary} vocabulary
 */
export function* tokensOf(text, { keywords, lexicon }) {
  const [reserved, pattern] = [new Set(keywords), lexicon ? tokenPattern(lexicon) : S_EXPRESSION_TOKEN];
  const wordClass = (/** @type {string} */ token, /** @type {string | undefined} */ before) => {
    if (/^\s/.test(token)) return "";
    if (lexicon) return reserved.has(token) ? "keyword" : /^\d/.test(token) ? "literal" : "";
    return (before === "(" || before === "[") && reserved.has(token) ? "keyword" : atomClass(token);
  };
  for (const { 0: token, 1: comment, 2: brackets, 3: string, index } of text.matchAll(pattern)) {
    const className = comment ? "comment" : brackets ? "bracket" : string ? "string" : wordClass(token, text[index - 1]);
    yield { token, className, index };
  }
}
