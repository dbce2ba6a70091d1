// As much of a term as is worth drawing, around the part that is marked.

import { drawingOf, opened, partAt } from "./terms.js";

/**
 * @import { Style } from "./data.js"
 * @import { Term } from "./terms.js"
 *
 * @typedef {object} Piece
 * @property {string} text An atom's text.
 * @property {Style | null} style A list's style.
 * @property {Piece[]} parts
 * @property {number} width Its columns, on one line.
 * @property {number} [lead] In a language's own syntax: its columns before its first break.
 * @property {boolean} [isMarked]
 * @property {string} [drawing] The SVG to draw in its place.
 *
 * @typedef {object} Room
 * @property {number} parts How many parts may be drawn.
 * @property {number} side How many of them may be in one list.
 * @property {number} atom How many characters of an atom may be.
 * @property {number} levels How long a context is drawn whole.
 * @property {number} outer How many of a longer one's outer layers are kept.
 * @property {number} inner How many of its inner layers are.
 */

/** @type {Room} */
export const FULL_ROOM = { parts: 600, side: 100, atom: 1000, levels: 12, outer: 2, inner: 4 };
export const TIGHT_ROOM = { parts: 120, side: 30, atom: 200, levels: 7, outer: 1, inner: 3 };
export const LEAST_ROOM = { parts: 36, side: 12, atom: 80, levels: 4, outer: 1, inner: 2 };
export const OPENED_ROOM = { parts: 20000, side: 20000, atom: Infinity, levels: 60, outer: 2, inner: 4 };
export const STORE_ROOM = { ...FULL_ROOM, parts: 80, atom: 200 };
export const BRIEF_ROOM = { ...STORE_ROOM, parts: 14 };
export const LINE_ROOM = { parts: 32, side: 32, atom: 200, levels: 6, outer: 1, inner: 2 };

export const MAX_DEPTH = 60;
/** The columns that a drawing is taken to fill. */
const DRAWING_WIDTH = 8;
const WIDE = /[\p{Script=Han}\p{Script=Hangul}\p{Script=Hiragana}\p{Script=Katakana}\p{Emoji_Presentation}]/gu;

/**
 * @param {string} text
 * @returns {Piece}
 */
export function atomPiece(text) {
  const width = /^[ -~]*$/.test(text) ? text.length : [...text.replace(/\p{M}/gu, "").replace(WIDE, "--")].length;
  return { text, style: null, parts: [], width };
}

/**
 * @param {Style} style
 * @param {Piece[]} parts
 * @returns {Piece}
 */
function listPiece(style, parts) {
  const spaces = Math.max(parts.length - 1, 0);
  const width = parts.reduce((sum, part) => sum + part.width, style.prefix.length + spaces + style.suffix.length);
  return { text: "", style, parts, width };
}

/**
 * @param {Term} term
 * @param {number[] | null} path
 * @param {Room} room
 */
export function abridged(term, path, room) {
  let left = room.parts;
  let isCut = false;

  /** @param {string} text */
  function omission(text) {
    isCut = true;
    return atomPiece(text);
  }

  /**
   * @param {Term} term
   * @param {number} depth
   * @returns {Piece}
   */
  function piece(term, depth) {
    const list = opened(term);
    const drawing = drawingOf(term);
    left -= 1;
    if (drawing) return { ...atomPiece(typeof list === "string" ? list : "drawing"), width: DRAWING_WIDTH, drawing };
    if (typeof list === "string") return list.length > room.atom ? omission(`${list.slice(0, room.atom)}…`) : atomPiece(list);
    return depth > MAX_DEPTH ? omission("…") : listPiece(list.style, pieces(list.parts, depth + 1));
  }

  /**
   * @param {Term[]} parts
   * @param {number} depth
   */
  function pieces(parts, depth) {
    const kept = [];
    // A list that has been begun keeps the name at its head.
    if (parts.length > 0 && typeof opened(parts[0]) === "string") left = Math.max(left, 1);
    while (kept.length < Math.min(parts.length, room.side) && left > 0) kept.push(piece(parts[kept.length], depth));
    return kept.length < parts.length ? [...kept, omission("…")] : kept;
  }

  const levels = path ?? [];
  const skipped = levels.length > room.levels ? levels.length - room.outer - room.inner : 0;
  /** The layers around the marked part, with null for all those that are left out. */
  const around = [];
  for (let level = 0; level < levels.length; ) {
    const count = skipped > 0 && level === room.outer ? skipped : 1;
    around.push({ list: count > 1 ? null : opened(term), index: levels[level] });
    term = partAt(term, levels.slice(level, level + count));
    level += count;
  }
  /** @type {Piece} */
  let whole = { ...piece(term, 0), isMarked: path !== null };
  for (const { list, index } of around.reverse()) {
    if (list === null || typeof list === "string") {
      whole = listPiece({ prefix: "(", suffix: ")", header: null, isSyntax: false }, [omission(`⋯${skipped}⋯`), whole]);
      continue;
    }
    // Each layer keeps its head and its nearest parts, however large the marked part is.
    left = Math.max(left, 8);
    const head = pieces(list.parts.slice(0, Math.min(index, 1)), 0);
    const before = pieces(list.parts.slice(1, Math.max(index, 1)).reverse(), 0).reverse();
    whole = listPiece(list.style, [...head, ...before, whole, ...pieces(list.parts.slice(index + 1), 0)]);
  }
  return { whole, isCut };
}

/**
 * @param {Piece} piece
 * @returns {string}
 */
export function pieceText({ text, style, parts }) {
  return style ? style.prefix + parts.map(pieceText).join(style.kind ? "" : " ") + style.suffix : text;
}
