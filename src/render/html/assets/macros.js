// The viewer of expansions: one expansion at a time, with its clauses, and the binder of the identifier pointed at.

import { control, showPosition } from "./controls.js";
import { fill, find, make, reveal } from "./dom.js";
import { measureOutline, revealRow, setOutline, showOutline } from "./outline.js";

/**
 * @typedef {[text: string, className: string, expansion: number, variable: string, description: string]} MacroToken
 * @typedef {{ title: string, place: string, pattern: string, template: string, bindings: [string, string][] }} ClauseMatch
 *
 * @typedef {object} Expansion
 * @property {string} sugar
 * @property {boolean} isOpened Whether the first track hides its sugar.
 * @property {number} through How many of the expansions after it are inside its result.
 * @property {string} use
 * @property {[pattern: string, reason: string][]} failed
 * @property {ClauseMatch | null} matched
 * @property {number[]} before The numbers of the form's lines.
 * @property {number[]} [after] Absent if the use fails.
 *
 * @typedef {{ steps: Expansion[], unexpanded: number[] | null, end: { error?: string, text: string } }} FormHistory
 * @typedef {{ form: number, number: number, history: FormHistory, step: Expansion | undefined }} Stop
 *
 * @typedef {object} Expansions Tokens and lines are numbered from 1.
 * @property {string} language
 * @property {string} noun
 * @property {string[]} places
 * @property {MacroToken[]} tokens
 * @property {number[][]} lines Twice each token's number, plus one if it is marked.
 * @property {FormHistory[]} histories
 * @property {{ opens: "all" | string[], histories: number[] }[]} tracks
 */

/** @type {Expansions} */
let data;
const trackMenu = /** @type {HTMLSelectElement} */ (find("#opened"));
const stage = find("#expansion");

let [track, index] = [0, 0];
/** @type {Stop[]} */
let stops = [];
/** @type {HTMLElement | null} */
let selected = null;

/** A track in which nothing is expanded has one stop, at its last form. */
function stopsOfTrack() {
  const all = data.tracks[track].histories.flatMap((id, form) => {
    const history = data.histories[id];
    const steps = history.steps.length > 0 ? history.steps : [undefined];
    return steps.map((step, number) => ({ form, number, history, step }));
  });
  const eventful = all.filter(({ step, history }) => step || history.end.error);
  return eventful.length > 0 ? eventful : all.slice(-1);
}

/** @param {number} id */
function identifierNode(id) {
  const [text, className, expansion] = data.tokens[id - 1];
  if (!className) return text;
  const node = make("span", expansion > 0 ? `${className} introduced` : className, text);
  node.dataset.token = String(id);
  // The golden angle keeps the hues of neighbouring expansions far apart.
  if (expansion > 0) node.style.setProperty("--hue", String((110 + expansion * 137.5) % 360));
  return node;
}

/**
 * @param {string} selector
 * @param {number[] | null | undefined} lines
 * @param {string} role
 */
function showForm(selector, lines, role) {
  const form = find(selector);
  form.replaceChildren();
  for (const line of lines ?? []) {
    /** @type {HTMLElement | undefined} */
    let mark;
    for (const entry of data.lines[line - 1]) {
      (entry % 2 === 1 ? (mark ??= form.appendChild(make("mark", role))) : form).append(identifierNode(entry >> 1));
    }
    form.append("\n");
  }
}

/**
 * A sentence, with code between backquotes.
 * @param {string} text
 */
function prose(text) {
  return make("span", "", ...text.split("`").map((part, at) => (at % 2 === 1 ? make("code", "", part) : part)));
}

/** @param {Expansion} step */
function clauseCards({ failed, matched }) {
  const cards = failed.map(([pattern, reason], at) =>
    make("div", "card", make("strong", "", `Clause ${at + 1} fails`), make("pre", "", pattern), make("p", "note", `It ${reason}.`)),
  );
  if (!matched) return cards;
  const bindings = matched.bindings.flatMap(([name, term]) => [make("dt", "", name), make("dd", "", make("pre", "", term))]);
  const card = make("div", "card value", make("strong", "", matched.title), make("p", "remark", matched.place));
  card.append(make("h4", "", "Pattern"), make("pre", "", matched.pattern));
  if (bindings.length > 0) card.append(make("h4", "", "Pattern variables"), make("dl", "", ...bindings));
  if (matched.template) card.append(make("h4", "", "Template"), make("pre", "", matched.template));
  return [card, ...cards];
}

/** @param {Stop} stop */
function endCards({ history: { steps, end }, number }) {
  if (number < steps.length - 1) return [];
  if (end.error) return [make("div", "card fault", make("pre", "", end.text))];
  return [make("div", "card", prose(`${end.text[0].toUpperCase()}${end.text.slice(1)}.`))];
}

/** @param {number} wanted */
function goToExpansion(wanted) {
  index = Math.min(Math.max(Math.trunc(wanted) || 0, 0), stops.length - 1);
  const { form, number, history: { steps, unexpanded }, step } = stops[index];
  find("#stage-title").textContent = step ? `Expansion ${number + 1} of ${steps.length}` : "No expansion";
  find("#whence").textContent = `in the form at ${data.places[form]}`;
  showForm("#before", step?.before ?? unexpanded, "redex");
  showForm("#after", step?.after, "result");
  find(".arrow", stage).hidden = !step;
  find(".rule", stage).textContent = step?.sugar ?? "";
  find(".arrow .remark", stage).textContent = step?.after ? "" : "fails";
  fill(find("#conclusion"), endCards(stops[index]));
  fill(find("#clauses"), step ? clauseCards(step) : []);
  find("#clauses").scrollTop = 0;
  select(null);
  showOutline(index);
  showPosition(index, stops.length - 1);
  reveal(stage, stage.querySelector("#after mark, .fault"), stage.querySelector("#before mark"));
  revealRow();
}

function expansionAddress() {
  const fields = new URLSearchParams({ step: String(index + 1) });
  const { opens } = data.tracks[track];
  if (opens === "all") fields.set("all", "");
  else if (opens.length > 0) fields.set("open", opens[0]);
  return String(fields);
}

/** It is −1 if there was no room for that track. */
function trackOfAll() {
  return data.tracks.findIndex(({ opens }) => opens === "all");
}

/** @param {string | null} name */
function trackOpening(name) {
  return data.tracks.findIndex(({ opens }) => opens !== "all" && opens[0] === name);
}

/** @param {number} wanted */
function takeTrack(wanted) {
  track = data.tracks[wanted] ? wanted : 0;
  trackMenu.value = String(track);
  stops = stopsOfTrack();
  const ruleWidth = stops.reduce((most, { step }) => Math.max(most, Math.min(step?.sugar.length ?? 0, 20)), 1);
  setOutline({ title: "All expansions", count: stops.length, isTree: false, ruleWidth, row: expansionRow });
  measureOutline();
}

/** @param {number} at */
function expansionRow(at) {
  const { number, history, step } = stops[at];
  const row = make("div", number === 0 && at > 0 ? "row starts" : "row", make("span", "number", String(at + 1)));
  row.append(make("span", "by", step?.sugar ?? ""), make("span", "term", step?.use ?? history.end.error ?? ""));
  if (history.end.error && number >= history.steps.length - 1) row.append(make("span", "tag fault", "error"));
  return row;
}

/**
 * @param {FormHistory} history
 * @param {number} number
 */
function ownBefore({ steps }, number) {
  return steps.slice(0, number).filter((step) => !step.isOpened).length;
}

/**
 * Goes to another track, in the same form and after as many expansions of the program's own macros.
 * @param {number} wanted
 */
function changeTrack(wanted) {
  const { form, number, history } = stops[index];
  const passed = ownBefore(history, number);
  takeTrack(wanted);
  const later = stops.findIndex((stop) => stop.form > form || (stop.form === form && ownBefore(stop.history, stop.number) >= passed));
  goToExpansion(later < 0 ? stops.length : later);
}

/**
 * Says what an identifier refers to, and marks the others of its variable.
 * @param {HTMLElement | null} identifier
 */
function pointAt(identifier) {
  for (const node of stage.querySelectorAll(".related")) node.classList.remove("related");
  if (!identifier) return fill(find("#binding"), [make("span", "remark", "Point at an identifier to see its binder.")]);
  const [text, className, , variable, description] = tokenOf(identifier);
  for (const node of variable ? identifiersIn(identifier.closest("pre") ?? stage) : []) {
    node.classList.toggle("related", tokenOf(node)[3] === variable);
  }
  const opener = trackOpening(text) > 0 ? make("button", "quiet open", `Open ${text}`) : prose(`There is no room here to open it. The command \`treacle expand -i --open ${text}\` does.`);
  fill(find("#binding"), [prose(`${description}.`), ...(className.includes("closed") && identifier === selected ? [opener] : [])]);
}

/** @param {HTMLElement} identifier */
function tokenOf(identifier) {
  return data.tokens[Number(identifier.dataset.token) - 1];
}

/** @param {Element} element */
function identifiersIn(element) {
  return [...element.querySelectorAll("span")].filter((node) => node.dataset.token);
}

/** @param {Event} event */
function identifierUnder({ target }) {
  return target instanceof HTMLElement && target.dataset.token ? target : null;
}

/** @param {HTMLElement | null} identifier */
function select(identifier) {
  selected?.classList.remove("selected");
  selected = identifier;
  selected?.classList.add("selected");
  pointAt(selected);
}

/** @param {1 | -1} by */
function selectNeighbour(by) {
  const all = identifiersIn(stage);
  const from = selected ? all.indexOf(selected) + by : Math.max(all.findIndex((node) => node.closest("mark")), 0);
  select(all.at(from % all.length) ?? null);
  reveal(stage, selected);
}

function openSelected() {
  const wanted = selected ? trackOpening(tokenOf(selected)[0]) : -1;
  if (wanted > 0) changeTrack(wanted);
}

/** @type {import("./controls.js").Viewer} */
const EXPANSION_VIEWER = {
  name: "macros",
  noun: "Expansion",
  firstNumber: 1,
  pane: stage,
  go: goToExpansion,
  address: expansionAddress,
  spoken: () => [stops[index].step?.use, stops[index].step?.matched?.title].filter(Boolean).join(": "),
  redraw() {
    measureOutline();
    showOutline(index);
  },
  actions: [
    ["#previous", ["ArrowLeft", "PageUp"], () => goToExpansion(index - 1)],
    ["#next", ["ArrowRight", "PageDown"], () => goToExpansion(index + 1)],
    ["#over", ["o"], () => goToExpansion(index + 1 + (stops[index].step?.through ?? 0))],
    [".open", ["e"], openSelected],
    ["", ["a"], () => changeTrack(track === trackOfAll() ? 0 : trackOfAll())],
    ["", ["i"], () => selectNeighbour(1)],
    ["", ["Shift+i"], () => selectNeighbour(-1)],
    ["", ["Escape"], () => select(null)],
  ],
};

/**
 * @param {Expansions} expansions They must be of at least one form.
 * @param {URLSearchParams} fields Where to start, as in an address.
 */
export function showExpansions(expansions, fields) {
  data = expansions;
  control(EXPANSION_VIEWER);
  trackMenu.hidden = data.tracks.length === 1;
  fill(trackMenu, data.tracks.map(({ opens }, at) => {
    const label = opens === "all" ? `All ${data.noun}s open` : opens.length > 0 ? `${opens[0]} open` : `Library ${data.noun}s hidden`;
    return new Option(label, String(at));
  }));
  takeTrack(fields.has("all") ? trackOfAll() : trackOpening(fields.get("open")));
  goToExpansion(Number(fields.get("step")) - 1);
}

stage.addEventListener("click", (event) => select(identifierUnder(event)));
stage.addEventListener("pointerover", (event) => pointAt(identifierUnder(event) ?? selected));
stage.addEventListener("pointerleave", () => pointAt(selected));
trackMenu.addEventListener("change", () => changeTrack(Number(trackMenu.value)));
