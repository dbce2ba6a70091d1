// The store and the output, as they are after a step. A branch of a tree has only its own.

import { earlier, parentOf, steps } from "./data.js";
import { fill, find, make, plural, reveal } from "./dom.js";
import { UNMARKED, columnsOf, termBlock } from "./layout.js";
import { atomText } from "./terms.js";

/** Only this many cells are drawn, the last to have changed, and only so much of the end of the output. */
const MAX_CELLS = 40;
const MAX_OUTPUT = 20000;

find("#store-panel").hidden = !steps.some((step) => step.store);
find("#output-panel").hidden = !steps.some((step) => step.output);

/** @param {number} index */
export function showStore(index) {
  /** @type {Map<number, { name: number, value: number, changed: number, order: number }>} */
  const known = new Map();
  let order = 0;
  for (let at = index; at >= 0; at = parentOf(at)) {
    for (const [name, value] of [...(steps[at].store ?? [])].reverse()) {
      const cell = known.get(name) ?? { name, value, changed: at, order };
      cell.order = order -= 1;
      known.set(name, cell);
    }
  }
  const pane = find("#store");
  const cells = [...known.values()].slice(0, MAX_CELLS).sort((a, b) => a.order - b.order);
  const width = columnsOf(pane) - Math.max(0, ...cells.map(({ name }) => atomText(name).length)) - 7;
  const rows = cells.flatMap(({ name, value, changed }) => [
    make("dt", "", atomText(name)),
    make("dd", "", ...termBlock(value, changed === index ? { path: [], role: "result" } : UNMARKED, Math.max(width, 16))),
  ]);
  const more = known.size - cells.length;
  const remark = known.size === 0 ? "No cells met yet in this form" : more > 0 ? `and ${plural(more, "older cell")}` : "";
  fill(pane, [make("dl", "", ...rows), make("p", "remark", remark)]);
  reveal(pane, pane.querySelector("mark"));
}

/** @param {number} index */
export function showOutput(index) {
  let before = "";
  for (let at = earlier(index); at >= 0 && before.length <= MAX_OUTPUT; at = earlier(at)) {
    before = (steps[at].output ?? "") + before;
  }
  const clipped = (/** @type {string} */ text) => (text.length > MAX_OUTPUT ? `…${text.slice(-MAX_OUTPUT)}` : text);
  const [pane, latest] = [find("#output"), steps[index].output];
  const text = make("pre", "", clipped(before), latest ? make("mark", "result", clipped(latest)) : "");
  fill(pane, [before || latest ? text : make("p", "remark", "Nothing yet")]);
  pane.scrollTop = pane.scrollHeight;
}
