// The reader's theme and text size, which the browser keeps from one visit to the next.

const TEXT_SIZES = [0.8, 0.9, 1, 1.15, 1.3, 1.5, 1.75, 2];

/** @param {string} name */
function recalled(name) {
  try {
    return localStorage.getItem(`treacle-${name}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
function remember(name, value) {
  try {
    localStorage.setItem(`treacle-${name}`, value);
  } catch {
    // A browser may deny a page its storage. The choice then lasts for this visit.
  }
}

let textSize = TEXT_SIZES.find((size) => String(size) === recalled("text-size")) ?? 1;

export function applyPreferences() {
  const theme = recalled("theme");
  if (theme) document.documentElement.dataset.theme = theme;
  document.documentElement.style.setProperty("--zoom", String(textSize));
}

export function switchTheme() {
  const theme = getComputedStyle(document.documentElement).colorScheme === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  remember("theme", theme);
}

/** @param {1 | -1} by */
export function resizeText(by) {
  textSize = TEXT_SIZES[TEXT_SIZES.indexOf(textSize) + by] ?? textSize;
  document.documentElement.style.setProperty("--zoom", String(textSize));
  remember("text-size", String(textSize));
}
