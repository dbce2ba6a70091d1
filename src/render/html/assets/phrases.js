// A term in a language's own syntax: as much of it as is worth drawing, and its lines. The regions are those of
// `unparse/piece.rs`, and are broken as `layout/concrete.rs` breaks them.

import { MAX_DEPTH, atomPiece } from "./abridge.js";
import { Pen } from "./pen.js";
import { opened } from "./terms.js";

/**
 * @import { Piece, Room } from "./abridge.js"
 * @import { Style } from "./data.js"
 * @import { Term } from "./terms.js"
 * @typedef {"never" | "always" | "if needed"} Breaking What becomes of a region's own breaks.
 */

/** A group of no more columns than this is never broken. */
const SHORT_GROUP = 12;
/** @type {Style} */
const ROW = { prefix: "", suffix: "", header: null, isSyntax: false, kind: "row" };

/** @param {Term} term */
function regionOf(term) {
  return /** @type {{ style: Style, parts: Term[] }} */ (opened(term));
}

/** @param {Term} term */
export function isConcrete(term) {
  const list = opened(term);
  return typeof list !== "string" && list.style.kind !== undefined;
}

/** @param {Style | null} style */
function isGap(style) {
  return style?.kind === "break" || style?.kind === "newline";
}

/**
 * Its `lead` is the columns before its first break, if it has one.
 * @param {Style} style
 * @param {Piece[]} parts
 * @returns {Piece}
 */
function regionPiece(style, parts) {
  let width = style.kind === "newline" ? Infinity : atomPiece(style.prefix).width;
  let lead = isGap(style) ? 0 : undefined;
  for (const part of parts) {
    if (part.lead !== undefined) lead ??= width + part.lead;
    width += part.width;
  }
  return { text: "", style, parts, width, lead };
}

/**
 * @param {string} text
 * @param {string} [className]
 */
function tokenPiece(text, className) {
  return regionPiece({ ...ROW, prefix: text, kind: "token", className }, []);
}

/**
 * @param {Term} term
 * @param {number[] | null} path
 * @param {Room} room
 */
export function abridgedPhrases(term, path, room) {
  let left = room.parts;
  let isCut = false;

  /** @param {string} text */
  function omission(text) {
    isCut = true;
    return tokenPiece(text, "omitted");
  }

  /**
   * @param {Term} term
   * @param {number} depth
   * @returns {Piece}
   */
  function piece(term, depth) {
    const { style, parts } = regionOf(term);
    if (style.prefix.length > room.atom) return omission(`${style.prefix.slice(0, room.atom)}…`);
    if (style.kind === "sequence") return regionPiece(style, items(parts, depth, false));
    const isPhrase = style.kind === "phrase";
    const isToken = parts.length === 1 && regionOf(parts[0]).parts.length === 0;
    if (isPhrase && !isToken && (left <= 0 || depth > MAX_DEPTH)) return omission("…");
    left -= Number(isPhrase);
    return regionPiece(style, parts.map((part) => piece(part, depth + Number(isPhrase))));
  }

  /**
   * Those items of a sequence that there is room for. The first that is left out keeps its gap.
   * @param {Term[]} parts
   * @param {number} depth
   * @param {boolean} isFromEnd
   */
  function items(parts, depth, isFromEnd) {
    const [all, kept] = [isFromEnd ? [...parts].reverse() : parts, /** @type {Piece[]} */ ([])];
    while (kept.length < Math.min(all.length, room.side) && left > 0) kept.push(piece(all[kept.length], depth));
    if (kept.length < all.length) {
      const { style, parts: [first] } = regionOf(parts[isFromEnd ? 0 : kept.length]);
      const gap = first !== undefined && isGap(regionOf(first).style) ? [piece(first, depth)] : [];
      kept.push(regionPiece(style, [...gap, omission("…")]));
    }
    return isFromEnd ? kept.reverse() : kept;
  }

  /** The layers around the marked part, outermost first: for each phrase, its own and those within it. */
  const around = [/** @type {{ style: Style, parts: Term[], index: number }[]} */ ([])];
  for (const index of path ?? []) {
    const { style, parts } = regionOf(term);
    if (style.kind === "phrase") around.push([]);
    around[around.length - 1].push({ style, parts, index });
    term = parts[index];
  }
  const skipped = around.length > 2 * room.levels ? around.length - 1 - room.outer - room.inner : 0;
  /** @type {Piece} */
  let whole = { ...piece(term, 0), isMarked: path !== null };
  for (let level = around.length - 1; level >= 0; level -= 1) {
    if (skipped > 0 && level === room.outer + skipped) {
      whole = regionPiece(ROW, [omission(`⟨⋯${skipped}⋯`), tokenPiece(" "), whole, omission("⟩")]);
      level -= skipped;
    }
    // Each phrase keeps its nearest parts, however large the marked part is.
    left = Math.max(left, 8);
    for (const { style, parts, index } of around[level].reverse()) {
      const side = (/** @type {Term[]} */ some, isBefore = false) =>
        style.kind === "sequence" ? items(some, 0, isBefore) : some.map((part) => piece(part, 0));
      whole = regionPiece(style, [...side(parts.slice(0, index), true), whole, ...side(parts.slice(index + 1))]);
    }
  }
  return { whole, isCut };
}

/**
 * @param {Piece} whole
 * @param {number} width
 */
export function phraseLines(whole, width) {
  const pen = new Pen();

  /**
   * @param {Style} style
   * @param {number} outer
   * @returns {number}
   */
  function indentation({ kind, indent = 0 }, outer) {
    if (kind === "aligned" && pen.column <= width / 2) return Math.max(pen.column, outer);
    const further = kind === "aligned" ? 2 : indent;
    return kind === "block" || outer + further <= width / 2 ? outer + further : outer;
  }

  /**
   * @param {Piece} piece
   * @param {number} indent
   * @param {Breaking} breaking
   * @param {number} trailing The columns that follow it, up to the next break.
   */
  function put(piece, indent, breaking, trailing) {
    const { parts } = piece;
    const style = piece.style ?? ROW;
    const fits = pen.column + piece.width + trailing <= width;
    if (piece.isMarked) pen.isMarked = true;
    if (style.kind === "group") breaking = fits || piece.width <= SHORT_GROUP ? "never" : "always";
    if (style.kind === "filled") breaking = piece.width > width * 0.75 ? "if needed" : fits ? "never" : "always";
    const breaks = style.kind === "break" && (breaking === "always" || (breaking === "if needed" && !fits));
    if (breaks || style.kind === "newline") pen.newLine(indent);
    else if (style.prefix) pen.write(style.prefix, style.className ?? "", piece);

    const [inner, after] = [indentation(style, indent), [trailing]];
    for (let at = parts.length - 1; at > 0; at -= 1) after.push(parts[at].lead ?? parts[at].width + after[after.length - 1]);
    for (const part of parts) put(part, inner, breaking, after.pop() ?? 0);
    if (piece.isMarked) pen.isMarked = false;
  }

  put(whole, 0, "never", 0);
  return pen.lines;
}
