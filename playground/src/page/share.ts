// The dialog that gives a link, and the HTML to embed it.

import { find } from "viewer/dom.js";
import { fragmentOf } from "./link.ts";
import type { Visit } from "./work.ts";

/** Some mail programs and forums cut a longer link. */
const SAFE_LENGTH = 2000;

export function addressOf(fragment: string): string {
  return new URL(fragment, location.href).href;
}

export async function openShare(visit: Visit): Promise<void> {
  const link = addressOf(await fragmentOf(visit));
  const src = link.replace("&work=", "&embed&work=").replaceAll("&", "&amp;");
  (find("#share-link") as HTMLInputElement).value = link;
  (find("#share-embed") as HTMLInputElement).value = `<iframe src="${src}" title="Treacle" style="width: 100%; height: 30rem; border: 0"></iframe>`;
  find("#share-warning").textContent = [
    location.protocol === "file:" && "This page is on your disk, so the link works only on this computer.",
    link.length > SAFE_LENGTH && `The link has ${link.length.toLocaleString("en")} characters, and some mail programs may cut it.`,
  ].filter(Boolean).join(" ");
  find("#share-status").textContent = "";
  (find("#share") as HTMLDialogElement).showModal();
}

for (const button of document.querySelectorAll<HTMLElement>("[data-copies]")) {
  button.addEventListener("click", () => {
    const field = find(`#${button.dataset.copies}`) as HTMLInputElement;
    field.select();
    // A page that is served without TLS has no `navigator.clipboard`.
    find("#share-status").textContent = document.execCommand("copy") ? "Copied." : "Press Ctrl+C to copy it.";
  });
}
