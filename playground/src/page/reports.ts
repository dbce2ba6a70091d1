// The tabs that run one command and show what it gives.

import { control } from "viewer/controls.js";
import { fill, find, make } from "viewer/dom.js";
import { type Expansions, showExpansions } from "viewer/macros.js";
import { tokensOf } from "viewer/tokens.js";
import { engine } from "../engine/client.ts";
import type { Command, Derivation, Diagnostic, Outcome, Project } from "../engine/protocol.ts";
import { option } from "./position.ts";
import type { Context, Task } from "./task.ts";

/** Only so many characters at the end of the output are kept, and only so many diagnostics are shown. */
const MAX_OUTPUT = 50_000;
const MAX_DIAGNOSTICS = 50;
const REDRAW_MS = 200;

const VERDICTS: Record<Diagnostic["kind"], string> = {
  warning: "Finished, with warnings",
  invalid: "Error",
  error: "Error",
  limit: "Limit reached",
  interrupted: "Stopped",
  crash: "The engine failed",
};

function columns(): number {
  const pane = find("#result");
  return Math.max(Math.floor(pane.clientWidth / (0.62 * parseFloat(getComputedStyle(find("#report")).fontSize))) - 4, 40);
}

function showText(title: string, text: (Node | string)[], verdict = "", cards: Node[] = []): void {
  control(null);
  find("#report-title").textContent = title;
  find("#verdict").textContent = verdict;
  fill(find("#report > pre"), text);
  fill(find("#report > div"), cards);
}

function showOutcome(title: string, text: (Node | string)[], { status, diagnostics }: Outcome, ifEmpty: string): void {
  const worst = diagnostics.find(({ kind }) => kind !== "warning") ?? diagnostics[0];
  const verdict = worst ? VERDICTS[worst.kind] : status === 0 ? "Finished" : `Finished, with status ${status}`;
  const card = ({ kind, report }: Diagnostic) => make("div", kind === "warning" ? "card" : "card fault", make("pre", "", report));
  const cards = diagnostics.slice(0, MAX_DIAGNOSTICS).map(card);
  showText(title, text, verdict, text.some(Boolean) || worst ? cards : [make("p", "remark", ifEmpty)]);
}

function coloured(text: string): (Node | string)[] {
  const tokens = tokensOf(text, { keywords: [], lexicon: null });
  return Array.from(tokens, ({ token, className, index }) => {
    const isKeyword = /^(::=|-->)$/.test(token) || ((text[index - 1] ?? "\n") === "\n" && /^[a-z]+$/.test(token));
    return isKeyword || className ? make("span", className || "keyword", token) : token;
  });
}

/** The output appears as it is made, since the command may never end. */
function report(context: Context, command: Command, title: string, ifEmpty: string): () => void {
  find("#report").classList.toggle("laid-out", "width" in command);
  let [text, isCut, timer] = ["", false, 0];
  const visible = () => {
    isCut ||= text.length > MAX_OUTPUT;
    text = text.slice(-MAX_OUTPUT);
    return [isCut ? make("span", "omitted", "… (earlier output is left out)\n") : "", ...(command.name === "rules" ? coloured(text) : [text])];
  };
  const drawSoon = () => {
    timer ||= window.setTimeout(() => {
      timer = 0;
      if (!context.isCurrent()) return;
      showText(title, visible());
      find("#report").scrollTop = find("#report").scrollHeight;
    }, REDRAW_MS);
  };
  const job = engine.start(context.project, command, (_, more) => {
    text += more;
    drawSoon();
  });
  context.setBusy(true);
  drawSoon();
  void job.outcome.then((outcome) => {
    clearTimeout(timer);
    if (!context.isCurrent()) return;
    showOutcome(title, visible(), outcome, ifEmpty);
    if (command.name === "run") find("#report").scrollTop = find("#report").scrollHeight;
    context.flag(outcome.diagnostics);
    context.setBusy(false);
  });
  return () => job.stop();
}

export const running: Task = (context) => {
  const [result, width] = [option("result"), columns()];
  if (result === "type") return report(context, { name: "type" }, "Types", "The program is empty.");
  if (result === "derive") return report(context, { name: "derive", width }, "Derivation", "The program is empty.");
  if (result === "expand") return report(context, { name: "expand", width }, "Full expansion", "The program is empty.");
  return report(context, { name: "run" }, "Output", "The program printed nothing, and has no value to show.");
};

/** The sugars and macros that the visitor has written. The built-in ones would bury them. */
function ownSugars({ language, program }: Project): string[] {
  const sugars = typeof language === "string" ? [] : language.text.matchAll(/^(?:sugar|helper)\s+[([]?([^\s()[\];]+)/gm);
  const macros = program.text.matchAll(/^\(define-syntax(?:-rule)?\s+[([]?([^\s()[\];]+)/gm);
  return [...new Set([...sugars, ...macros].map(([, name]) => name))];
}

export const deriving: Task = (context) => {
  const sugars = option("sugars").match(/[^\s,]+/g) ?? ownSugars(context.project);
  const derivations = [(option("rules") || "lazy") as Derivation];
  return report(context, { name: "rules", sugars, derivations, width: columns() }, "Derived rules", "The language has no sugars.");
};

export const checking: Task = (context) => {
  const [random, seed] = [option("random"), option("seed")].map((text) => (text ? Number(text) : undefined));
  return report(context, { name: "check", random, seed: random && seed }, "Check", "No faults were found.");
};

export const expanding: Task = (context) => {
  const job = engine.start(context.project, { name: "expansions" });
  context.setBusy(true);
  void job.outcome.then((outcome) => {
    if (!context.isCurrent()) return;
    const isWhole = outcome.output !== "" && !outcome.diagnostics.some(({ kind }) => kind === "interrupted" || kind === "crash");
    const expansions = isWhole ? (JSON.parse(outcome.output) as Expansions) : null;
    if (expansions?.places.length) showExpansions(expansions, context.fields);
    else showOutcome("Macros", [], outcome, "The program is empty.");
    context.flag(outcome.diagnostics);
    context.setBusy(false);
  });
  return () => job.stop();
};
