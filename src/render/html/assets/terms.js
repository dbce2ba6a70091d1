// Reading terms out of the tables of `terms.rs`. A term may be a million deep, so nothing here recurses.

import { run } from "./data.js";

/**
 * @import { State, Style } from "./data.js"
 * @typedef {{ layers: number[], depth: number, focus: number }} Spine
 *   The part of a term that starts at this depth on the way to its redex.
 * @typedef {number | Spine} Term A row of the table of terms, or a part that has no row.
 */

/** The length of the chain that starts at each cell. */
let chainLengths = [0];

/** @param {number} known How many steps of this run have been indexed. */
export function indexTerms(known) {
  const { cells } = run.tables;
  if (known === 0) chainLengths = [0];
  for (let at = 2 * chainLengths.length - 2; at < cells.length; at += 2) chainLengths.push(chainLengths[cells[at + 1]] + 1);
}

/** @param {number} cell */
function chain(cell) {
  const { cells } = run.tables;
  const all = [];
  for (; cell !== 0; cell = cells[2 * cell - 1]) all.push(cells[2 * cell - 2]);
  return all;
}

/** @param {number} layer */
function holeOf(layer) {
  return chainLengths[run.tables.layers[4 * layer - 2]];
}

/** @param {State} state */
function layersOf([context]) {
  const all = [];
  for (let layer = context ?? 0; layer !== 0; layer = run.tables.layers[4 * layer - 4]) all.push(layer);
  return all.reverse();
}

/**
 * @param {number[]} layers
 * @param {number} depth
 * @param {number} focus
 * @returns {Term}
 */
function below(layers, depth, focus) {
  return depth < layers.length ? { layers, depth, focus } : focus;
}

/** @param {State} state */
export function wholeTerm(state) {
  return below(layersOf(state), 0, state[1]);
}

/** @param {State} state */
export function redexPath(state) {
  return state[0] === null ? null : layersOf(state).map(holeOf);
}

/** @param {number | null | undefined} atom */
export function atomText(atom) {
  return atom ? String(run.tables.terms[atom - 1]) : "";
}

/**
 * @param {Term} term
 * @returns {string | undefined}
 */
export function drawingOf(term) {
  return typeof term === "number" ? run.tables.drawings[term] : undefined;
}

/**
 * An atom's text, or a list's style and parts.
 * @param {Term} term
 * @returns {string | { style: Style, parts: Term[] }}
 */
export function opened(term) {
  const { styles, terms, layers } = run.tables;
  if (typeof term === "number") {
    const row = terms[term - 1];
    return typeof row === "string" ? row : { style: styles[row[0] - 1], parts: chain(row[1]) };
  }
  const layer = term.layers[term.depth];
  const [style, before, after] = layers.slice(4 * layer - 3, 4 * layer);
  const inner = below(term.layers, term.depth + 1, term.focus);
  return { style: styles[style - 1], parts: [...chain(before).reverse(), inner, ...chain(after)] };
}

/**
 * @param {Term} term
 * @param {number[]} path
 */
export function partAt(term, path) {
  let level = 0;
  if (typeof term !== "number") {
    const { layers, depth, focus } = term;
    while (depth + level < layers.length && path[level] === holeOf(layers[depth + level])) level += 1;
    term = below(layers, depth + level, focus);
  }
  for (const index of path.slice(level)) {
    const list = opened(term);
    if (typeof list !== "string") term = list.parts[index];
  }
  return term;
}

/**
 * The pairs of parts of two lists, unless they differ in shape.
 * @param {Term} one
 * @param {Term} other
 */
function paired(one, other) {
  const [a, b] = [opened(one), opened(other)];
  if (typeof a === "string" || typeof b === "string") return null;
  if (a.style.prefix !== b.style.prefix || a.style.kind !== b.style.kind || a.parts.length !== b.parts.length) return null;
  return a.parts.map((part, index) => [part, b.parts[index]]);
}

/** @param {Term[][]} pending */
function areEqual(pending) {
  for (let pair; (pair = pending.pop()); ) {
    if (pair[0] === pair[1]) continue;
    const parts = pair.some((term) => typeof term !== "number") && paired(pair[0], pair[1]);
    if (!parts) return false;
    for (const part of parts) pending.push(part);
  }
  return true;
}

/**
 * The path to a step's result: the least part around the redex's place outside which nothing has changed.
 * @param {State} before
 * @param {State} after
 */
export function resultPath(before, after) {
  const [old, now] = [layersOf(before), layersOf(after)];
  let depth = 0;
  while (depth < old.length && old[depth] === now[depth]) depth += 1;
  for (let pair = [below(old, depth, before[1]), below(now, depth, after[1])]; depth < old.length; depth += 1) {
    const parts = paired(pair[0], pair[1]);
    if (!parts) break;
    [pair] = parts.splice(holeOf(old[depth]), 1);
    if (!areEqual(parts)) break;
  }
  return old.slice(0, depth).map(holeOf);
}

/**
 * All of a term with no needless line break, in three texts: before the part at a path, that part, and after it.
 * @param {Term} term
 * @param {number[]} path
 */
export function inFull(term, path) {
  const texts = ["", "", ""];
  /**
   * Text, or a part with its indentation and, if it is on the path, its depth. Null ends the part at the path.
   * @type {(string | null | [term: Term, indent: number, depth: number])[]}
   */
  const pending = [[term, 0, 0]];
  for (let next, at = 0; (next = pending.pop()) !== undefined; ) {
    if (next === null || typeof next === "string") {
      at += Number(next === null);
      texts[at] += next ?? "";
      continue;
    }
    const [list, indent, depth] = [opened(next[0]), next[1], next[2]];
    if (depth === path.length) {
      at += 1;
      pending.push(null);
    }
    if (typeof list === "string") {
      texts[at] += list;
      continue;
    }
    const { kind, prefix, suffix, indent: further = 0 } = list.style;
    texts[at] += kind === "newline" ? `\n${" ".repeat(indent)}` : prefix;
    pending.push(suffix);
    for (let index = list.parts.length - 1; index >= 0; index -= 1) {
      pending.push([list.parts[index], kind === "block" ? indent + further : indent, path[depth] === index ? depth + 1 : -1]);
      if (index > 0 && !kind) pending.push(" ");
    }
  }
  return texts;
}
