// The dialog that gives a link, the HTML to embed it, and an exported page.

import { find } from "viewer/dom.js";
import { engine } from "../engine/client.ts";
import { saveFile } from "./files.ts";
import { fragmentOf } from "./link.ts";
import { chosenView } from "./position.ts";
import { type Visit, type Work, projectOf } from "./work.ts";

/** Some mail programs and forums cut a longer link. */
const SAFE_LENGTH = 2000;

export function addressOf(fragment: string): string {
  return new URL(fragment, location.href).href;
}

async function exportPage(work: Work): Promise<void> {
  const job = engine.start(projectOf(work), { name: "page", view: chosenView() });
  find("#share").addEventListener("close", () => job.stop(), { once: true });
  find("#share-status").textContent = "Working…";
  const { output, diagnostics } = await job.outcome;
  if (output) saveFile({ name: work.program.name.replace(/(\.\w+)?$/, ".html"), text: output });
  find("#share-status").textContent = output ? "Saved." : `No page was made: ${diagnostics[0]?.message}.`;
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
  find("#export").onclick = () => exportPage(visit.work);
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
