// The playground: where its work comes from, and where it is kept.

import "./main.css";
import { host, viewer } from "viewer/controls.js";
import { fill, find, make } from "viewer/dom.js";
import { applyPreferences } from "viewer/preferences.js";
import { Desk } from "./page/desk.ts";
import { type Draft, type Showing, drafts, keep, recallTab, rememberTab } from "./page/drafts.ts";
import { readFile, saveFile, withFiles } from "./page/files.ts";
import { WELCOME, exampleIn, isExample, openGallery } from "./page/gallery.ts";
import { fragmentOf, isLink, visitOf, withPosition } from "./page/link.ts";
import { position, showPosition, tab, watchPosition } from "./page/position.ts";
import { Results } from "./page/results.ts";
import { addressOf, openShare } from "./page/share.ts";
import { type Work, baseLanguage } from "./page/work.ts";

const isEmbedded = new URLSearchParams(location.hash.slice(1)).has("embed");
/** The frames of one page share their storage, and their links tell them apart. */
const tabName = isEmbedded ? location.hash : "";

const desk = new Desk(edited, chooseLanguage);
const results = new Results(desk);
let draft: Draft | undefined;
/** The position that was last asked for or reached. */
let here = "";
/** The fragment that goes with the work. The address has another from when the visitor changes it until it is followed. */
let followed = "";
/** Where each viewer was left, until the work changes. */
const leftAt = new Map<string, string>();

function notify(message: string): void {
  const dismiss = make("button", "quiet", "Dismiss");
  dismiss.addEventListener("click", () => notify(""));
  fill(find("#notice"), message ? [make("p", "", message), dismiss] : []);
}

function notifyOf(error: unknown): void {
  notify(error instanceof Error ? error.message : String(error));
}

function replaceFragment(fragment: string): void {
  history.replaceState(null, "", location.pathname + location.search + fragment);
  followed = location.hash;
}

function remember(at: string): void {
  const { work } = desk;
  here = at;
  document.title = `${work.program.name} · Treacle`;
  if (location.hash !== followed) return;
  if (!isEmbedded && isLink(followed)) return replaceFragment(withPosition(followed, at));
  rememberTab(tabName, { work, position: at, draft });
  if (isEmbedded) void fragmentOf({ work, position: at }).then((link) => find("#enlarge").setAttribute("href", addressOf(link)), () => {});
}

/** The address is a link only for as long as the page shows what that link holds. */
function leaveLink(): void {
  if (!isEmbedded && (location.hash || followed)) replaceFragment("");
}

/** The same tab and options, at the first step. */
function restart(): URLSearchParams {
  const fields = new URLSearchParams(position());
  fields.delete("step");
  leftAt.clear();
  remember(String(fields));
  return fields;
}

function changeTab(): void {
  if (viewer && !results.isStale) leftAt.set(viewer.name, viewer.address());
  remember(position(leftAt.get(tab) ?? ""));
  results.refresh(new URLSearchParams(here));
}

function store(): void {
  leaveLink();
  if (isEmbedded) return;
  const kept = keep(desk.work, draft);
  if (!kept && !find("#notice").hasChildNodes()) notify("This browser cannot keep your work. Save it to a file before you leave.");
  draft = kept ?? draft;
}

function edited(): void {
  store();
  results.refreshSoon(restart());
}

function show(showing: Showing): void {
  const fields = new URLSearchParams(showing.position);
  draft = showing.draft;
  leftAt.clear();
  desk.show(showing.work);
  showPosition(fields);
  remember(showing.position);
  results.refresh(fields);
}

function open(showing: Showing): void {
  leaveLink();
  notify("");
  show(showing);
}

/** Someone who is looking at an example wants one in the new language. Anyone else keeps their text. */
function chooseLanguage(work: Work): void {
  const isBrowsing = !draft && isExample(desk.work);
  const example = isBrowsing && exampleIn(work.language);
  if (example) return open({ ...example, position: String(restart()) });
  desk.show(work);
  if (isBrowsing) leaveLink();
  else store();
  results.refresh(restart());
}

async function openFiles(chosen: File[]): Promise<void> {
  const files = await Promise.all(chosen.map(readFile));
  open({ work: withFiles(desk.work, files), position: String(restart()) });
  store();
  remember(here);
  const garbled = files.find(({ text }) => text.includes("\uFFFD"));
  if (garbled) notify(`${garbled.name} is not in UTF-8, so some of its characters show as \uFFFD. Save it as UTF-8, and open it again.`);
}

function lastWork(): Showing {
  const [latest] = isEmbedded ? [] : drafts();
  return recallTab(tabName) ?? (latest ? { work: latest.work, position: "", draft: latest } : WELCOME);
}

async function followAddress(): Promise<void> {
  const { hash } = location;
  const visit = isLink(hash) ? await visitOf(hash).catch(notifyOf) : undefined;
  if (hash !== location.hash) return;
  followed = hash;
  if (visit) {
    notify("");
    return show((isEmbedded && recallTab(tabName)) || visit);
  }
  leaveLink();
  if (!desk.work || !hash) show(lastWork());
}

function startAfresh(): void {
  const name = `untitled${baseLanguage(desk.work)?.extension ?? ".tr"}`;
  open({ work: { ...desk.work, program: { name, text: "" }, files: [], input: "" }, position: "" });
  desk.program.focus();
}

function pressWithControl(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey || !["s", "Enter"].includes(event.key)) return;
  event.preventDefault();
  const editor = [desk.program, desk.language].find(({ panel }) => panel.contains(document.activeElement));
  if (event.key === "s") saveFile((editor ?? desk.program).file);
  else (editor ? (viewer?.pane ?? find("#report")) : desk.program).focus();
}

const picker = find("#picker") as HTMLInputElement;
picker.addEventListener("change", () => {
  if (picker.files?.length) openFiles([...picker.files]).catch(notifyOf);
  picker.value = "";
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files]).catch(notifyOf);
});
find("#open").addEventListener("click", () => picker.click());
find("#new").addEventListener("click", startAfresh);
find("#open-gallery").addEventListener("click", () => openGallery(open));
find("#open-share").addEventListener("click", () => void openShare({ work: desk.work, position: results.isStale ? here : position() }).catch(notifyOf));
addEventListener("keydown", pressWithControl);
addEventListener("hashchange", () => (isEmbedded ? location.reload() : void followAddress()));
watchPosition(changeTab, (isTyped) => (isTyped ? results.refreshSoon(restart()) : results.refresh(restart())));
// The room for a step depends on what is above it and beside it.
const sizes = new ResizeObserver(() => requestAnimationFrame(() => viewer?.redraw()));
for (const element of [find("#top"), desk.program.panel]) sizes.observe(element);
host.settle = () => results.isStale || remember(position());

find("#help dl").append((find("#editor-keys") as HTMLTemplateElement).content);
document.documentElement.classList.toggle("embedded", isEmbedded);
find("#app").hidden = false;
applyPreferences();
void followAddress();
if (location.protocol !== "file:" && !isEmbedded) navigator.serviceWorker?.register("offline.js").catch(() => {});
