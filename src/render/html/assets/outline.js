// All the steps, a line each, as a tree if the run branches. Only the lines in sight are drawn.

import { END_NAMES, isTree, parentOf, steps, successors } from "./data.js";
import { fill, find, make } from "./dom.js";
import { UNMARKED, termLine } from "./layout.js";
import { atomText, redexPath, wholeTerm } from "./terms.js";

/** Deeper branches are drawn no further to the right. */
const MAX_LEVELS = 12;

const outline = find("#outline");
const outlineRows = find("#rows");
let selected = 0;

/** @type {Map<number, HTMLElement>} */
let drawn = new Map();

/**
 * For each step, the first step of the innermost branch that it is in, or -1; and how many branches it is in.
 * @type {number[]}
 */
const branchOf = [];
/** @type {number[]} */
const levelOf = [];
steps.forEach((_, index) => {
  const parent = parentOf(index);
  const isBranch = successors[parent]?.length > 1;
  branchOf.push(isBranch ? index : (branchOf[parent] ?? -1));
  levelOf.push((levelOf[parent] ?? 0) + Number(isBranch));
});

const ruleWidth = steps.reduce((widest, { rule }) => Math.max(widest, atomText(rule).length), 0);
outline.style.setProperty("--rows", String(steps.length));
outline.style.setProperty("--digits", String(String(steps.length).length));
outline.style.setProperty("--rule-width", String(Math.min(ruleWidth, 14)));
outline.setAttribute("role", isTree ? "tree" : "listbox");
find("#outline-title").textContent = isTree ? "Tree of steps" : "All steps";

/** @param {number} index */
function guides(index) {
  const all = [];
  for (let branch = branchOf[index]; branch >= 0 && all.length < MAX_LEVELS; branch = branchOf[parentOf(branch)]) {
    const isLast = successors[parentOf(branch)].at(-1) === branch;
    all.push(make("span", `guide${isLast ? "" : " goes-on"}${branch === index ? " turns" : ""}`));
  }
  return all.reverse();
}

/** @param {number} index */
function outlineRow(index) {
  const { term, rule, starts, end } = steps[index];
  const row = make("div", starts && index > 0 ? "row starts" : "row", make("span", "number", String(index)));
  row.append(make("span", "by", atomText(rule)), ...guides(index));
  if (term) row.append(termLine(wholeTerm(term), term[0] ? { path: redexPath(term), role: "next" } : UNMARKED));
  if (end && (end.kind !== "value" || (isTree && end.value))) {
    const label = end.of === undefined ? END_NAMES[end.kind] : `As step ${end.of}`;
    row.append(make("span", `tag ${end.message === undefined ? end.kind : "fault"}`, label));
  }
  row.id = `row-${index}`;
  row.dataset.step = String(index);
  row.style.setProperty("--row", String(index));
  row.setAttribute("role", isTree ? "treeitem" : "option");
  row.setAttribute("aria-posinset", String(index + 1));
  row.setAttribute("aria-setsize", String(steps.length));
  if (isTree) row.setAttribute("aria-level", String(levelOf[index] + 1));
  return row;
}

function rowHeight() {
  return outlineRows.getBoundingClientRect().height / steps.length || 1;
}

function drawOutline() {
  const first = Math.max(Math.floor(outline.scrollTop / rowHeight()) - 2, 0);
  const count = Math.min(Math.ceil(outline.clientHeight / rowHeight()) + 5, steps.length - first);
  const wanted = [...Array.from({ length: count }, (_, offset) => first + offset), selected].sort((a, b) => a - b);
  drawn = new Map(wanted.map((index) => [index, drawn.get(index) ?? outlineRow(index)]));
  drawn.forEach((row, index) => row.setAttribute("aria-selected", String(index === selected)));
  const rows = [...drawn.values()];
  if (rows.some((row, at) => outlineRows.children[at] !== row)) fill(outlineRows, rows);
}

outline.addEventListener("scroll", drawOutline);

/** @param {number} index */
export function showOutline(index) {
  selected = index;
  const [height, room] = [rowHeight(), outline.clientHeight];
  const margin = room > 4 * height ? height : 0;
  outline.scrollTop = Math.min(Math.max(outline.scrollTop, (index + 1) * height + margin - room), index * height - margin);
  drawOutline();
  outline.setAttribute("aria-activedescendant", `row-${index}`);
}
