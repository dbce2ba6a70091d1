// Where each move leads. In a tree, a move stays in its branch for as long as that lasts.

import { earlier, parentOf, steps, successors } from "./data.js";

/** @import { Step } from "./data.js" */

/**
 * For each step that has several successors, the one whose branch was last visited.
 * @type {Map<number, number>}
 */
const lastBranch = new Map();

export function forgetBranches() {
  lastBranch.clear();
}

/** @param {number} index */
export function stepBack(index) {
  const parent = parentOf(index);
  if (successors[parent]?.length > 1) lastBranch.set(parent, index);
  return Math.max(earlier(index), 0);
}

/**
 * From the end of a branch, this goes on to the start of the next, so that one key tours the whole tree.
 * @param {number} index
 */
export function stepForward(index) {
  const branch = lastBranch.get(index);
  lastBranch.delete(index);
  return branch ?? index + 1;
}

/**
 * The first step at which the redex has its value, or the form so many layers around it has. In an outline, the layers
 * are calls. It goes no further than a branch, or the end of the top-level form.
 * @param {number} index
 * @param {number} layers
 */
export function stepOut(index, layers) {
  const { depth = 0, level, isResult } = steps[index];
  if (successors[index].length === 0 || (isResult && layers === 0)) return index + 1;
  /** @param {Step} step */
  const isOutside = (step) =>
    level === undefined ? (step.kept ?? Infinity) < depth - layers : (step.level ?? 0) - Number(step.isResult ?? 0) < level - layers;
  let at = stepForward(index);
  while (!isOutside(steps[at]) && successors[at].length === 1) [at] = successors[at];
  return at;
}
