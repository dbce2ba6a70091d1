// Terms as elements.

import { LINE_ROOM, OPENED_ROOM, abridged } from "./abridge.js";
import { make } from "./dom.js";
import { laidOut } from "./layout.js";
import { abridgedPhrases, isConcrete, phraseLines } from "./phrases.js";
import { inFull } from "./terms.js";

/**
 * @import { Room } from "./abridge.js"
 * @import { Line, Token } from "./pen.js"
 * @import { Term } from "./terms.js"
 *
 * @typedef {{ path: number[] | null, role: string }} Marking The part to mark, and as what.
 *
 * @typedef {object} Block A term that is ready to draw, and whose height is known.
 * @property {string} key Its place on the page.
 * @property {Line[]} lines
 * @property {string} role
 * @property {boolean} isCut
 */

/** @type {Marking} */
export const UNMARKED = { path: null, role: "" };

/**
 * The keys of the blocks that the reader has asked to see whole, at this step.
 * @type {Set<string>}
 */
export const openedBlocks = new Set();

/**
 * @param {Term} term
 * @param {number[] | null} path
 * @param {Room} room
 */
export function shortened(term, path, room) {
  return (isConcrete(term) ? abridgedPhrases : abridged)(term, path, room);
}

/**
 * @param {string} key
 * @param {Term} term
 * @param {Marking} marking
 * @param {number} width
 * @param {Room} room
 * @returns {Block}
 */
export function blockOf(key, term, { path, role }, width, room) {
  const isOpened = openedBlocks.has(key);
  const { whole, isCut } = shortened(term, path, isOpened ? OPENED_ROOM : room);
  if (!isOpened || !isCut) return { key, lines: (whole.style?.kind ? phraseLines : laidOut)(whole, width), role, isCut };
  // It is too large to lay out, so the browser wraps it as plain text.
  const tokens = inFull(term, path ?? []).map((text, at) => ({ text, className: "", isMarked: at === 1 && path !== null }));
  return { key, lines: [{ indent: 0, tokens }], role, isCut: false };
}

/**
 * Text from right to left must not reorder the brackets around it.
 * @param {string} text
 * @param {string} className
 */
export function textNode(text, className) {
  const classes = /[\u0590-\u08ff\u200e-\u202e\u2066-\u2069\ufb1d-\ufefc\ud802\ud803\ud83a]/.test(text) ? `${className} isolated` : className;
  return classes ? make("span", classes, text) : text;
}

/** @param {Token} token */
function tokenNode({ text, className, drawing }) {
  if (!drawing) return textNode(text, className);
  // No script runs in an SVG that is the source of an image.
  const image = make("img", "drawing");
  return Object.assign(image, { src: `data:image/svg+xml,${encodeURIComponent(drawing)}`, alt: text, title: text });
}

/**
 * @param {HTMLElement} into
 * @param {Line[]} lines
 * @param {string} role
 */
function drawLines(into, lines, role) {
  lines.forEach(({ indent, tokens }, number) => {
    if (number > 0) into.append(`\n${" ".repeat(indent)}`);
    // The mark starts again on each line, so that it does not cover the indentation.
    /** @type {HTMLElement | undefined} */
    let mark;
    for (const token of tokens) {
      (token.isMarked ? (mark ??= into.appendChild(make("mark", role))) : into).append(tokenNode(token));
    }
  });
  return into;
}

/**
 * A click on the button, or on anything that is left out, asks for the block with this key to be opened.
 * @param {Block} block
 */
export function blockNodes({ key, lines, role, isCut }) {
  const code = drawLines(make("pre", "term"), lines, role);
  code.dataset.block = key;
  if (!isCut) return [code];
  const more = make("button", "quiet", "Show the whole term");
  for (const opener of [more, ...code.querySelectorAll(".omitted")]) opener.setAttribute("data-opens", key);
  return [code, more];
}

/**
 * Of a term that needs several lines, only the one where the mark starts.
 * @param {Term} term
 * @param {Marking} marking
 */
export function termLine(term, { path, role }) {
  const { whole } = shortened(term, path, LINE_ROOM);
  const lines = whole.style?.kind ? phraseLines(whole, Number.MAX_SAFE_INTEGER) : laidOut(whole, Infinity, "");
  const at = Math.max(lines.findIndex(({ tokens }) => tokens.some(({ isMarked }) => isMarked)), 0);
  const dots = (/** @type {boolean} */ isCut, text = "") => (isCut ? [{ text, className: "omitted", isMarked: false }] : []);
  const tokens = [...dots(at > 0, "… "), ...lines[at].tokens, ...dots(at + 1 < lines.length, " …")];
  return drawLines(make("code", "term"), [{ indent: 0, tokens }], role);
}
