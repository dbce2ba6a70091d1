// The engine, as the page sees it.

import { Connection } from "./connection.ts";
import type { Engine, Outcome } from "./protocol.ts";
import { LiveTrace } from "./trace.ts";

export const engine: Engine = {
  start(project, command, onText) {
    const heard: Omit<Outcome, "status"> = { output: "", remarks: "", diagnostics: [] };
    const connection = new Connection((reply) => {
      if (reply.kind === "diagnostic" || reply.kind === "died") heard.diagnostics.push(reply.diagnostic);
      if (reply.kind !== "text") return;
      heard[reply.stream] += reply.text;
      onText?.(reply.stream, reply.text);
    });
    const outcome = connection.ask({ kind: "command", project, command }).then((status) => {
      connection.close(status);
      return { ...heard, status };
    });
    return { outcome, stop: () => connection.stop() };
  },

  trace: (project, options = {}) => new LiveTrace(project, options),
};
