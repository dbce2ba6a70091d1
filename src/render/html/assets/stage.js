// The current step: the term before it, its rule, the steps that it hides and the term after it, in each column.

import { LINE_ROOM, abridged, pieceText } from "./abridge.js";
import { END_NAMES, parentOf, run, steps, successors } from "./data.js";
import { button, fill, find, make, plural } from "./dom.js";
import { UNMARKED, columnsOf, termBlock, termLine } from "./layout.js";
import { atomText, partAt, redexPath, resultPath, wholeTerm } from "./terms.js";

/**
 * @import { End, State } from "./data.js"
 *
 * @typedef {object} Scene What one column shows.
 * @property {State} [before]
 * @property {State} [after]
 * @property {number | null} [rule]
 * @property {State[]} [passage] Every step from the one term to the other.
 * @property {boolean} [stopsShort] Whether only the first of them are there.
 * @property {string} [remark]
 */

/** Hidden steps are drawn this many at a time. */
const BATCH = 30;
/** A step is drawn at the first of these sizes at which all of it can be seen, or else at the last. */
const SCALES = [1, 0.87, 0.75];

/**
 * @param {number} index
 * @returns {Scene}
 */
function surfaceScene(index) {
  const { term, rule, mixed, unrecorded } = steps[index];
  const why = run.mixed?.shortfall ? `: ${run.mixed.shortfall}` : "";
  const remark = unrecorded ? `${plural(unrecorded, mixed ? "more step" : "hidden step")} not recorded${why}` : "";
  const stopsShort = unrecorded !== undefined;
  return { before: steps[parentOf(index)]?.term, after: term, rule, passage: mixed, stopsShort, remark };
}

/**
 * @param {number} index
 * @returns {Scene}
 */
function coreScene(index) {
  const { core, term, starts } = steps[index];
  if (!core) {
    if (run.core?.shortfall) return { remark: `There is no core view here: ${run.core.shortfall}.` };
    return { remark: term ? "No term of the core matches this one." : "" };
  }
  let at = parentOf(index);
  while (steps[at]?.core?.length === 0) at = parentOf(at);
  const before = steps[at]?.core?.at(-1);
  if (core.length === 0 && term) return { before, after: before, remark: "The core takes no step" };
  return { before, after: term && core.at(-1), rule: core[0]?.[2], passage: starts ? [] : core };
}

/**
 * @param {number | null | undefined} rule
 * @param {HTMLElement} arrow
 */
function labelled(rule, arrow = make("div", "arrow", make("span", "rule"))) {
  find(".rule", arrow).replaceChildren(...(rule ? [make("span", "unseen", "by "), atomText(rule)] : []));
  return arrow;
}

/**
 * @param {HTMLElement} list
 * @param {State[]} passage
 * @param {number} count How many of its terms are hidden.
 */
function drawHidden(list, passage, count, from = 0) {
  const [width, to] = [columnsOf(list) - 3, Math.min(from + BATCH, count)];
  for (let at = from; at < to; at += 1) {
    const term = termBlock(wholeTerm(passage[at]), { path: redexPath(passage[at]), role: "redex" }, width);
    list.append(make("li", "", ...term, labelled(passage[at + 1]?.[2])));
  }
  if (to === count) return;
  const more = make("li", "", button(`Show more (${plural(count - to, "step")} left)`, () => {
    more.remove();
    drawHidden(list, passage, count, to);
    (list.lastElementChild?.querySelector("button") ?? find("#stage")).focus({ preventScroll: true });
  }));
  list.append(more);
}

/**
 * @param {HTMLElement} column
 * @param {Scene} scene
 * @param {boolean} isUnfolded
 */
function drawScene(column, { before, after, rule, passage = [], stopsShort, remark = "" }, isUnfolded) {
  const [width, isStep] = [columnsOf(column), before !== after];
  const redex = before && isStep ? { path: redexPath(before), role: "redex" } : UNMARKED;
  const result = before && after && isStep ? { path: resultPath(before, after), role: "result" } : UNMARKED;
  fill(find(".before", column), before ? termBlock(wholeTerm(before), redex, width) : []);
  fill(find(".after", column), after ? termBlock(wholeTerm(after), result, width) : []);

  const hidden = Math.max(passage.length - (after && !stopsShort ? 1 : 0), 0);
  const [arrow, unfold, list] = [".arrow", ".unfold", ".hidden-steps"].map((part) => find(part, column));
  labelled(isUnfolded && hidden > 0 ? passage[0][2] : rule, arrow).classList.toggle("headless", !before);
  find(".remark", arrow).textContent = remark;
  unfold.hidden = hidden === 0;
  unfold.textContent = plural(hidden, "hidden step");
  unfold.setAttribute("aria-expanded", String(isUnfolded));
  list.replaceChildren();
  list.hidden = !isUnfolded || hidden === 0;
  if (!list.hidden) drawHidden(list, passage, hidden);
}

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

/** @param {End} end */
function endCard({ kind, value, of, message, notes = [] }) {
  if (kind === "value" && !value) return [];
  const card = make("div", `card ${message === undefined ? kind : "fault"}`, make("strong", "", END_NAMES[kind]));
  if (value ?? message) card.append(make("pre", "", value ?? message ?? ""));
  if (of !== undefined) card.append(make("p", "", "The run goes on as it does from ", linkTo(of, `step ${of}`), "."));
  if (kind === "done" && steps.length === 1) card.append(make("p", "", "The program has no steps to show."));
  card.append(...notes.map((note) => make("p", "note", note)));
  return [card];
}

/** @param {number} index */
function branchCard(index) {
  const [branches, { term }] = [successors[index], steps[index]];
  if (branches.length < 2 || !term) return [];
  const items = branches.slice(0, BATCH).map((branch) => {
    const after = steps[branch].term;
    const line = after && termLine(wholeTerm(after), { path: resultPath(term, after), role: "result" });
    return make("li", "", linkTo(branch, line ?? END_NAMES[steps[branch].end?.kind ?? "done"]));
  });
  if (branches.length > BATCH) items.push(make("li", "remark", `and ${branches.length - BATCH} more, in the tree`));
  return [make("div", "card branches", make("strong", "", `${branches.length} branches`), make("ul", "", ...items))];
}

/** @param {number} index */
function whence(index) {
  const [parent, { starts, term }] = [parentOf(index), steps[index]];
  if (starts) return [term ? (index === 0 ? "Start" : "Start of the next form") : "End of the run"];
  const siblings = successors[parent];
  if (siblings.length < 2) return [];
  return [`Branch ${siblings.indexOf(index) + 1} of ${siblings.length} from `, linkTo(parent, `step ${parent}`)];
}

/**
 * @param {number} index
 * @param {{ showsCore: boolean, isUnfolded: boolean }} options
 */
export function showStage(index, { showsCore, isUnfolded }) {
  const { end } = steps[index];
  find("#stage-title").textContent = `Step ${index}`;
  fill(find("#whence"), whence(index));
  find("#core").hidden = !showsCore;
  fill(find("#cards"), [...(end ? endCard(end) : []), ...branchCard(index)]);
  const stage = find("#stage");
  const scrolled = stage.scrollTop;
  for (const scale of isUnfolded ? [SCALES[1]] : SCALES) {
    stage.style.setProperty("--fit", String(scale));
    drawScene(find("#surface"), surfaceScene(index), isUnfolded);
    if (showsCore) drawScene(find("#core"), coreScene(index), isUnfolded);
    if (stage.scrollHeight <= stage.clientHeight) break;
  }
  stage.scrollTop = scrolled;
}

/**
 * A step in words, for a screen reader.
 * @param {number} index
 */
export function spoken(index) {
  const [{ before, after, rule }, { end, output, store = [] }] = [surfaceScene(index), steps[index]];
  const text = (/** @type {State} */ state, /** @type {number[] | null} */ path) =>
    pieceText(abridged(partAt(wholeTerm(state), path ?? []), null, LINE_ROOM).whole);
  const path = before && after ? resultPath(before, after) : null;
  return [
    `Step ${index} of ${steps.length - 1}`,
    rule && `By ${atomText(rule)}`,
    after && (before ? `${text(before, path)} becomes ${text(after, path)}` : text(after, null)),
    ...store.slice(0, 5).map(([name, value]) => `${atomText(name)} is ${text([null, value], null)}`),
    output && `Prints ${output.slice(0, 200)}`,
    end && [END_NAMES[end.kind], end.value ?? end.message].filter(Boolean).join(": ").slice(0, 200),
  ].filter(Boolean).join(". ");
}
