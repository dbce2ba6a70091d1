// The source, with the place of the current step lit.

import { run } from "./data.js";
import { fill, find, make, reveal } from "./dom.js";
import { atomClass } from "./layout.js";

/** @import { Place } from "./data.js" */

/** Of a long source, this many characters are drawn on each side of the place. */
const REACH = 4000;
const TOKEN = /(;.*|#\|[^]*?\|#)|([()[\]]+)|"(?:\\[^]|[^"\\])*"|#\\.[^\s()[\]]*|[^\s()[\]";'`,]+| +|[^]/gu;

const sourceBytes = run.sources.map(({ text }) => new TextEncoder().encode(text));
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

const keywords = new Set(run.keywords);

/**
 * @param {string} token
 * @param {string | undefined} before
 */
function wordClass(token, before) {
  if (/^\s/.test(token)) return "";
  const className = (before === "(" || before === "[") && keywords.has(token) ? "keyword" : atomClass(token);
  // A line may wrap, but not at a hyphen in a name.
  return token.length < 24 && token.includes("-") ? `${className} word` : className;
}

/**
 * The lines of a text, each as its nodes.
 * @param {string} text
 * @param {number} start Where the lit part starts.
 * @param {number} end
 */
function litLines(text, start, end) {
  const lines = [make("span", "text")];
  for (const { 0: token, 1: comment, 2: brackets, index } of text.matchAll(TOKEN)) {
    const className = comment ? "comment" : brackets ? "bracket" : wordClass(token, text[index - 1]);
    const cuts = [index, ...[start, end].filter((cut) => cut > index && cut < index + token.length), index + token.length];
    cuts.slice(1).forEach((to, at) => {
      text.slice(cuts[at], to).split("\n").forEach((piece, number) => {
        if (number > 0) lines.push(make("span", "text"));
        if (!piece) return;
        /** @type {Element} */
        let target = lines[lines.length - 1];
        if (cuts[at] >= start && cuts[at] < end) {
          const last = target.lastElementChild;
          if (last?.tagName === "MARK") target = last;
          else if (piece.trim()) target = target.appendChild(make("mark", "lit"));
        }
        target.append(className ? make("span", className, piece) : piece);
      });
    });
  }
  return lines;
}

/**
 * The range to draw. Its ends move seldom, and are those of lines unless these are very long.
 * @param {string} text
 * @param {number} start
 */
function excerptAround(text, start) {
  const middle = start - (start % REACH);
  const [from, to] = [Math.max(middle - REACH, 0), Math.min(middle + 2 * REACH, text.length)];
  const [lineStart, lineEnd] = [text.lastIndexOf("\n", from) + 1, text.indexOf("\n", to)];
  return [from > 0 && from - lineStart < 500 ? lineStart : from, lineEnd >= 0 && lineEnd - to < 500 ? lineEnd : to];
}

/** @param {Place | undefined} place */
export function showSource(place) {
  const [index, ...range] = place ?? [0, 0, 0];
  const { name, text } = run.sources[index] ?? { name: "", text: "" };
  const [start, end] = range.map((offset) => decoder.decode(sourceBytes[index]?.subarray(0, offset)).length);
  const [from, to] = excerptAround(text, start);
  const lineAt = (/** @type {number} */ offset) => text.slice(0, offset).split("\n").length;
  const firstLine = lineAt(from);
  const lines = litLines(text.slice(from, to).replace(/\n$/, ""), start - from, end - from).map((content, number) => {
    const line = make("div", content.querySelector("mark") ? "line current" : "line", content);
    content.style.setProperty("--hang", `${Math.min((content.textContent ?? "").search(/\S|$/), 12) + 2}ch`);
    line.dataset.number = String(firstLine + number);
    return line;
  });
  const omitted = (/** @type {boolean} */ isCut) => (isCut ? [make("div", "line", make("span", "omitted", "…"))] : []);
  const pane = find("#source");
  const scrolled = pane.scrollTop;
  pane.style.setProperty("--digits", String(String(firstLine + lines.length).length));
  fill(pane, [...omitted(from > 0), ...lines, ...omitted(to < text.length - 1)]);
  pane.scrollTop = scrolled;
  find("#place").textContent = [index > 0 && name, place && `line ${lineAt(start)}`].filter(Boolean).join(", ");
  reveal(pane, pane.querySelector("mark"));
}
