// What a tab does with the work.

import type { Vocabulary } from "viewer/tokens.js";
import type { Diagnostic, Project } from "../engine/protocol.ts";

export interface Context {
  project: Project;
  /** Where the viewer starts. */
  fields: URLSearchParams;
  /** False once the work or the tab has changed, after which a task must leave the page alone. */
  isCurrent(): boolean;
  setBusy(isBusy: boolean): void;
  flag(diagnostics: Diagnostic[]): void;
  highlight(vocabulary: Vocabulary): void;
}

/** It starts at once, and gives a function that stops it. */
export type Task = (context: Context) => () => void;
