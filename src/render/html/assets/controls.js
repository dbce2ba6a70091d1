// The bar of controls and the keys, which drive whichever viewer is showing.

import { find } from "./dom.js";
import { resizeText, switchTheme } from "./preferences.js";

/**
 * @typedef {[buttons: string, keys: string[], action: (button: Element) => void]} Action
 *
 * @typedef {object} Viewer
 * @property {"steps" | "macros"} name
 * @property {string} noun What it shows one of at a time.
 * @property {number} firstNumber The number that the reader knows index 0 by.
 * @property {HTMLElement} pane
 * @property {(index: number) => void} go
 * @property {() => void} redraw Called when a size has changed.
 * @property {() => string} address Its position, as the fields of an address.
 * @property {() => string} spoken
 * @property {Action[]} actions
 */

/** Browsers limit how often the address may change, and a screen reader should not read each step that flies by. */
const SETTLING_MS = 150;

/** What the page around the viewers does for them. */
export const host = {
  /** @type {(place: import("./data.js").Place | undefined) => void} */
  light() {},
  /** Called when the reader has stayed at a position. */
  settle() {},
  /** Called when the reader nears the end of a run that has more steps. */
  wantSteps() {},
  /** Called when the reader asks for hidden steps or the core, and they have not been made. */
  wantPassages() {},
};

/** @type {Viewer | null} */
export let viewer = null;

const slider = /** @type {HTMLInputElement} */ (find("#slider"));
const counter = /** @type {HTMLInputElement} */ (find("#counter"));
let settling = 0;

/** @param {Viewer | null} next */
export function control(next) {
  viewer = next;
  clearTimeout(settling);
  if (next) document.documentElement.dataset.viewer = next.name;
  else delete document.documentElement.dataset.viewer;
}

/**
 * @param {number} index
 * @param {number} last
 * @param {boolean} hasMore Whether there are steps after the last, which have not been made yet.
 */
export function showPosition(index, last, hasMore = false) {
  if (!viewer) return;
  const { noun, firstNumber, spoken } = viewer;
  const total = `of ${last + firstNumber}`;
  const position = `${noun} ${index + firstNumber} ${total}${hasMore ? " so far" : ""}`;
  slider.max = String(last);
  slider.value = String(index);
  slider.style.setProperty("--progress", String(index / Math.max(last, 1)));
  slider.setAttribute("aria-valuetext", position);
  counter.placeholder = String(index + firstNumber);
  if (document.activeElement !== counter) counter.value = counter.placeholder;
  counter.style.setProperty("--digits", String(String(last + firstNumber).length));
  find("#total").textContent = hasMore ? `${total}+` : total;
  for (const id of ["#first", "#previous"]) find(id).setAttribute("aria-disabled", String(index === 0));
  for (const id of ["#next", "#over", "#out", "#last"]) find(id).setAttribute("aria-disabled", String(index === last && !hasMore));
  clearTimeout(settling);
  settling = window.setTimeout(() => {
    const [status, words] = [find("#status"), [position, spoken()].filter(Boolean).join(". ")];
    if (status.textContent !== words) status.textContent = words;
    host.settle();
  }, SETTLING_MS);
}

/** @param {string} text */
export function toast(text) {
  find("#toast").textContent = text;
  setTimeout(() => find("#toast").replaceChildren(), 2000);
}

/** Goes to the step whose number has been typed, if one has. */
function leaveCounter() {
  const digits = counter.value.replace(/[\s,]/g, "");
  if (/^\d+$/.test(digits)) viewer?.go(Number(digits) - viewer.firstNumber);
  counter.value = counter.placeholder;
}

/** @param {1 | -1} by */
function zoom(by) {
  resizeText(by);
  viewer?.redraw();
}

/** @type {Action[]} */
const MOVES = [
  ["#first", ["Home"], () => viewer?.go(0)],
  ["#last, #ending", ["End"], () => viewer?.go(Infinity)],
  ["[data-step]", [], (button) => viewer?.go(Number(button.getAttribute("data-step")))],
  ["#counter", ["g"], () => counter.focus()],
];

/** @type {Action[]} */
const SETTINGS = [
  ["#larger", ["+", "="], () => zoom(1)],
  ["#smaller", ["-"], () => zoom(-1)],
  ["#open-help", ["?"], () => /** @type {HTMLDialogElement} */ (find("#help")).showModal()],
  ["#theme", ["t"], switchTheme],
];

function actions() {
  return viewer ? [...viewer.actions, ...MOVES, ...SETTINGS] : SETTINGS;
}

/** @param {string} key */
function actionOf(key) {
  return actions().find(([, keys]) => keys.includes(key))?.[2];
}

/** @param {KeyboardEvent} event */
function press(event) {
  const { target } = event;
  if (event.ctrlKey || event.altKey || event.metaKey || event.defaultPrevented || !(target instanceof Element)) return;
  if (target === counter) {
    if (event.key === "Escape") counter.value = "";
    if (event.key === "Enter" || event.key === "Escape") viewer?.pane.focus({ preventScroll: true });
    return;
  }
  // These have their own use for keys.
  if (document.querySelector("dialog[open]") || target.closest("input:not(#slider), select, textarea, [contenteditable]")) return;
  /** @type {Record<string, string>} */
  const aliases = target === find("#outline") ? { ArrowUp: "ArrowLeft", ArrowDown: "ArrowRight" } : {};
  const key = aliases[event.key] ?? (event.key.length === 1 ? event.key.toLowerCase() : event.key);
  const action = (event.shiftKey && actionOf(`Shift+${key}`)) || actionOf(key);
  if (!action) return;
  event.preventDefault();
  action(target);
}

/** @param {MouseEvent} event */
function click(event) {
  for (const [buttons, , action] of actions()) {
    const button = buttons && event.target instanceof Element && event.target.closest(buttons);
    if (!button) continue;
    event.preventDefault();
    return action(button);
  }
}

addEventListener("keydown", press);
addEventListener("click", click);
addEventListener("resize", () => viewer?.redraw());
slider.addEventListener("input", () => viewer?.go(slider.valueAsNumber));
counter.addEventListener("focus", () => (counter.value = ""));
counter.addEventListener("blur", leaveCounter);
