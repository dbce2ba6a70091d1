// The engine, as the page sees it.

import { Connection } from "./connection.ts";
import type { Engine, Outcome, Stream } from "./protocol.ts";
import { LiveTrace } from "./trace.ts";

/** Text is passed on no more often than this, however many pieces it comes in. */
const GATHERING_MS = 50;

export const engine: Engine = {
  start(project, command, onText) {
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
    const outcome = connection.ask({ kind: "command", project, command }).then((status) => {
      connection.close(status);
      tell();
      return { ...heard, status };
    });
    return { outcome, stop: () => connection.stop() };
  },

  trace: (project, options = {}) => new LiveTrace(project, options),
};
