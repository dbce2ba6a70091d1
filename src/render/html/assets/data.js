// The run, as `data.rs` wrote it into the page, and the shape of its tree.

/**
 * @typedef {[context: number | null, focus: number, rule?: number | null]} State
 *   A term: its redex in a context, or the whole of it if it has no redex. In a passage, also the rule that gave it.
 * @typedef {[source: number, start: number, end: number]} Place A range of bytes.
 * @typedef {{ prefix: string, suffix: string, header: number | null, isSyntax: boolean }} Style
 * @typedef {{ kind: string, value?: string | null, of?: number, message?: string, notes?: string[] }} End
 *
 * @typedef {object} Step
 * @property {number} [from] The step before it in time, unless that is the one before it in the list.
 * @property {true} [starts] Whether it is the first of a top-level form.
 * @property {number} [rule]
 * @property {State} [term]
 * @property {Place} [lit]
 * @property {[name: number, value: number][]} [store]
 * @property {string} [output]
 * @property {End} [end]
 * @property {State[]} [mixed] The steps of the mixed relation that it stands for, if it hides any.
 * @property {number} [unrecorded] How many more it hides, if `mixed` stops short.
 * @property {State[]} [core] The steps of the core that it stands for, if they are in the page.
 *
 * @typedef {object} Run
 * @property {string} language
 * @property {string} engine
 * @property {string} view
 * @property {{ shortfall: string | null } | null} mixed
 * @property {{ shortfall: string | null } | null} core
 * @property {{ name: string, text: string }[]} sources
 * @property {string[]} keywords The names of forms and sugars in the sources.
 * @property {Step[]} steps
 * @property {{ styles: Style[], terms: (string | [style: number, cells: number])[], cells: number[], layers: number[] }} tables
 */

/** @type {Run} */
export const run = JSON.parse(document.getElementById("run")?.textContent ?? "");

export const steps = run.steps;

/**
 * The step before this one in time, perhaps in an earlier form, or -1.
 * @param {number} index
 */
export function earlier(index) {
  return steps[index].from ?? index - 1;
}

/**
 * The step that this one goes on from in its own form, or -1.
 * @param {number} index
 */
export function parentOf(index) {
  return steps[index].starts ? -1 : earlier(index);
}

/** The steps that go on from each. */
export const successors = steps.map(() => /** @type {number[]} */ ([]));
steps.forEach((_, index) => successors[parentOf(index)]?.push(index));

export const isTree = successors.some((all) => all.length > 1);

/** @type {Record<string, string>} */
export const END_NAMES = {
  done: "Finished",
  value: "Value",
  stuck: "Stuck",
  error: "Error",
  invalid: "Syntax error",
  limit: "Limit reached",
  interrupted: "Interrupted",
  repeat: "Seen before",
  "no-outcome": "No outcome",
  unexplored: "Not explored",
};
