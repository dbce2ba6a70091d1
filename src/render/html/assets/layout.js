// A term laid out as a Lisp programmer would: arguments under the first, and a body under its binders.

import { FULL_ROOM, LINE_ROOM, abridged } from "./abridge.js";
import { button, make } from "./dom.js";
import { inFull } from "./terms.js";

/**
 * @import { Piece } from "./abridge.js"
 * @import { Term } from "./terms.js"
 * @typedef {{ path: number[] | null, role: string }} Marking The part to mark, and as what.
 */

/** @type {Marking} */
export const UNMARKED = { path: null, role: "" };

/** A list of no more columns than this is not broken to make room for the brackets after it. */
const SHORT = 12;
const UNBROKEN = { first: Infinity, indent: 0, fills: false };

/** @param {string} text */
export function atomClass(text) {
  if (/^(…|⋯\d*⋯?)$/.test(text)) return "omitted";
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
  if (parts.length <= 3 && lead <= 10 && column + lead <= width / 2) return { first: 3, indent: lead, fills: false };
  const hang = head.width + 2;
  // A form with a long name has a subject and then a body, as `(match-list items …)` has.
  if (style?.isSyntax && hang > 8 && parts.length > 2 && column + hang + parts[1].width <= width) {
    return { first: 2, indent: 2, fills: false };
  }
  const allFit = parts.slice(1).every((part) => column + hang + part.width + trailing < width);
  const hangs = hang <= 6 || allFit || (!style?.isSyntax && hang <= 10 && column + hang <= width / 3);
  return { first: hangs ? 2 : 1, indent: hangs ? hang : 2, fills: areAtoms };
}

/**
 * @param {HTMLElement} into
 * @param {Piece} whole
 * @param {string} role
 * @param {number} width
 */
function print(into, whole, role, width) {
  let column = 0;
  let target = into;

  function openMark() {
    target = into.appendChild(make("mark", role));
  }

  /**
   * @param {string} text
   * @param {string} className
   */
  function write(text, className, columns = text.length) {
    if (text) target.append(className ? make("span", className, text) : text);
    column += columns;
  }

  /** @param {number} indent */
  function newLine(indent) {
    // The mark starts again on each line, so that it does not cover the indentation.
    into.append(`\n${" ".repeat(indent)}`);
    column = indent;
    if (target !== into) openMark();
  }

  /**
   * @param {Piece} piece
   * @param {number} trailing The closing brackets that will follow it.
   * @param {boolean} isKeyword
   */
  function put(piece, trailing, isKeyword) {
    const { style, parts } = piece;
    if (piece.isMarked) openMark();
    if (style) {
      const start = column;
      const fits = parts.length === 0 || column + piece.width + (piece.width > SHORT ? trailing : 0) <= width;
      const { first, indent, fills } = fits ? UNBROKEN : breaking(piece, start, width, trailing);
      write(style.prefix, "bracket");
      parts.forEach((part, index) => {
        const after = index === parts.length - 1 ? trailing + style.suffix.length : 0;
        if (index >= first && !(fills && column + 1 + part.width + after <= width)) newLine(start + indent);
        else if (index > 0) write(" ", "");
        put(part, after, index === 0 && style.isSyntax);
      });
      write(style.suffix, "bracket");
    } else {
      write(piece.text, isKeyword ? "keyword" : atomClass(piece.text), piece.width);
    }
    if (piece.isMarked) target = into;
  }

  put(whole, 0, false);
}

/**
 * How many characters fit across an element.
 * @param {HTMLElement} element
 */
export function columnsOf(element) {
  const probe = element.appendChild(make("pre", "term probe", "0".repeat(50)));
  const columns = Math.floor((50 * element.clientWidth) / probe.getBoundingClientRect().width) - 1;
  probe.remove();
  return Math.max(columns || 0, 16);
}

/**
 * @param {Term} term
 * @param {Marking} marking
 * @param {number} width
 */
export function termBlock(term, { path, role }, width) {
  const { whole, isCut } = abridged(term, path, FULL_ROOM);
  const code = make("pre", "term");
  print(code, whole, role, width);
  if (!isCut) return [code];
  const more = button("Show the whole term", () => {
    const [before, part, after] = inFull(term, path ?? []);
    code.replaceChildren(before, path ? make("mark", role, part) : part, after);
    code.tabIndex = -1;
    code.focus();
    more.remove();
  });
  return [code, more];
}

/**
 * @param {Term} term
 * @param {Marking} marking
 */
export function termLine(term, { path, role }) {
  const code = make("code", "term");
  print(code, abridged(term, path, LINE_ROOM).whole, role, Infinity);
  return code;
}
