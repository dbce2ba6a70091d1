import type { Diagnostic } from "./protocol.ts";

export const TOO_DEEP = "something is nested too deeply for the browser's stack";

/** A diagnostic that the engine cannot give, since it has been stopped or has died. */
export function failure(kind: Diagnostic["kind"], message: string, ...notes: string[]): Diagnostic {
  return { kind, message, labels: [], notes, report: `error: ${message}\n${notes.map((note) => ` = ${note}\n`).join("")}` };
}
