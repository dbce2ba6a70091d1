// A run's steps as the rows of the outline: a list, or a tree if the run branches.

import { UNMARKED, termLine } from "./block.js";
import { END_NAMES, isTree, parentOf, run, steps, successors } from "./data.js";
import { make } from "./dom.js";
import { setOutline } from "./outline.js";
import { atomText, redexPath, wholeTerm } from "./terms.js";

/** Deeper branches are drawn no further to the right. */
const MAX_LEVELS = 12;
/** Nor are deeper calls. */
const MAX_INDENT = 20;

/**
 * For each step, the first step of the innermost branch that it is in, or -1; and how many branches it is in.
 * @type {number[]}
 */
const branchOf = [];
/** @type {number[]} */
const levelOf = [];
let widestRule = 0;

/** @param {number} known How many steps of this run have been indexed. */
export function outlineSteps(known) {
  branchOf.length = levelOf.length = known;
  if (known === 0) widestRule = 0;
  for (let index = known; index < steps.length; index += 1) {
    const parent = parentOf(index);
    const isBranch = successors[parent]?.length > 1;
    branchOf.push(isBranch ? index : (branchOf[parent] ?? -1));
    levelOf.push((levelOf[parent] ?? 0) + Number(isBranch));
    widestRule = Math.max(widestRule, atomText(steps[index].rule).length);
  }
  const title = isTree ? "Tree of steps" : run.view === "calls" ? "Calls" : "All steps";
  setOutline({ title, count: steps.length, isTree, ruleWidth: Math.min(widestRule, 14), row: stepRow });
}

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
function stepRow(index) {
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
  if (isTree) row.setAttribute("aria-level", String(levelOf[index] + 1));
  return row;
}
