// The viewer of a run: which step is current, and the moves to another. The run may be only the start of a longer one.

import { openedBlocks } from "./block.js";
import { control, host, showPosition } from "./controls.js";
import { callOf, extent, isTree, run, setRun, steps } from "./data.js";
import { find, reveal } from "./dom.js";
import { indexEffects, showOutput, showStore } from "./effects.js";
import { measure } from "./metrics.js";
import { forgetBranches, stepBack, stepForward, stepOut } from "./moves.js";
import { measureOutline, revealRow, showOutline } from "./outline.js";
import { outlineSteps } from "./rows.js";
import { revealStep, showStage, spoken } from "./stage.js";
import { indexTerms } from "./terms.js";

/** @import { Extent, Run } from "./data.js" */

/** More steps are asked for when the reader is this near the last that has been made. */
const LOOKAHEAD = 200;

/** On the way to a far step, the page is drawn no more often than this. */
const PROGRESS_MS = 200;

let movedAt = 0;
const view = { index: 0, showsCore: false, isUnfolded: false };
/**
 * A move that leads past the steps made so far. It is tried again as more come.
 * @type {(() => number) | null}
 */
let waiting = null;

function hasCore() {
  return run.view !== "core" && run.view !== "calls";
}

/** This changes the page and asks for no size, so the browser lays it out once. */
function draw() {
  const { index } = view;
  const focused = document.activeElement;
  showStore(index);
  showOutput(index);
  showStage(index, { ...view, showsCore: view.showsCore && hasCore() });
  showOutline(index);
  showPosition(index, steps.length - 1, extent.hasMore);
  find("#stop").hidden = !waiting;
  revealRow();
  if (focused?.getClientRects().length === 0) find("#stage").focus({ preventScroll: true });
  if (!waiting && index >= extent.detailed && (view.isUnfolded || (view.showsCore && hasCore()))) host.wantPassages();
  else if (extent.hasMore && index + LOOKAHEAD >= steps.length) host.wantSteps();
}

/** Takes the sizes again, after the window, the text size or the columns have changed. */
function arrange() {
  const isSplit = view.showsCore && hasCore();
  document.documentElement.classList.toggle("split", isSplit);
  document.documentElement.classList.toggle("outlined", isTree || run.view === "calls");
  find("#core").hidden = !isSplit;
  find("#toggle-core").hidden = !hasCore();
  find("#toggle-core").setAttribute("aria-pressed", String(isSplit));
  measure();
  measureOutline();
}

/**
 * Draws the same step again, and keeps the reader's place in it.
 * @param {() => unknown} [change]
 */
function redraw(change) {
  const scrolled = find("#stage").scrollTop;
  change?.();
  arrange();
  draw();
  find("#stage").scrollTop = scrolled;
}

/** @param {() => number} destination */
function move(destination) {
  const [wanted, last] = [Math.trunc(destination()) || 0, steps.length - 1];
  waiting = extent.hasMore && wanted >= last ? destination : null;
  view.index = Math.min(Math.max(wanted, 0), last);
  movedAt = performance.now();
  openedBlocks.clear();
  draw();
  host.light(steps[view.index].lit ?? steps[callOf[view.index]]?.lit);
  revealStep();
  reveal(find("#store"), find("#store").querySelector("mark"));
  find("#output").scrollTop = find("#output").scrollHeight;
}

/** @param {(index: number) => number} destination */
function moveBy(destination) {
  const { index } = view;
  move(() => destination(index));
}

/** @param {Element} opener */
function openBlock(opener) {
  const key = opener.getAttribute("data-opens") ?? "";
  redraw(() => openedBlocks.add(key));
  const block = find(`[data-block="${key}"]`);
  block.tabIndex = -1;
  block.focus({ preventScroll: true });
}

/**
 * A presenter's remote sends Page Up and Page Down.
 * @type {import("./controls.js").Viewer}
 */
const STEP_VIEWER = {
  name: "steps",
  noun: "Step",
  firstNumber: 0,
  pane: find("#stage"),
  go: (index) => move(() => index),
  redraw,
  address: () => `step=${view.index}${view.showsCore ? "&core" : ""}${view.isUnfolded ? "&unfold" : ""}`,
  spoken: () => spoken(view.index),
  actions: [
    ["#previous", ["ArrowLeft", "PageUp"], () => moveBy(stepBack)],
    ["#next", ["ArrowRight", "PageDown"], () => moveBy(stepForward)],
    ["#over", ["o"], () => moveBy((index) => stepOut(index, 0))],
    ["#out", ["Shift+o"], () => moveBy((index) => stepOut(index, 1))],
    ["#stop", ["Escape"], () => redraw(() => (waiting = null))],
    [".unfold", ["u"], () => redraw(() => (view.isUnfolded = !view.isUnfolded))],
    ["#toggle-core", ["c"], () => redraw(() => (view.showsCore = !view.showsCore))],
    ["[data-opens]", [], openBlock],
  ],
};

/**
 * @param {Run} next
 * @param {Extent} made
 * @param {number} known
 */
function indexRun(next, made, known) {
  setRun(next, made, known);
  indexTerms(known);
  indexEffects(known);
  outlineSteps(known);
}

/**
 * @param {Run} next
 * @param {URLSearchParams} fields Where to start, as in an address.
 * @param {Extent} made
 */
export function showRun(next, fields, made = { hasMore: false, detailed: Infinity }) {
  control(STEP_VIEWER);
  indexRun(next, made, 0);
  forgetBranches();
  Object.assign(view, { showsCore: fields.has("core"), isUnfolded: fields.has("unfold") });
  arrange();
  STEP_VIEWER.go(Number(fields.get("step")));
}

/**
 * Takes note that the run has grown.
 * @param {number} first The first step that is new or has changed.
 * @param {Extent} made
 */
export function extendRun(first, made) {
  indexRun(run, made, first);
  if (!waiting) return redraw();
  if (made.hasMore && waiting() >= steps.length - 1 && performance.now() < movedAt + PROGRESS_MS) return host.wantSteps();
  arrange();
  move(waiting);
}
