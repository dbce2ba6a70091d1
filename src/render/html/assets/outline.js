// All the steps, a line each, as a tree if the run branches. Only the lines in sight are drawn.

import { UNMARKED, termLine } from "./block.js";
import { END_NAMES, isTree, parentOf, run, steps, successors } from "./data.js";
import { find, make, reconcile } from "./dom.js";
import { atomText, redexPath, wholeTerm } from "./terms.js";

/** Deeper branches are drawn no further to the right. */
const MAX_LEVELS = 12;
/** Nor are deeper calls. */
const MAX_INDENT = 20;

const outline = find("#outline");
const outlineRows = find("#rows");
let selected = 0;
/** The heights of a row and of the pane, and how far the pane is scrolled, in pixels. */
const outlineBox = { row: 1, room: 0, top: 0 };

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
find("#outline-title").textContent = isTree ? "Tree of steps" : run.view === "calls" ? "Calls" : "All steps";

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
  const { term, rule, starts, end, level, isResult, isOnPath } = steps[index];
  const row = make("div", starts && index > 0 ? "row starts" : "row", make("span", "number", String(index)));
  row.append(make("span", "by", atomText(rule)), ...guides(index));
  if (level !== undefined) row.append(make("span", "omitted", "│ ".repeat(Math.min(level, MAX_INDENT)) + (isResult ? "→ " : "")));
  if (term) row.append(termLine(wholeTerm(term), term[0] ? { path: redexPath(term), role: "next" } : UNMARKED));
  if (isOnPath) row.append(make("span", "tag fault", "Shortest path"));
  if (end && (end.kind !== "value" || (isTree && end.value))) {
    const label = end.of === undefined ? END_NAMES[end.kind] : `As step ${end.of}`;
    row.append(make("span", `tag ${end.message === undefined ? end.kind : "fault"}`, label));
  }
  row.id = `row-${index}`;
  row.dataset.step = String(index);
  row.style.setProperty("--row", String(index));
  row.setAttribute("role", isTree ? "treeitem" : "option");
  row.setAttribute("aria-selected", String(index === selected));
  row.setAttribute("aria-posinset", String(index + 1));
  row.setAttribute("aria-setsize", String(steps.length));
  if (isTree) row.setAttribute("aria-level", String(levelOf[index] + 1));
  return row;
}

export function measureOutline() {
  const row = outlineRows.getBoundingClientRect().height / steps.length || 1;
  Object.assign(outlineBox, { row, room: outline.clientHeight, top: outline.scrollTop });
}

function drawOutline() {
  const { row, room, top } = outlineBox;
  const first = Math.max(Math.floor(top / row) - 2, 0);
  const count = Math.min(Math.ceil(room / row) + 5, steps.length - first);
  const wanted = [...Array.from({ length: count }, (_, offset) => first + offset), selected].sort((a, b) => a - b);
  reconcile(outlineRows, wanted.map((index) => ({ key: index, make: () => outlineRow(index) })));
}

outline.addEventListener("scroll", () => {
  outlineBox.top = outline.scrollTop;
  drawOutline();
});

/** @param {number} index */
export function showOutline(index) {
  const { row, room, top } = outlineBox;
  const margin = room > 4 * row ? row : 0;
  const wanted = Math.min(Math.max(top, (index + 1) * row + margin - room), index * row - margin);
  outlineBox.top = Math.max(Math.min(wanted, steps.length * row - room), 0);
  document.getElementById(`row-${selected}`)?.setAttribute("aria-selected", "false");
  selected = index;
  drawOutline();
  find(`#row-${index}`).setAttribute("aria-selected", "true");
  outline.setAttribute("aria-activedescendant", `row-${index}`);
}

export function revealRow() {
  outline.scrollTop = outlineBox.top;
}
