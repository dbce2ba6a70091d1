// What is said around the current step: where it came from, how it branches, and how the run ends.

import { termLine } from "./block.js";
import { END_NAMES, callOf, parentOf, run, steps, successors } from "./data.js";
import { make } from "./dom.js";
import { resultPath, wholeTerm } from "./terms.js";

/** @import { End } from "./data.js" */

const MAX_BRANCHES = 30;

/**
 * @param {number} index
 * @param {(Node | string)[]} content
 */
function linkTo(index, ...content) {
  const link = make("a", "", ...content);
  link.href = `#step=${index}`;
  link.dataset.step = String(index);
  return link;
}

/**
 * A message has its names between backquotes.
 * @param {string} text
 */
export function withCode(text) {
  return text.split(/`([^`\s]+)`/).map((part, at) => (at % 2 === 0 ? part : make("code", "", part)));
}

/**
 * @param {End} end
 * @param {boolean} hasDrawing Whether the last term shows a drawing, which the value's text cannot.
 */
export function endCard({ kind, value, of, status, message, labels = [], notes = [] }, hasDrawing) {
  if (kind === "value" && (!value || hasDrawing)) return [];
  const card = make("div", `card ${message === undefined ? kind : "fault"}`, make("strong", "", END_NAMES[kind]));
  if (value ?? message) card.append(make("pre", "", value ?? message ?? ""));
  if (of !== undefined) card.append(make("p", "", "The run goes on as it does from ", linkTo(of, `step ${of}`), "."));
  if (kind === "done" && steps.length === 1) card.append(make("p", "", "The program has no steps to show."));
  if (kind === "done" && run.advice) card.append(make("p", "note", run.advice));
  if (status !== undefined) card.append(make("p", "", `The program ended itself, with status ${status}.`));
  card.append(...[...labels, ...notes].map((note) => make("p", "note", ...withCode(note))));
  return [card];
}

/** @param {number} index */
export function branchCard(index) {
  const [branches, { term }] = [successors[index], steps[index]];
  if (branches.length < 2 || !term) return [];
  const items = branches.slice(0, MAX_BRANCHES).map((branch) => {
    const after = steps[branch].term;
    const line = after && termLine(wholeTerm(after), { path: resultPath(term, after), role: "result" });
    return make("li", "", linkTo(branch, line ?? END_NAMES[steps[branch].end?.kind ?? "done"]));
  });
  const more = branches.length - items.length;
  if (more > 0) items.push(make("li", "remark", `and ${more} more, in the tree`));
  return [make("div", "card branches", make("strong", "", `${branches.length} branches`), make("ul", "", ...items))];
}

/** @param {number} index */
export function whence(index) {
  const [parent, call, { starts, term, isResult }] = [parentOf(index), callOf[index], steps[index]];
  if (starts) return [term ? (index === 0 ? "Start" : "Start of the next form") : "End of the run"];
  const siblings = successors[parent];
  if (siblings.length > 1) {
    return [`Branch ${siblings.indexOf(index) + 1} of ${siblings.length} from `, linkTo(parent, `step ${parent}`)];
  }
  return call >= 0 ? [isResult ? "The result of " : "Called within ", linkTo(call, `step ${call}`)] : [];
}
