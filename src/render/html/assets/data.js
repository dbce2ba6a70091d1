// The run that is shown, as `data.rs` writes it, and the shape of its tree.

/**
 * @typedef {[context: number | null, focus: number, rule?: number | null]} State
 *   A term: its redex in a context, or the whole of it if it has no redex. In a passage, also the rule that gave it.
 * @typedef {[source: number, start: number, end: number]} Place A range of its text, as JavaScript counts.
 *
 * @typedef {object} Style
 * @property {string} prefix
 * @property {string} suffix
 * @property {number | null} header
 * @property {boolean} isSyntax
 * @property {string} [kind] In a language's own syntax: a kind of region or gap, or `token`. The text is the prefix.
 * @property {string} [className] A token's.
 * @property {number} [indent] A region's.
 *
 * @typedef {object} End As in the JSON trace.
 * @property {string} kind
 * @property {string | null} [value]
 * @property {number} [of]
 * @property {number} [status]
 * @property {string} [message]
 * @property {string[]} [labels] What an error says of each place that it points at.
 * @property {string[]} [notes]
 *
 * @typedef {object} Step
 * @property {number} [from] The step before it in time, unless that is the one before it in the list.
 * @property {true} [starts] Whether it is the first of a top-level form.
 * @property {number} [rule]
 * @property {State} [term]
 * @property {Place} [lit]
 * @property {number} [depth] The layers of its redex's context.
 * @property {number} [kept] How many layers of the last context it still has, if it has lost any.
 * @property {number} [level] In an outline of calls: how many calls it is within.
 * @property {true} [isOnPath] Whether it is on the shortest path to a failure.
 * @property {true} [isResult] In an outline of calls: whether it is a result, and not a call.
 * @property {[name: number, value: number][]} [store]
 * @property {[name: number, value: number][]} [variables] The top-level variables, at the start of a form.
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
 * @property {string[]} selection What is skipped, or stepped alone, in words.
 * @property {string | null} advice What to do, if there is nothing to step.
 * @property {{ shortfall: string | null } | null} mixed
 * @property {{ shortfall: string | null } | null} core
 * @property {{ name: string, text: string }[]} sources
 * @property {string[]} keywords The names of forms and sugars in the sources.
 * @property {{ comments: [string, string | null][], quotes: string[] } | null} lexicon Of a language's own syntax.
 * @property {boolean} hasStatements Whether a line of state has its name in it.
 * @property {Step[]} steps
 * @property {Tables} tables
 *
 * @typedef {object} Tables
 * @property {Style[]} styles
 * @property {(string | [style: number, cells: number])[]} terms
 * @property {number[]} cells
 * @property {number[]} layers
 * @property {Record<number, string>} drawings The SVG of each term that is a drawing.
 *
 * @typedef {object} Extent How much of a run has been made.
 * @property {boolean} hasMore Whether there are steps after the last.
 * @property {number} detailed How many of the steps have their `mixed` and `core`.
 */

/** @type {Run} */
export let run;

/** @type {Step[]} */
export let steps = [];

/**
 * The steps that go on from each.
 * @type {number[][]}
 */
export let successors = [];

/**
 * In an outline of calls: the call that each result is of, and that each call is within. Otherwise -1.
 * @type {number[]}
 */
export let callOf = [];

export let isTree = false;

/** @type {Extent} */
export let extent;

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

/**
 * @param {Run} next
 * @param {Extent} made
 * @param {number} known How many of its steps were here before. A run grows in place.
 */
export function setRun(next, made, known) {
  [run, steps, extent] = [next, next.steps, made];
  if (known === 0) [successors, callOf, isTree] = [[], [], false];
  for (let index = successors.length; index < steps.length; index += 1) {
    const { level, isResult } = steps[index];
    successors.push([]);
    if (successors[parentOf(index)]?.push(index) > 1) isTree = true;
    const wanted = level === undefined ? -1 : isResult ? level : level - 1;
    let at = wanted < 0 ? -1 : parentOf(index);
    while (at >= 0 && (steps[at].isResult || (steps[at].level ?? 0) > wanted)) at = callOf[at];
    callOf.push(at);
  }
}

/** @type {Record<string, string>} */
export const END_NAMES = {
  done: "Finished",
  value: "Value",
  stuck: "Stuck",
  error: "Error",
  invalid: "Syntax error",
  limit: "Limit reached",
  interrupted: "Interrupted",
  exit: "Exited",
  repeat: "Seen before",
  "no-outcome": "No outcome",
  unexplored: "Not explored",
};
