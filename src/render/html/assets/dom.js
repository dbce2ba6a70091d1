// Making and finding elements. A program's text only ever becomes a text node.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} content
 */
export function make(tag, className, ...content) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...content);
  return element;
}

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export function find(selector, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`the page has no ${selector}`);
  return element;
}

/**
 * Replaces an element's children, which may be more than a call can take as arguments.
 * @param {Element} element
 * @param {(Node | string)[]} children
 */
export function fill(element, children) {
  element.replaceChildren();
  for (const child of children) element.append(child);
}

/** @type {WeakMap<Element, Map<unknown, Element>>} */
const keyedChildren = new WeakMap();

/**
 * Gives an element these children. One whose key it had last time is left in place, and so is not laid out again.
 * @param {Element} element
 * @param {{ key: unknown, make: () => Element }[]} wanted
 */
export function reconcile(element, wanted) {
  const old = keyedChildren.get(element) ?? new Map();
  const children = new Map(wanted.map(({ key, make }) => [key, old.get(key) ?? make()]));
  for (const [key, child] of old) if (!children.has(key)) child.remove();
  let next = element.firstElementChild;
  for (const child of children.values()) {
    if (child === next) next = child.nextElementSibling;
    else element.insertBefore(child, next);
  }
  keyedChildren.set(element, children);
}

/**
 * Scrolls a pane, and nothing around it, so that the elements can be seen, or else the first of them.
 * @param {Element} pane
 * @param {(Element | null)[]} elements
 */
export function reveal(pane, ...elements) {
  const boxes = elements.flatMap((element) => (element ? [element.getBoundingClientRect()] : []));
  if (boxes.length === 0) return;
  // The bar of controls may cover the lower part of the pane.
  const whole = pane.getBoundingClientRect();
  const visible = Math.max(find("nav").getBoundingClientRect().top - whole.top, 0);
  const height = Math.min(whole.height, visible);
  const outer = { top: whole.top, bottom: whole.top + height, height };
  const [highest, lowest] = [Math.min(...boxes.map((box) => box.top)), Math.max(...boxes.map((box) => box.bottom))];
  const { top, bottom } = lowest - highest <= outer.height ? { top: highest, bottom: lowest } : boxes[0];
  if (top >= outer.top && bottom <= outer.bottom) return;
  pane.scrollTop += top - outer.top - Math.max(outer.height - (bottom - top), 0) / 3;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
