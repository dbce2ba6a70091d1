// One worker, from its start until it is stopped or dies.

import { failure } from "./failure.ts";
import type { Diagnostic, Reply, Request } from "./protocol.ts";

/** As the command line exits. A crash is a panic's. */
const STATUS: Partial<Record<Diagnostic["kind"], number>> = { limit: 3, interrupted: 130, crash: 101 };

const script = URL.createObjectURL(new Blob([treacleEngine.workerScript], { type: "text/javascript" }));
/** The next connection's worker, which is started ahead. */
let spare = startWorker();

async function startWorker(): Promise<Worker> {
  const worker = new Worker(script);
  worker.postMessage(await treacleEngine.compiled);
  return worker;
}

export class Connection {
  private readonly worker = spare;
  /** What waits for each request that has not been answered, oldest first. */
  private readonly waiting: ((status: number) => void)[] = [];
  private closingStatus: number | undefined;

  constructor(private readonly hear: (reply: Reply) => void) {
    const crash = (reason: unknown) => this.abort(failure("crash", "the engine could not run in this browser", String(reason)));
    spare = startWorker();
    this.worker.then((worker) => {
      worker.onmessage = ({ data }: MessageEvent<string>) => this.receive(JSON.parse(data));
      worker.onerror = ({ message }) => crash(message);
    }, crash);
  }

  /** Gives the exit status, once all the replies have been heard. */
  ask(request: Request): Promise<number> {
    if (this.closingStatus !== undefined) return Promise.resolve(this.closingStatus);
    this.withWorker((worker) => worker.postMessage(request));
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  stop(): void {
    this.abort(failure("interrupted", "interrupted"));
  }

  close(status: number): void {
    this.closingStatus ??= status;
    this.withWorker((worker) => worker.terminate());
    for (const resolve of this.waiting.splice(0)) resolve(status);
  }

  private abort(diagnostic: Diagnostic): void {
    this.receive({ kind: "died", diagnostic });
  }

  private receive(reply: Reply): void {
    if (this.closingStatus !== undefined) return;
    if (reply.kind === "done") return this.waiting.shift()?.(reply.status);
    if (reply.kind === "died") this.close(STATUS[reply.diagnostic.kind] ?? 1);
    this.hear(reply);
  }

  /** A worker that did not start has been reported. */
  private withWorker(use: (worker: Worker) => void): void {
    this.worker.then(use, () => {});
  }
}
