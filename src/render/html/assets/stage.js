// The current step: the term before it, its rule, the steps that it hides and the term after it, in each column.

import { FULL_ROOM, LEAST_ROOM, LINE_ROOM, TIGHT_ROOM, pieceText } from "./abridge.js";
import { UNMARKED, blockNodes, blockOf, openedBlocks, shortened } from "./block.js";
import { branchCard, endCard, whence } from "./cards.js";
import { END_NAMES, callOf, extent, parentOf, run, steps } from "./data.js";
import { fill, find, make, plural, reveal } from "./dom.js";
import { LEADING, columnsIn, metrics } from "./metrics.js";
import { atomText, partAt, redexPath, resultPath, wholeTerm } from "./terms.js";

/**
 * @import { Room } from "./abridge.js"
 * @import { State } from "./data.js"
 *
 * @typedef {object} Scene What one column shows.
 * @property {State} [before]
 * @property {State} [after]
 * @property {number | null} [rule]
 * @property {State[]} [passage] Every step from the one term to the other.
 * @property {boolean} [stopsShort] Whether only the first of them are there.
 * @property {number} [unmade] How many steps it hides, if they have yet to be made.
 * @property {string} [remark]
 */

/** Hidden steps are drawn this many at a time. */
const BATCH = 10;
/**
 * A step is drawn at the first of these sizes, and with the first of these rooms, at which all of it can be seen.
 * @type {[scale: number, room: Room][]}
 */
const FITS = [[1, FULL_ROOM], [0.87, FULL_ROOM], [0.75, FULL_ROOM], [0.75, TIGHT_ROOM], [0.75, LEAST_ROOM]];
/** Text is not made smaller than this many pixels to fit a step. */
const LEAST_FONT = 13;
/** The size of hidden steps, as `page.css` has it. */
const HIDDEN_SCALE = 0.78;

/**
 * @param {number} index
 * @returns {Scene}
 */
function surfaceScene(index) {
  const { term, rule, mixed, unrecorded, level, isResult } = steps[index];
  if (level !== undefined) return { before: isResult ? steps[callOf[index]]?.term : undefined, after: term };
  const before = steps[parentOf(index)]?.term;
  if (index >= extent.detailed) return { before, after: term, rule, unmade: unrecorded };
  const why = run.mixed?.shortfall ? `: ${run.mixed.shortfall}` : "";
  const remark = unrecorded ? `${plural(unrecorded, mixed ? "more step" : "hidden step")} not recorded${why}` : "";
  const stopsShort = unrecorded !== undefined;
  return { before, after: term, rule, passage: mixed, stopsShort, remark };
}

/**
 * @param {number} index
 * @returns {Scene}
 */
function coreScene(index) {
  const { core, term, starts } = steps[index];
  if (index >= extent.detailed) return { remark: "Working…" };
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
 * The hidden steps of a column: the first batch, and each further one that has been asked for.
 * @param {string} column
 * @param {State[]} passage
 * @param {number} count How many of its terms are hidden.
 * @param {number} font
 */
function hiddenItems(column, passage, count, font) {
  const width = columnsIn(metrics.stageWidth, font * HIDDEN_SCALE) - 3;
  const items = [];
  for (let at = 0; at < count; at += 1) {
    const batch = `${column}-from-${at}`;
    if (at > 0 && at % BATCH === 0 && !openedBlocks.has(batch)) {
      const more = make("button", "quiet", `Show more (${plural(count - at, "step")} left)`);
      more.dataset.opens = batch;
      return [...items, make("li", "", more)];
    }
    const redex = { path: redexPath(passage[at]), role: "redex" };
    const block = blockOf(`${column}-${at}`, wholeTerm(passage[at]), redex, width, TIGHT_ROOM);
    items.push(make("li", "", ...blockNodes(block), labelled(passage[at + 1]?.[2])));
    items[at].dataset.block = batch;
  }
  return items;
}

/**
 * The terms before and after a step, at the first size that lets both be seen.
 * @param {[column: string, scene: Scene][]} scenes
 * @param {boolean} isUnfolded
 */
function fitted(scenes, isUnfolded) {
  const marked = scenes.map(([column, { before, after }]) => {
    const isStep = before !== after;
    const redex = before && isStep ? { path: redexPath(before), role: "redex" } : UNMARKED;
    const result = before && after && isStep ? { path: resultPath(before, after), role: "result" } : UNMARKED;
    return [
      before && { key: `${column}-before`, term: wholeTerm(before), marking: redex },
      after && { key: `${column}-after`, term: wholeTerm(after), marking: result },
    ];
  });
  for (let nth = isUnfolded ? 1 : 0; ; nth += 1) {
    const [scale, room] = FITS[nth];
    const font = Math.max(metrics.stageFont * scale, Math.min(metrics.stageFont, LEAST_FONT));
    const width = columnsIn(metrics.stageWidth, font);
    const blocks = marked.map((pair) => pair.map((one) => one && blockOf(one.key, one.term, one.marking, width, room)));
    const rows = [0, 1].map((row) => Math.max(...blocks.map((pair) => {
      const block = pair[row];
      return block ? block.lines.length * LEADING * font + (block.isCut ? 1.7 * metrics.rem : 0) : 0;
    })));
    // The arrow takes about two lines, and the names of the columns one.
    const height = rows[0] + rows[1] + (scenes.length + 1) * LEADING * font;
    if (height <= metrics.stageHeight || nth === FITS.length - 1) return { font, blocks };
  }
}

/**
 * The rule of a step, and the steps that it hides.
 * @param {string} column
 * @param {Scene} scene
 * @param {boolean} isUnfolded
 * @param {number} font
 */
function drawArrow(column, { before, after, rule, passage = [], stopsShort, unmade = 0, remark = "" }, isUnfolded, font) {
  const hidden = Math.max(passage.length - (after && !stopsShort ? 1 : 0), 0);
  const [arrow, unfold, list] = [".arrow", ".unfold", ".hidden-steps"].map((part) => find(`#${column} ${part}`));
  labelled(isUnfolded && hidden > 0 ? passage[0][2] : rule, arrow).classList.toggle("headless", !before || !after);
  find(".remark", arrow).textContent = remark;
  unfold.hidden = hidden + unmade === 0;
  unfold.textContent = plural(hidden + unmade, "hidden step");
  unfold.setAttribute("aria-expanded", String(isUnfolded));
  list.hidden = !isUnfolded || hidden === 0;
  fill(list, list.hidden ? [] : hiddenItems(column, passage, hidden, font));
}

/**
 * @param {number} index
 * @param {{ showsCore: boolean, isUnfolded: boolean }} options
 */
export function showStage(index, { showsCore, isUnfolded }) {
  const { end, term } = steps[index];
  find("#stage-title").textContent = `Step ${index}`;
  fill(find("#whence"), whence(index));
  /** @type {[string, Scene][]} */
  const scenes = [["surface", surfaceScene(index)]];
  if (showsCore) scenes.push(["core", coreScene(index)]);
  const { font, blocks } = fitted(scenes, isUnfolded);
  find("#stage").style.setProperty("--fit", String(font / metrics.stageFont));
  scenes.forEach(([column, scene], nth) => {
    const [before, after] = blocks[nth].map((block) => (block ? blockNodes(block) : []));
    fill(find(`#${column} .before`), before);
    fill(find(`#${column} .after`), after);
    drawArrow(column, scene, isUnfolded, font);
  });
  // An error follows the term that raised it. The steps that the language takes to raise it come after.
  const hasDrawing = find("#surface .after").querySelector(".drawing") !== null;
  const [ending, isRaised] = [end ? endCard(end, hasDrawing) : [], end?.message !== undefined && !term];
  if (isRaised) find("#surface .before").append(...ending);
  fill(find("#cards"), [...(isRaised ? [] : ending), ...branchCard(index)]);
}

/** Scrolls the stage to the error, or else to the redex and its result. */
export function revealStep() {
  const stage = find("#stage");
  stage.scrollTop = 0;
  const wanted = [".card.fault", "#surface .before mark", "#surface .after mark"];
  reveal(stage, ...wanted.map((selector) => stage.querySelector(selector)));
}

/**
 * What a step changes, in words for a screen reader.
 * @param {number} index
 */
export function spoken(index) {
  const [{ before, after, rule }, { end, output, store = [] }] = [surfaceScene(index), steps[index]];
  const text = (/** @type {State} */ state, /** @type {number[] | null} */ path) =>
    pieceText(shortened(partAt(wholeTerm(state), path ?? []), null, LINE_ROOM).whole);
  const path = before && after ? resultPath(before, after) : null;
  return [
    rule && `By ${atomText(rule)}`,
    after && (before ? `${text(before, path)} becomes ${text(after, path)}` : text(after, null)),
    ...store.slice(0, 5).map(([name, value]) => `${atomText(name)} is ${text([null, value], null)}`),
    output && `Prints ${output.slice(0, 200)}`,
    end && [END_NAMES[end.kind], end.value ?? end.message].filter(Boolean).join(": ").slice(0, 200),
  ].filter(Boolean).join(". ");
}
