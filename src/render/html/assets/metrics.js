// The sizes that drawing needs. They are measured when the window or the text size changes, since to ask for one in
// the middle of a step would make the browser lay the page out again.

import { find, make } from "./dom.js";

/** All in pixels, but for `advance`: the width of a character of a term, in ems. */
export const metrics = { advance: 0.6, rem: 16, stageFont: 16, stageWidth: 0, stageHeight: 0, storeFont: 16, storeWidth: 0 };

/** The height of a line of a term, in ems, as `page.css` has it. */
export const LEADING = 1.5;

/**
 * @param {Element} element
 * @param {"fontSize" | "paddingTop" | "paddingBottom" | "paddingLeft"} property
 */
function pixels(element, property) {
  return parseFloat(getComputedStyle(element)[property]);
}

export function measure() {
  const [stage, store] = [find("#stage"), find("#store")];
  stage.style.setProperty("--fit", "1");
  const probe = stage.appendChild(make("pre", "term probe", "0".repeat(50)));
  metrics.rem = pixels(document.documentElement, "fontSize");
  metrics.stageFont = pixels(stage, "fontSize");
  metrics.advance = probe.getBoundingClientRect().width / 50 / metrics.stageFont;
  probe.remove();

  // Where the whole page scrolls, the stage ends above the bar of controls, so that nothing in it is behind that.
  const bar = find("nav");
  const aboveBar = innerHeight - bar.offsetHeight - (stage.getBoundingClientRect().top + scrollY) - metrics.rem / 2;
  // If it starts too low for that, the reader must scroll to it, and it may then fill the window.
  const room = aboveBar >= 6 * metrics.rem ? aboveBar : Math.max(innerHeight - bar.offsetHeight - 3 * metrics.rem, 6 * metrics.rem);
  const height = getComputedStyle(bar).position === "sticky" ? room : stage.clientHeight;
  stage.style.setProperty("--room", `${height}px`);
  metrics.stageHeight = height - pixels(stage, "paddingTop") - pixels(stage, "paddingBottom");
  metrics.stageWidth = find("#surface").clientWidth;
  metrics.storeFont = pixels(store, "fontSize");
  metrics.storeWidth = store.clientWidth - 2 * pixels(store, "paddingLeft");
}

/**
 * How many characters fit in a width.
 * @param {number} width
 * @param {number} font
 */
export function columnsIn(width, font) {
  return Math.max(Math.floor(width / (font * metrics.advance)) - 1 || 0, 16);
}
