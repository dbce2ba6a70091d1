// The Steps tab: it makes steps as the viewer asks for them.

import { host } from "viewer/controls.js";
import { extendRun, showRun } from "viewer/steps.js";
import { engine } from "../engine/client.ts";
import { chosenView } from "./position.ts";
import type { Task } from "./task.ts";

const FIRST_STEPS = 20;
/** Later batches grow with the run, to a size that the page takes in without a pause. */
const [LEAST_BATCH, MOST_BATCH] = [250, 2000];

export const stepping: Task = (context) => {
  const trace = engine.trace(context.project, { view: chosenView() });
  let [detailed, isAsking] = [0, false];

  async function ask(request: () => Promise<number>): Promise<void> {
    if (isAsking || !context.isCurrent()) return;
    const isFirst = trace.run.steps.length === 0;
    context.setBusy((isAsking = true));
    const first = await request();
    if (!context.isCurrent()) return;
    context.setBusy((isAsking = false));
    if (isFirst && trace.run.sources.length > 0) context.highlight(trace.run);
    if (trace.isOver) context.flag(trace.diagnostics);
    const extent = { hasMore: !trace.isOver, detailed };
    if (isFirst) showRun(trace.run, context.fields, extent);
    else extendRun(first, extent);
  }

  host.wantSteps = () => void ask(() => trace.more(Math.min(Math.max(trace.run.steps.length, LEAST_BATCH), MOST_BATCH)));
  host.wantPassages = () => void ask(() => trace.addPassages().finally(() => (detailed = trace.run.steps.length)));
  void ask(() => trace.more(FIRST_STEPS));
  return () => trace.stop();
};
