// The engine, as the page sees it.

import { Connection } from "./connection.ts";
import { TOO_DEEP } from "./failure.ts";
import type { Engine, Job, Outcome, Request, Stream } from "./protocol.ts";
import { LiveTrace } from "./trace.ts";

/** Text is passed on no more often than this, however many pieces it comes in. */
const GATHERING_MS = 50;

function attempt(request: Request, onText?: (stream: Stream, text: string) => void): Job {
  const heard: Omit<Outcome, "status"> = { output: "", remarks: "", diagnostics: [] };
  let untold: [Stream, string][] = [];
  const tell = () => {
    const texts = untold;
    untold = [];
    for (const [stream, text] of texts) onText?.(stream, text);
  };
  const connection = new Connection((reply) => {
    if (reply.kind === "diagnostic" || reply.kind === "died") heard.diagnostics.push(reply.diagnostic);
    if (reply.kind !== "text") return;
    heard[reply.stream] += reply.text;
    const last = untold.at(-1);
    if (!last) setTimeout(tell, GATHERING_MS);
    if (last?.[0] === reply.stream) last[1] += reply.text;
    else untold.push([reply.stream, reply.text]);
  });
  const outcome = connection.ask(request).then((status) => {
    connection.close(status);
    tell();
    return { ...heard, status };
  });
  return { outcome, stop: () => connection.stop() };
}

export const engine: Engine = {
  start(project, command, onText) {
    let job = attempt({ kind: "command", project, command }, onText);
    const outcome = job.outcome.then(async (first) => {
      if (first.diagnostics.at(-1)?.message !== TOO_DEEP) return first;
      // A full stack does not say where it was. A lower limit on expansions may.
      job = attempt({ kind: "command", project: { ...project, isShallow: true }, command });
      const second = await job.outcome;
      return second.output.startsWith(first.output) ? second : first;
    });
    return { outcome, stop: () => job.stop() };
  },

  trace: (project, options = {}) => new LiveTrace(project, options),
};
