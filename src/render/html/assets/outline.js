// All the steps or expansions, a row each. Only the rows in sight are drawn.

import { find, reconcile } from "./dom.js";

/** @typedef {{ title: string, count: number, isTree: boolean, ruleWidth: number, row: (index: number) => HTMLElement }} Listing */

const outline = find("#outline");
const outlineRows = find("#rows");
/** @type {Listing} */
let listing;
/** Counts the listings, so that no row of one is kept for the next. */
let listings = 0;
let selectedRow = 0;
/** The heights of a row and of the pane, and how far the pane is scrolled, in pixels. */
const outlineBox = { row: 1, room: 0, top: 0 };

/** @param {Listing} next */
export function setOutline(next) {
  listing = next;
  listings += 1;
  outline.style.setProperty("--rows", String(next.count));
  outline.style.setProperty("--digits", String(String(next.count).length));
  outline.style.setProperty("--rule-width", String(next.ruleWidth));
  outline.setAttribute("role", next.isTree ? "tree" : "listbox");
  find("#outline-title").textContent = next.title;
}

/** @param {number} index */
function outlineRow(index) {
  const row = listing.row(index);
  row.id = `row-${index}`;
  row.dataset.step = String(index);
  row.style.setProperty("--row", String(index));
  row.setAttribute("role", listing.isTree ? "treeitem" : "option");
  row.setAttribute("aria-selected", String(index === selectedRow));
  row.setAttribute("aria-posinset", String(index + 1));
  row.setAttribute("aria-setsize", String(listing.count));
  return row;
}

export function measureOutline() {
  const row = outlineRows.getBoundingClientRect().height / listing.count || 1;
  Object.assign(outlineBox, { row, room: outline.clientHeight, top: outline.scrollTop });
}

function drawOutline() {
  const { row, room, top } = outlineBox;
  const first = Math.max(Math.floor(top / row) - 2, 0);
  const count = Math.min(Math.ceil(room / row) + 5, listing.count - first);
  const wanted = [...Array.from({ length: count }, (_, offset) => first + offset), selectedRow].sort((a, b) => a - b);
  reconcile(outlineRows, wanted.map((index) => ({ key: `${listings} ${index}`, make: () => outlineRow(index) })));
}

outline.addEventListener("scroll", () => {
  outlineBox.top = outline.scrollTop;
  drawOutline();
});

/** @param {number} index */
export function showOutline(index) {
  const { row, room, top } = outlineBox;
  const margin = room > 4 * row ? row : 0;
  const wanted = Math.min(Math.max(top, (index + 1) * row + margin - room), index * row - margin);
  outlineBox.top = Math.max(Math.min(wanted, listing.count * row - room), 0);
  document.getElementById(`row-${selectedRow}`)?.setAttribute("aria-selected", "false");
  selectedRow = index;
  drawOutline();
  find(`#row-${index}`).setAttribute("aria-selected", "true");
  outline.setAttribute("aria-activedescendant", `row-${index}`);
}

export function revealRow() {
  outline.scrollTop = outlineBox.top;
}
