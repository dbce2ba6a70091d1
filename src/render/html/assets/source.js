// The source, with the place of the current step lit. A source is drawn once, and a step redraws only the lines whose
// light changes.

import { textNode } from "./block.js";
import { run } from "./data.js";
import { fill, find, make } from "./dom.js";
import { tokensOf } from "./tokens.js";

/**
 * @import { Place } from "./data.js"
 * @typedef {{ text: string, className: string, start: number }} Word
 * @typedef {{ element: HTMLElement, start: number, end: number, words: Word[] }} SourceLine
 * @typedef {{ element: HTMLElement, lines: SourceLine[], firstLine: number }} Excerpt
 */

/** A source of more characters than this is drawn in excerpts, which reach so far on each side of the place. */
const MAX_WHOLE = 64000;
const REACH = 2000;
const MAX_EXCERPTS = 8;
/** Of a longer place, only so many lines are lit. */
const MAX_LIT_LINES = 60;

/**
 * The excerpts that have been drawn, by their source and range, the last to be shown last.
 * @type {Map<string, Excerpt>}
 */
const excerpts = new Map();
/** @type {SourceLine[]} */
let litLines = [];

/**
 * The words of each line of a text.
 * @param {string} text
 * @param {number} offset Where the text starts in its source.
 */
function wordsOf(text, offset) {
  const lines = [{ start: offset, words: /** @type {Word[]} */ ([]) }];
  for (const { token, className: kind, index } of tokensOf(text, run)) {
    // A line may wrap, but not at a hyphen in a name.
    const className = token.length < 24 && /^[^\s;]+-\S*$/.test(token) ? `${kind} word` : kind;
    let start = offset + index;
    token.split("\n").forEach((piece, number) => {
      if (number > 0) lines.push({ start, words: [] });
      if (piece) lines[lines.length - 1].words.push({ text: piece, className, start });
      start += piece.length + 1;
    });
  }
  return lines;
}

/**
 * Draws a line, lit from `start` to `end`.
 * @param {SourceLine} line
 * @param {number} start
 * @param {number} end
 */
function drawSourceLine({ element, words }, start, end) {
  const content = make("span", "text");
  /** @type {HTMLElement | undefined} */
  let mark;
  for (const { text, className, start: at } of words) {
    const [from, to] = [Math.max(start - at, 0), Math.max(end - at, 0)];
    const [before, lit, after] = [text.slice(0, from), text.slice(from, to), text.slice(to)];
    if (before) content.append(textNode(before, className));
    if (lit.trim()) mark ??= content.appendChild(make("mark", "lit"));
    if (lit) (mark ?? content).append(textNode(lit, className));
    if (after) content.append(textNode(after, className));
  }
  content.normalize();
  content.style.setProperty("--hang", `${Math.min(words[0]?.text.search(/\S|$/) ?? 0, 12) + 2}ch`);
  element.classList.toggle("current", mark !== undefined);
  element.replaceChildren(content);
}

/**
 * The range to draw. Its ends move seldom, and are those of lines unless these are very long.
 * @param {string} text
 * @param {number} start
 */
function rangeAround(text, start) {
  if (text.length <= MAX_WHOLE) return [0, text.length];
  const middle = start - (start % REACH);
  const [from, to] = [Math.max(middle - REACH, 0), Math.min(middle + 2 * REACH, text.length)];
  const [lineStart, lineEnd] = [text.lastIndexOf("\n", from) + 1, text.indexOf("\n", to)];
  return [from > 0 && from - lineStart < 500 ? lineStart : from, lineEnd >= 0 && lineEnd - to < 500 ? lineEnd : to];
}

/**
 * @param {string} text
 * @param {number} from
 * @param {number} to
 * @returns {Excerpt}
 */
function excerptOf(text, from, to) {
  const firstLine = text.slice(0, from).split("\n").length;
  const lines = wordsOf(text.slice(from, to).replace(/\n$/, ""), from).map(({ start, words }, number, all) => {
    const line = { element: make("div", "line"), start, end: all[number + 1]?.start ?? Infinity, words };
    line.element.dataset.number = String(firstLine + number);
    drawSourceLine(line, 0, 0);
    return line;
  });
  const omitted = (/** @type {boolean} */ isCut) => (isCut ? [make("div", "line", make("span", "omitted", "…"))] : []);
  const element = make("div", "excerpt");
  element.style.setProperty("--digits", String(String(firstLine + lines.length).length));
  fill(element, [...omitted(from > 0), ...lines.map((line) => line.element), ...omitted(to < text.length - 1)]);
  return { element: find("#source").appendChild(element), lines, firstLine };
}

/** @param {Place | undefined} place */
export function showSource(place) {
  const [index, start, end] = place ?? [0, 0, 0];
  const { name, text } = run.sources[index] ?? { name: "", text: "" };
  const [from, to] = rangeAround(text, start);
  const key = `${index} ${from} ${to}`;
  const excerpt = excerpts.get(key) ?? excerptOf(text, from, to);
  excerpts.delete(key);
  excerpts.set(key, excerpt);
  for (const [key, { element }] of excerpts) {
    element.classList.toggle("away", element !== excerpt.element);
    if (excerpts.size > MAX_EXCERPTS && excerpts.delete(key)) element.remove();
  }

  const [first, wereLit] = [excerpt.lines.findIndex((line) => line.end > start), litLines];
  litLines = excerpt.lines.slice(first, first + MAX_LIT_LINES).filter((line) => line.start < end);
  for (const line of wereLit) if (!litLines.includes(line)) drawSourceLine(line, 0, 0);
  for (const line of litLines) drawSourceLine(line, start, end);
  find("#place").textContent = [index > 0 && name, place && `line ${excerpt.firstLine + first}`].filter(Boolean).join(", ");
}
