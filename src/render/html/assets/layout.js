// A term laid out as a Lisp programmer would: arguments under the first, and a body under its binders.

import { Pen } from "./pen.js";

/** @import { Piece } from "./abridge.js" */

/** A list of no more columns than this is not broken to make room for the brackets after it. */
const SHORT = 12;
/** With fewer columns than this, nested forms are drawn as a staircase from the start. */
const NARROW = 48;
const UNBROKEN = { first: Infinity, indent: 0, fills: false };

/** @param {string} text */
export function atomClass(text) {
  if (/^⋯\d*⋯?$|…$/.test(text)) return "omitted";
  if (text.startsWith('"') || text.startsWith("#\\")) return "string";
  return /^(#|[+-]?\.?\d[\d./e+-]*$)/.test(text) ? "literal" : "";
}

/**
 * How a list that is too long for its line is broken: how many parts stay on the first line, how far the others are
 * indented, and whether they fill their lines or have one each.
 * @param {Piece} list
 * @param {number} column
 * @param {number} width
 * @param {number} trailing The closing brackets that will follow it.
 */
function breaking({ style, parts }, column, width, trailing) {
  const [head, prefix] = [parts[0], style?.prefix ?? ""];
  const areAtoms = parts.length > 4 && parts.every((part) => !part.style);
  if (prefix !== "(" || column > width * 0.75) return { first: 1, indent: prefix.length, fills: true };
  if (head.style || atomClass(head.text) === "literal") return { first: 1, indent: 1, fills: areAtoms };
  if (style?.header) return { first: style.header, indent: 2, fills: false };
  if (parts[1]?.text === "⋯") return { first: 2, indent: 2, fills: false };
  const lead = parts.slice(0, -1).reduce((sum, part) => sum + (part.style ? Infinity : part.width + 1), 1);
  // In `(+ 1 (+ 2 …))` the last argument stays on the line, for as long as there is room.
  if (parts.length <= 3 && lead <= 10 && parts.at(-1)?.style) {
    const isRoomy = width >= NARROW && column + lead <= width / 2;
    return isRoomy ? { first: 3, indent: lead, fills: false } : { first: parts.length - 1, indent: 2, fills: false };
  }
  const hang = head.width + 2;
  // A form with a long name has a subject and then a body, as `(match-list items …)` has.
  if (style?.isSyntax && hang > 8 && parts.length > 2 && column + hang + parts[1].width <= width) {
    return { first: 2, indent: 2, fills: false };
  }
  const allFit = parts.slice(1).every((part) => column + hang + part.width + trailing < width);
  const hasRoom = hang <= 6 ? column + hang <= width / 2 : !style?.isSyntax && hang <= 10 && column + hang <= width / 3;
  const hangs = hasRoom || (allFit && column + hang <= width / 2);
  return { first: hangs ? 2 : 1, indent: hangs ? hang : 2, fills: areAtoms };
}

/**
 * The columns that a piece needs on its first line, however it is broken.
 * @param {Piece} piece
 * @returns {number}
 */
function leadOf({ style, parts, width }) {
  return style && parts.length > 0 ? style.prefix.length + leadOf(parts[0]) : width;
}

/**
 * @param {Piece} whole
 * @param {number} width
 * @param {string} bracket The class of brackets. With none, a term has far fewer elements.
 */
export function laidOut(whole, width, bracket = "bracket") {
  const pen = new Pen();

  /** @param {number} indent */
  function newLine(indent) {
    // However deep a term is, half of each line is left for it.
    pen.newLine(Math.min(indent, Math.floor(width / 2)));
  }

  /**
   * @param {Piece} piece
   * @param {number} trailing The closing brackets that will follow it.
   * @param {boolean} isKeyword
   */
  function put(piece, trailing, isKeyword) {
    const { style, parts } = piece;
    if (piece.isMarked) pen.isMarked = true;
    if (style) {
      const start = pen.column;
      const fits = parts.length === 0 || pen.column + piece.width + (piece.width > SHORT ? trailing : 0) <= width;
      const { first, indent, fills } = fits ? UNBROKEN : breaking(piece, start, width, trailing);
      pen.write(style.prefix, bracket);
      parts.forEach((part, index) => {
        const after = index === parts.length - 1 ? trailing + style.suffix.length : 0;
        const stays = index < first ? fits || pen.column + 1 + leadOf(part) <= width : fills && pen.column + 1 + part.width + after <= width;
        if (index > 0 && stays) pen.write(" ", "");
        else if (index > 0) newLine(start + indent);
        put(part, after, index === 0 && style.isSyntax);
      });
      if (pen.column + style.suffix.length > width) newLine(start);
      pen.write(style.suffix, bracket);
    } else {
      pen.write(piece.text, isKeyword ? "keyword" : atomClass(piece.text), piece);
    }
    if (piece.isMarked) pen.isMarked = false;
  }

  put(whole, 0, false);
  return pen.lines;
}
