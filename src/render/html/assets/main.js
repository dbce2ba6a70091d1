// Which step is current, and all the ways of choosing another.

import { openedBlocks } from "./block.js";
import { END_NAMES, callOf, isTree, run, steps } from "./data.js";
import { find, reveal } from "./dom.js";
import { showOutput, showStore } from "./effects.js";
import { measure } from "./metrics.js";
import { stepBack, stepForward, stepOut } from "./moves.js";
import { measureOutline, revealRow, showOutline } from "./outline.js";
import { applyPreferences, resizeText, switchTheme } from "./preferences.js";
import { showSource } from "./source.js";
import { revealStep, showStage, spoken } from "./stage.js";

/** Browsers limit how often the address may change, and a screen reader should not read each step that flies by. */
const SETTLING_MS = 150;

const lastStep = steps.length - 1;
const root = document.documentElement;
const slider = /** @type {HTMLInputElement} */ (find("#slider"));
const counter = /** @type {HTMLInputElement} */ (find("#counter"));
const help = /** @type {HTMLDialogElement} */ (find("#help"));
const view = { index: 0, showsCore: false, isUnfolded: false };
let settling = 0;

function address() {
  return `#step=${view.index}${view.showsCore ? "&core" : ""}${view.isUnfolded ? "&unfold" : ""}`;
}

/** This changes the page and asks for no size, so the browser lays it out once. */
function draw() {
  const { index } = view;
  const focused = document.activeElement;
  showStore(index);
  showOutput(index);
  showSource(steps[index].lit ?? steps[callOf[index]]?.lit);
  showStage(index, view);
  showOutline(index);
  slider.value = counter.placeholder = String(index);
  if (focused !== counter) counter.value = String(index);
  slider.style.setProperty("--progress", String(index / Math.max(lastStep, 1)));
  slider.setAttribute("aria-valuetext", `Step ${index} of ${lastStep}`);
  for (const id of ["#first", "#previous"]) find(id).setAttribute("aria-disabled", String(index === 0));
  for (const id of ["#next", "#over", "#out", "#last"]) find(id).setAttribute("aria-disabled", String(index === lastStep));
  find("#link").setAttribute("href", address());
  revealRow();
  if (focused?.getClientRects().length === 0) find("#stage").focus({ preventScroll: true });
  clearTimeout(settling);
  settling = setTimeout(() => {
    find("#status").textContent = spoken(view.index);
    if (location.hash || address() !== "#step=0") history.replaceState(null, "", address());
  }, SETTLING_MS);
}

/** Takes the sizes again, after the window, the text size or the columns have changed. */
function arrange() {
  view.showsCore &&= run.core !== null;
  root.classList.toggle("split", view.showsCore);
  find("#core").hidden = !view.showsCore;
  find("#toggle-core").setAttribute("aria-pressed", String(view.showsCore));
  measure();
  measureOutline();
}

/**
 * Draws the same step again, and keeps the reader's place in it.
 * @param {() => unknown} change
 */
function redraw(change) {
  const scrolled = find("#stage").scrollTop;
  change();
  arrange();
  draw();
  find("#stage").scrollTop = scrolled;
}

/** @param {number} index */
function go(index) {
  view.index = Math.min(Math.max(Math.trunc(index) || 0, 0), lastStep);
  openedBlocks.clear();
  draw();
  revealStep();
  for (const pane of [find("#source"), find("#store")]) reveal(pane, pane.querySelector("mark"));
  find("#output").scrollTop = find("#output").scrollHeight;
}

function followAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  Object.assign(view, { showsCore: fields.has("core"), isUnfolded: fields.has("unfold") });
  arrange();
  go(Number(fields.get("step")));
}

/** @param {string} key */
function openBlock(key) {
  redraw(() => openedBlocks.add(key));
  const block = find(`[data-block="${key}"]`);
  block.tabIndex = -1;
  block.focus({ preventScroll: true });
}

/** Goes to the step whose number has been typed, if one has. */
function leaveCounter() {
  const digits = counter.value.replace(/[\s,]/g, "");
  if (/^\d+$/.test(digits)) go(Number(digits));
  counter.value = String(view.index);
}

/** @param {MouseEvent} event */
async function copyLink(event) {
  event.preventDefault();
  history.replaceState(null, "", address());
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  const toast = find("#toast");
  toast.textContent = isCopied ? "Link copied" : "The address bar has the link";
  setTimeout(() => toast.replaceChildren(), 2000);
}

/**
 * Each action, with its buttons and its keys. A presenter's remote sends Page Up and Page Down.
 * @type {[buttons: string, keys: string[], action: () => void][]}
 */
const ACTIONS = [
  ["#first", ["Home"], () => go(0)],
  ["#previous", ["ArrowLeft", "PageUp"], () => go(stepBack(view.index))],
  ["#next", ["ArrowRight", "PageDown"], () => go(stepForward(view.index))],
  ["#over", ["o"], () => go(stepOut(view.index, 0))],
  ["#out", ["Shift+o"], () => go(stepOut(view.index, 1))],
  ["#last, #ending", ["End"], () => go(lastStep)],
  [".unfold", ["u"], () => redraw(() => (view.isUnfolded = !view.isUnfolded))],
  ["#toggle-core", ["c"], () => redraw(() => (view.showsCore = !view.showsCore))],
  ["#larger", ["+", "="], () => redraw(() => resizeText(1))],
  ["#smaller", ["-"], () => redraw(() => resizeText(-1))],
  ["#counter", ["g"], () => counter.focus()],
  ["#open-help", ["?"], () => help.showModal()],
  ["#theme", ["t"], switchTheme],
];

/** @param {string} key */
function actionOf(key) {
  return ACTIONS.find(([, keys]) => keys.includes(key))?.[2];
}

/** @param {KeyboardEvent} event */
function press(event) {
  if (event.ctrlKey || event.altKey || event.metaKey || help.open) return;
  if (event.target === counter) {
    if (event.key === "Escape") counter.value = "";
    if (event.key === "Enter" || event.key === "Escape") find("#stage").focus({ preventScroll: true });
    return;
  }
  /** @type {Record<string, string>} */
  const aliases = event.target === find("#outline") ? { ArrowUp: "ArrowLeft", ArrowDown: "ArrowRight" } : {};
  const key = aliases[event.key] ?? (event.key.length === 1 ? event.key.toLowerCase() : event.key);
  const action = (event.shiftKey && actionOf(`Shift+${key}`)) || actionOf(key);
  if (!action) return;
  event.preventDefault();
  action();
}

/** @param {MouseEvent} event */
function click(event) {
  const { target } = event;
  if (!(target instanceof Element)) return;
  const step = target.closest("[data-step]")?.getAttribute("data-step");
  if (step) {
    event.preventDefault();
    go(Number(step));
  }
  const block = target.closest("[data-opens]")?.getAttribute("data-opens");
  if (block) openBlock(block);
  ACTIONS.find(([buttons]) => target.closest(buttons))?.[2]();
}

function describeRun() {
  const { end } = steps[lastStep];
  const hasFailed = end?.message !== undefined;
  const facts = [run.language, `${run.view} view`, ...run.selection, ...(run.engine === "lazy" ? [] : [`${run.engine} engine`])];
  find("#facts").textContent = facts.join(" · ");
  find("#ending").textContent = END_NAMES[hasFailed ? end.kind : "done"];
  find("#ending").classList.add(hasFailed ? "fault" : "value");
  find("#total").textContent = `of ${lastStep}`;
  find("#toggle-core").hidden = run.core === null;
  root.classList.toggle("outlined", isTree || run.view === "calls");
  slider.max = String(lastStep);
  counter.style.setProperty("--digits", String(String(lastStep).length));
}

find("#app").hidden = false;
applyPreferences();
describeRun();
followAddress();
addEventListener("keydown", press);
addEventListener("click", click);
addEventListener("hashchange", followAddress);
addEventListener("resize", () => redraw(() => {}));
slider.addEventListener("input", () => go(slider.valueAsNumber));
counter.addEventListener("focus", () => (counter.value = ""));
counter.addEventListener("blur", leaveCounter);
find("#link").addEventListener("click", copyLink);
