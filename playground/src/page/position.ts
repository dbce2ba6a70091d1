// The tabs and their options. With the viewer's step, they are the position that a link holds.

import { viewer } from "viewer/controls.js";
import { find } from "viewer/dom.js";
import type { View } from "../engine/protocol.ts";

const TABS = ["steps", "run", "macros", "rules", "check"] as const;
export type Tab = (typeof TABS)[number];

const options = [...document.querySelectorAll<HTMLInputElement | HTMLSelectElement>("#options [data-tab]")];
export let tab: Tab = "steps";

export function option(name: string): string {
  const control = options.find((one) => one.name === name);
  return control?.validity.valid ? control.value : "";
}

export function chosenView(): View | undefined {
  return (option("view") || undefined) as View | undefined;
}

export function position(step = viewer?.name === tab ? viewer.address() : ""): string {
  const chosen = options.filter((one) => one.dataset.tab === tab && one.value).map((one) => [one.name, one.value]);
  const fields = new URLSearchParams([...(tab === "steps" ? [] : [["tab", tab]]), ...chosen]);
  return [String(fields), step].filter(Boolean).join("&");
}

function showTab(wanted: string | null): void {
  tab = TABS.find((one) => one === wanted) ?? "steps";
  for (const one of TABS) Object.assign(find(`#tab-${one}`), { ariaSelected: String(one === tab), tabIndex: one === tab ? 0 : -1 });
  for (const control of options) control.hidden = control.dataset.tab !== tab;
  find("#result").setAttribute("aria-labelledby", `tab-${tab}`);
}

export function showPosition(fields: URLSearchParams): void {
  for (const control of options) {
    control.value = fields.get(control.name) ?? "";
    // A menu has no value after it is given one that it lacks.
    control.value ||= "";
  }
  showTab(fields.get("tab"));
}

export function watchPosition(onTab: () => void, onOption: (isTyped: boolean) => void): void {
  const choose = (wanted: Tab, isByPointer = false) => {
    showTab(wanted);
    // After a click, the arrow keys are for the steps and not for the tabs.
    find(isByPointer ? "#result" : `#tab-${tab}`).focus({ preventScroll: true });
    onTab();
  };
  for (const one of TABS) find(`#tab-${one}`).addEventListener("click", ({ detail }) => choose(one, detail > 0));
  find("[role=tablist]").addEventListener("keydown", (event) => {
    const at = TABS.indexOf(tab);
    const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined || event.altKey) return;
    event.preventDefault();
    choose(TABS.at(wanted % TABS.length) ?? tab);
  });
  for (const control of options) control.addEventListener("input", () => onOption(control instanceof HTMLInputElement));
}
