// Keeps the current tab, and the errors in the editors, up to date with the work.

import { host } from "viewer/controls.js";
import { run } from "viewer/data.js";
import { find } from "viewer/dom.js";
import { engine } from "../engine/client.ts";
import type { Command, Description, Diagnostic, Outcome } from "../engine/protocol.ts";
import type { Desk } from "./desk.ts";
import { type Tab, option, tab } from "./position.ts";
import { checking, deriving, expanding, running } from "./reports.ts";
import { stepping } from "./stepping.ts";
import type { Task } from "./task.ts";
import { projectOf } from "./work.ts";

const TASKS: Record<Tab, Task> = { steps: stepping, run: running, macros: expanding, rules: deriving, check: checking };

/** The pause in typing after which the results are made again. */
const TYPING_MS = 350;

export class Results {
  /** Counts the changes, so that a late answer can tell that it is out of date. */
  private generation = 0;
  private stops: (() => void)[] = [];
  private timer = 0;

  constructor(private readonly desk: Desk) {
    host.light = (place) => {
      if (!this.isStale) desk.light(place && run.sources[place[0]]?.name, place?.[1], place?.[2]);
    };
    find("#halt").addEventListener("click", () => {
      this.stops[0]?.();
      find(`#tab-${tab}`).focus();
    });
  }

  /** Whether the page shows the results of something earlier. */
  get isStale(): boolean {
    return find("#result").classList.contains("stale");
  }

  private abandon(): void {
    this.generation += 1;
    find("#result").classList.add("stale");
    clearTimeout(this.timer);
    for (const stop of this.stops.splice(0)) stop();
    find("#result").ariaBusy = "true";
  }

  refreshSoon(fields: URLSearchParams): void {
    this.abandon();
    this.timer = window.setTimeout(() => this.refresh(fields), TYPING_MS);
  }

  refresh(fields: URLSearchParams): void {
    this.abandon();
    const [{ desk, generation }, project] = [this, projectOf(this.desk.work)];
    const isCurrent = () => generation === this.generation;
    const found = new Map<string, Diagnostic>();
    const flag = (diagnostics: Diagnostic[]) => {
      for (const one of diagnostics.filter(({ kind }) => kind !== "interrupted")) {
        const [place] = one.labels;
        if (place && !found.has(`${place.from} ${place.file}`)) found.set(`${place.from} ${place.file}`, one);
      }
      desk.flag([...found.values()]);
    };
    const aside = (command: Command, use: (outcome: Outcome) => void) => {
      const job = engine.start(project, command);
      this.stops.push(() => job.stop());
      void job.outcome.then((outcome) => isCurrent() && use(outcome));
    };
    const setBusy = (isBusy: boolean) => {
      find("#busy").hidden = !isBusy;
      find("#result").ariaBusy = String(isBusy);
      if (isBusy || !this.isStale) return;
      find("#result").classList.remove("stale");
      // These have waited, to leave the processor to the tab. `check` finds faults in code that a run does not reach.
      if (tab !== "check" && !(tab === "run" && option("result") === "derive")) {
        aside({ name: "check" }, ({ diagnostics }) => flag(diagnostics.filter(({ kind }) => kind !== "limit")));
      }
      if (tab !== "steps" && desk.work.language === null) {
        aside({ name: "describe" }, ({ status, output }) => status === 0 && desk.highlight(JSON.parse(output) as Description));
      }
    };
    desk.light(undefined);
    this.stops.push(TASKS[tab]({ project, fields, isCurrent, setBusy, flag, highlight: (words) => desk.highlight(words) }));
  }
}
