// The store and the output, as they are after a step. A branch of a tree has only its own.

import { BRIEF_ROOM, STORE_ROOM } from "./abridge.js";
import { UNMARKED, blockNodes, blockOf, openedBlocks } from "./block.js";
import { earlier, parentOf, run, steps } from "./data.js";
import { find, make, plural, reconcile } from "./dom.js";
import { columnsIn, metrics } from "./metrics.js";
import { atomText } from "./terms.js";

/** Only this many cells are drawn, the last to have changed, and only so much of the end of the output. */
const MAX_CELLS = 40;
const MAX_OUTPUT = 20000;
/** Output is drawn in paragraphs of whole lines, each about this long, so that a step lays out only the last. */
const PARAGRAPH = 500;

/**
 * For each step, how many characters have been printed by the end of it.
 * @type {number[]}
 */
const printedBy = [];

/** @param {number} known How many steps of this run have been indexed. */
export function indexEffects(known) {
  const [store, output] = [find("#store-panel"), find("#output-panel")];
  if (known === 0) {
    store.hidden = output.hidden = true;
    find("#store").classList.toggle("statements", run.hasStatements);
    // The keys of its entries are rows of the last run's tables.
    reconcile(find("#store dl"), []);
  }
  printedBy.length = known;
  for (const step of steps.slice(known)) {
    if (step.store ?? step.variables?.length) store.hidden = false;
    if (step.output) output.hidden = false;
    printedBy.push((printedBy[earlier(printedBy.length)] ?? 0) + (step.output?.length ?? 0));
  }
}

/**
 * The top-level variables and the cells that a step's form has met, the last to have changed first. `order` puts them in the order met.
 * @param {number} index
 */
function cellsAt(index) {
  /** @type {Map<number, { name: number, value: number, changed: number, order: number }>} */
  const known = new Map();
  for (let at = index, order = 0; at >= 0; at = parentOf(at)) {
    const { variables = [], store = [] } = steps[at];
    const news = variables.length > 0 ? [...variables, ...store] : store;
    for (let nth = news.length - 1; nth >= 0; nth -= 1) {
      const [name, value] = news[nth];
      const cell = known.get(name) ?? { name, value, changed: at, order };
      cell.order = order -= 1;
      known.set(name, cell);
    }
  }
  return [...known.values()];
}

/** @param {number} index */
export function showStore(index) {
  const all = cellsAt(index);
  const cells = all.slice(0, MAX_CELLS).sort((a, b) => a.order - b.order);
  const names = run.hasStatements ? 0 : Math.max(0, ...cells.map(({ name }) => atomText(name).length));
  const width = Math.max(columnsIn(metrics.storeWidth, metrics.storeFont) - names - 4, 16);
  reconcile(find("#store dl"), cells.flatMap(({ name, value, changed }) => {
    const [key, isNews] = [`cell-${name}`, changed === index && !steps[index].starts];
    // A top-level variable that this form has not changed is background.
    const room = steps[changed].store?.some(([other]) => other === name) ? STORE_ROOM : BRIEF_ROOM;
    const block = () => blockOf(key, value, isNews ? { path: [], role: "result" } : UNMARKED, width, room);
    return [
      { key, make: () => make("dt", "", atomText(name)) },
      { key: [name, value, isNews, width, room.parts, openedBlocks.has(key)].join(), make: () => make("dd", "", ...blockNodes(block())) },
    ];
  }));
  const more = all.length - cells.length;
  const remark = all.length === 0 ? "Nothing yet" : more > 0 ? `and ${plural(more, "older cell")}` : "";
  find("#store .remark").textContent = remark;
}

/** @param {number} index */
export function showOutput(index) {
  const total = printedBy[index];
  const start = Math.max(total - MAX_OUTPUT - (total % PARAGRAPH), 0);
  const pieces = [];
  for (let at = index; at >= 0 && printedBy[at] > start; at = earlier(at)) {
    if (steps[at].output) pieces.push(steps[at].output);
  }
  const text = total > 0 ? pieces.reverse().join("").slice(start - total) : "";
  const latest = text.length - (steps[index].output?.length ?? 0);
  const paragraphs = [];
  for (let from = 0; from < text.length; ) {
    // The ends depend on the place in the whole output, and so stay as they are when the start moves.
    const to = text.indexOf("\n", from - (from % PARAGRAPH) + PARAGRAPH) + 1 || text.length;
    const cut = Math.min(Math.max(latest, from), to);
    const [old, added] = [(from === 0 && start > 0 ? "…" : "") + text.slice(from, cut), text.slice(cut, to)];
    const paragraph = () => make("div", "", old, added && make("mark", "result", added));
    paragraphs.push({ key: `${start + from} ${added.length} ${old}${added}`, make: paragraph });
    from = to;
  }
  reconcile(find("#output pre"), paragraphs);
  find("#output .remark").textContent = text ? "" : "Nothing yet";
}
