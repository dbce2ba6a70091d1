// What the page may ask of the engine, and what it gets back. `src/browser` is the other side.

import type { Run, Step, Tables } from "../../../src/render/html/assets/data.js";

export type { Run };

export interface TextFile {
  name: string;
  text: string;
}

export interface Project {
  /** The name of a built-in language or variant, or a language file. */
  language: string | TextFile;
  /** Its name's extension matters in a language with a syntax of its own. */
  program: TextFile;
  /** What the language and the program may include, import or read. */
  files?: TextFile[];
  /** Standard input. */
  input?: string;
}

/** A range of a file, as JavaScript counts, once its byte order mark is dropped and its lines end in `\n`. */
export interface Label {
  file: string;
  from: number;
  to: number;
  message: string;
}

export interface Diagnostic {
  /** A `crash` is the engine's own failure. */
  kind: "warning" | "invalid" | "error" | "limit" | "interrupted" | "crash";
  message: string;
  /** The first is where the fault is. Some may point into built-in files. */
  labels: Label[];
  notes: string[];
  /** As the command line prints it. */
  report: string;
}

export type View = "surface" | "folded" | "grammar" | "mixed" | "core" | "calls";
export type Derivation = "lazy" | "standalone" | "scope" | "types" | "judgments";

/** Each does what the command of its name does, and its fields are that command's flags. Widths are in columns. */
export type Command =
  | { name: "run" }
  | { name: "check"; random?: number; seed?: number; properties?: string[] }
  | { name: "rules"; sugars?: string[]; derivations?: Derivation[]; width?: number }
  | { name: "expand"; steps?: boolean; only?: string[]; width?: number }
  /** `expand --format html`. Its output is the JSON of the `Expansions` that the macro stepper's page shows. */
  | { name: "expansions"; only?: string[]; open?: string[] }
  | { name: "type" }
  /** Its output is the JSON of a `Description` of the language, in the variant that the program names. */
  | { name: "describe" }
  | { name: "derive"; width?: number }
  /** `step --format html`. Its output is the page. */
  | ({ name: "page" } & StepOptions);

export interface StepOptions {
  /** The language's own, if there is none. */
  view?: View;
  skip?: string[];
  only?: string[];
  open?: string[];
  maxSteps?: number;
}

export interface Outcome {
  /** The command line's exit status. */
  status: number;
  output: string;
  /** Standard error, without the diagnostics. */
  remarks: string;
  diagnostics: Diagnostic[];
}

export type Stream = "output" | "remarks";

export interface Job {
  /** It never rejects: a stop, a limit or a crash is a diagnostic, and the output so far is kept. */
  readonly outcome: Promise<Outcome>;
  stop(): void;
}

/** A run whose steps are made on demand. No promise rejects: a stop, a limit or a crash is the run's last step. */
export interface Trace {
  /** The data of an exported page. It is one object throughout, and its steps, sources and tables grow in place. */
  readonly run: Run;
  readonly isOver: boolean;
  /** Those of a language or a program that did not load, or the error that ended the run. */
  readonly diagnostics: Diagnostic[];
  /** Standard error, without the diagnostics. */
  readonly remarks: string;
  /**
   * Makes up to so many more steps: fewer if they are slow, but at least one unless the run ends. Gives the index of
   * the first step that is new or replaced, since the last step may gain an `end`.
   */
  more(count: number): Promise<number>;
  /**
   * Gives the steps so far their `mixed` and `core`, which takes two more runs. Until then a step has only
   * `unrecorded`, the count of the steps that it hides. Gives the index of the first step that is replaced.
   */
  addPassages(): Promise<number>;
  /** Ends the run and frees its worker. The steps so far stay. */
  stop(): void;
}

/** Each job and each trace has a worker to itself, so none waits for another. */
export interface Engine {
  start(project: Project, command: Command, onText?: (stream: Stream, text: string) => void): Job;
  /** The trace has no step until `more` has been awaited, and at least one after. */
  trace(project: Project, options?: StepOptions): Trace;
}

export interface Description {
  /** Of programs in a syntax of its own, with the dot. */
  extension: string | null;
  view: View;
  /** With the lexicon, enough to highlight a program by. */
  keywords: string[];
  lexicon: Run["lexicon"];
  sugars: string[];
  properties: string[];
  hasTypes: boolean;
}

export interface BuiltInLanguage extends Description {
  name: string;
  summary: string;
  /** Of its programs, with the dot. */
  extension: string;
  /** For a variant such as `racket`, the language that it is a variant of. */
  variantOf: string | null;
  /** Its main file. A variant has none. */
  text: string | null;
}

export interface Example {
  /** Its path in `examples/`. */
  path: string;
  /** Its opening comment, if it has one. */
  summary: string;
  /** What it is an example of. */
  command: "step" | "derive" | "type" | "check";
  project: Project;
}

// Between `connection.ts` and the worker.

export type Request =
  | { kind: "languages" }
  | { kind: "command"; project: Project & { isShallow?: boolean }; command: Command }
  | { kind: "trace"; project: Project; options: StepOptions }
  | { kind: "more"; count: number }
  | { kind: "passages" };

/** The rows and sources are those added since the last update. The steps replace those from `first` on. */
export type Update = Omit<Run, "steps" | "tables"> & { first: number; steps: Step[]; tables: Tables; isOver: boolean };

export type Reply =
  | { kind: "text"; stream: Stream; text: string }
  | { kind: "diagnostic"; diagnostic: Diagnostic }
  | { kind: "update"; update: Update }
  // One of these two ends the answer to each request.
  | { kind: "done"; status: number }
  | { kind: "died"; diagnostic: Diagnostic };
