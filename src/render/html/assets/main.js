// Which step is current, and all the ways of choosing another.

import { END_NAMES, isTree, run, steps } from "./data.js";
import { find, reveal } from "./dom.js";
import { showOutput, showStore } from "./effects.js";
import { showOutline } from "./outline.js";
import { showSource } from "./source.js";
import { showStage, spoken } from "./stage.js";

/** Browsers limit how often the address may change, and a screen reader should not read each step that flies by. */
const SETTLING_MS = 150;
const TEXT_SIZES = [0.8, 0.9, 1, 1.15, 1.3, 1.5, 1.75, 2];

const lastStep = steps.length - 1;
const root = document.documentElement;
const slider = /** @type {HTMLInputElement} */ (find("#slider"));
const counter = /** @type {HTMLInputElement} */ (find("#counter"));
const help = /** @type {HTMLDialogElement} */ (find("#help"));
const view = { index: 0, showsCore: false, isUnfolded: false, textSize: TEXT_SIZES.indexOf(1) };
let settling = 0;

function address() {
  return `#step=${view.index}${view.showsCore ? "&core" : ""}${view.isUnfolded ? "&unfold" : ""}`;
}

function draw() {
  const { index } = view;
  const focused = document.activeElement;
  root.classList.toggle("split", view.showsCore);
  showStore(index);
  showOutput(index);
  showSource(steps[index].lit);
  showStage(index, view);
  showOutline(index);
  slider.value = counter.value = String(index);
  slider.style.setProperty("--progress", String(index / Math.max(lastStep, 1)));
  slider.setAttribute("aria-valuetext", `Step ${index} of ${lastStep}`);
  for (const id of ["#first", "#previous"]) find(id).setAttribute("aria-disabled", String(index === 0));
  for (const id of ["#next", "#last"]) find(id).setAttribute("aria-disabled", String(index === lastStep));
  find("#toggle-core").setAttribute("aria-pressed", String(view.showsCore));
  find("#link").setAttribute("href", address());
  if (focused?.getClientRects().length === 0) find("#stage").focus({ preventScroll: true });
}

/** @param {Partial<typeof view>} changes */
function change(changes) {
  Object.assign(view, changes);
  view.showsCore &&= run.core !== null;
  root.style.setProperty("--zoom", String(TEXT_SIZES[view.textSize]));
  draw();
  clearTimeout(settling);
  settling = setTimeout(() => {
    find("#status").textContent = spoken(view.index);
    if (location.hash || address() !== "#step=0") history.replaceState(null, "", address());
  }, SETTLING_MS);
}

/** @param {number} index */
function go(index) {
  const stage = find("#stage");
  stage.scrollTop = 0;
  change({ index: Math.min(Math.max(Math.trunc(index) || 0, 0), lastStep) });
  reveal(stage, stage.querySelector("mark"));
}

function followAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  Object.assign(view, { showsCore: fields.has("core"), isUnfolded: fields.has("unfold") });
  go(Number(fields.get("step")));
}

/** @param {number} by */
function resize(by) {
  change({ textSize: Math.min(Math.max(view.textSize + by, 0), TEXT_SIZES.length - 1) });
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
  ["#previous", ["ArrowLeft", "PageUp"], () => go(view.index - 1)],
  ["#next", ["ArrowRight", "PageDown"], () => go(view.index + 1)],
  ["#last, #ending", ["End"], () => go(lastStep)],
  [".unfold", ["u"], () => change({ isUnfolded: !view.isUnfolded })],
  ["#toggle-core", ["c"], () => change({ showsCore: !view.showsCore })],
  ["#larger", ["+", "="], () => resize(1)],
  ["#smaller", ["-"], () => resize(-1)],
  ["#open-help", ["?"], () => help.showModal()],
  ["#theme", ["t"], () => (root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark")],
];

/** @param {KeyboardEvent} event */
function press(event) {
  if (event.ctrlKey || event.altKey || event.metaKey || help.open) return;
  if (event.target === counter) {
    if (event.key === "Enter" && counter.value) go(counter.valueAsNumber);
    if (event.key === "Enter" || event.key === "Escape") find("#stage").focus({ preventScroll: true });
    return;
  }
  /** @type {Record<string, string>} */
  const aliases = event.target === find("#outline") ? { ArrowUp: "ArrowLeft", ArrowDown: "ArrowRight" } : {};
  const key = aliases[event.key] ?? (event.key.length === 1 ? event.key.toLowerCase() : event.key);
  const action = key === "g" ? () => counter.select() : ACTIONS.find(([, keys]) => keys.includes(key))?.[2];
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
  ACTIONS.find(([buttons]) => target.closest(buttons))?.[2]();
}

function describeRun() {
  const { end } = steps[lastStep];
  const hasFailed = end?.message !== undefined;
  const facts = [run.language, `${run.view} view`, ...(run.engine === "lazy" ? [] : [`${run.engine} engine`])];
  find("#facts").textContent = facts.join(" · ");
  find("#ending").textContent = END_NAMES[hasFailed ? end.kind : "done"];
  find("#ending").classList.add(hasFailed ? "fault" : "value");
  find("#total").textContent = `of ${lastStep}`;
  find("#toggle-core").hidden = run.core === null;
  root.classList.toggle("branching", isTree);
  slider.max = counter.max = String(lastStep);
  counter.style.setProperty("--digits", String(String(lastStep).length));
}

find("#app").hidden = false;
describeRun();
followAddress();
addEventListener("keydown", press);
addEventListener("click", click);
addEventListener("hashchange", followAddress);
addEventListener("resize", draw);
slider.addEventListener("input", () => go(slider.valueAsNumber));
counter.addEventListener("change", () => go(counter.value ? counter.valueAsNumber : view.index));
find("#link").addEventListener("click", copyLink);
