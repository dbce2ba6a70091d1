// An exported page: it holds a run or a program's expansions, and its address follows the viewer.

import { host, toast, viewer } from "./controls.js";
import { END_NAMES } from "./data.js";
import { find, plural, reveal } from "./dom.js";
import { showExpansions } from "./macros.js";
import { applyPreferences } from "./preferences.js";
import { showSource } from "./source.js";
import { showRun } from "./steps.js";

const held = find("#run, #expansions");
const contents = JSON.parse(held.textContent ?? "");

/** @param {import("./data.js").Run} run */
function describeRun({ language, view, selection, engine, steps }) {
  const { end } = steps[steps.length - 1];
  const hasFailed = end?.message !== undefined;
  find("#ending").textContent = END_NAMES[hasFailed ? end.kind : "done"];
  find("#ending").classList.add(hasFailed ? "fault" : "value");
  return [language, `${view} view`, ...selection, ...(engine === "lazy" ? [] : [`${engine} engine`])];
}

/** @param {import("./macros.js").Expansions} expansions */
function describeExpansions({ language, tracks, histories }) {
  return [language, plural(tracks[0].histories.reduce((sum, id) => sum + histories[id].steps.length, 0), "expansion")];
}

/** @param {string} address */
function follow(address) {
  (held.id === "run" ? showRun : showExpansions)(contents, new URLSearchParams(new URL(address).hash.slice(1)));
}

/** @param {MouseEvent} event */
async function copyLink(event) {
  event.preventDefault();
  history.replaceState(null, "", `#${viewer?.address()}`);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  toast(isCopied ? "Link copied" : "The address bar has the link");
}

host.light = (place) => {
  showSource(place);
  reveal(find("#source"), find("#source").querySelector("mark"));
};
host.settle = () => {
  const address = `#${viewer?.address()}`;
  find("#link").setAttribute("href", address);
  if (location.hash || address !== `#step=${viewer?.firstNumber}`) history.replaceState(null, "", address);
};

find("#app").hidden = false;
find("#facts").textContent = (held.id === "run" ? describeRun : describeExpansions)(contents).join(" · ");
applyPreferences();
follow(location.href);
// The last step may settle, and put its own address back, before this event comes.
addEventListener("hashchange", ({ newURL }) => follow(newURL));
find("#link").addEventListener("click", copyLink);
