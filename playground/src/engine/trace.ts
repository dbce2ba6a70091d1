// A run's data, put together from the worker's updates.

import { Connection } from "./connection.ts";
import type { Diagnostic, Label, Project, Reply, Request, Run, StepOptions, Trace, Update } from "./protocol.ts";

/** A spread would overflow the stack. */
function append<Item>(list: Item[], items: Item[]): void {
  for (const item of items) list.push(item);
}

export class LiveTrace implements Trace {
  readonly run: Run;
  readonly diagnostics: Diagnostic[] = [];
  isOver = false;
  remarks = "";
  private readonly connection = new Connection((reply) => this.hear(reply));
  /** The first step that has changed since a request was last answered. */
  private firstChanged = Infinity;
  private isAddingPassages = false;

  constructor(private readonly project: Project, options: StepOptions) {
    this.run = {
      language: typeof project.language === "string" ? project.language : project.language.name,
      engine: "lazy",
      view: options.view ?? "",
      selection: [],
      advice: null,
      mixed: null,
      core: null,
      sources: [],
      keywords: [],
      lexicon: null,
      hasStatements: false,
      steps: [],
      tables: { styles: [], terms: [], cells: [], layers: [], drawings: {} },
    };
    void this.connection.ask({ kind: "trace", project, options }).then((status) => {
      if (status === 0) return;
      this.connection.close(status);
      this.endWith(this.diagnostics[0]);
    });
  }

  more(count: number): Promise<number> {
    return this.ask({ kind: "more", count });
  }

  addPassages(): Promise<number> {
    this.isAddingPassages = true;
    return this.ask({ kind: "passages" }).finally(() => (this.isAddingPassages = false));
  }

  stop(): void {
    this.connection.stop();
  }

  private async ask(request: Request): Promise<number> {
    await this.connection.ask(request);
    const first = Math.min(this.firstChanged, this.run.steps.length);
    this.firstChanged = Infinity;
    return first;
  }

  private hear(reply: Reply): void {
    if (reply.kind === "update") this.apply(reply.update);
    else if (reply.kind === "text") this.remarks += reply.text;
    else if (reply.kind === "diagnostic") this.diagnostics.push(reply.diagnostic);
    else if (reply.kind === "died") {
      const tracks = this.isAddingPassages ? [this.run.mixed, this.run.core] : [];
      for (const track of tracks) if (track) track.shortfall = reply.diagnostic.message;
      if (!this.isOver) this.diagnostics.push(reply.diagnostic);
      this.endWith(reply.diagnostic);
    }
  }

  private apply({ first, steps, sources, tables, isOver, ...rest }: Update): void {
    const { run } = this;
    Object.assign(run, rest);
    run.steps.length = first;
    append(run.steps, steps);
    append(run.sources, sources);
    for (const name of ["styles", "terms", "cells", "layers"] as const) append<unknown>(run.tables[name], tables[name]);
    Object.assign(run.tables.drawings, tables.drawings);
    [this.isOver, this.firstChanged] = [isOver, Math.min(this.firstChanged, first)];
  }

  /** Adds the last step, where the worker has not. */
  private endWith({ kind, message, labels, notes }: Diagnostic): void {
    if (this.isOver) return;
    const { steps } = this.run;
    const isBetweenForms = steps.length === 0 || steps[steps.length - 1].end !== undefined;
    [this.isOver, this.firstChanged] = [true, Math.min(this.firstChanged, steps.length)];
    const end = { kind: kind === "crash" ? "error" : kind, message, labels: labels.map((label) => this.described(label)), notes };
    steps.push({ ...(isBetweenForms && { starts: true }), end });
  }

  private described({ file, from, message }: Label): string {
    const { program, language, files = [] } = this.project;
    const source = [program, ...(typeof language === "string" ? [] : [language]), ...files].find(({ name }) => name === file);
    return [source ? `${file}:${source.text.slice(0, from).split("\n").length}` : file, message].filter(Boolean).join(": ");
  }
}
