// The worker. Its first message is the compiled module, and the rest are requests.

import instantiate, { Bindings } from "treacle:bindings";
import { TOO_DEEP, failure } from "./failure.ts";
import type { Reply, Request } from "./protocol.ts";

let bindings: Promise<Bindings> | undefined;
let panic: string | undefined;

Object.assign(globalThis, {
  treacle: { reply: (json: string) => postMessage(json), panicked: (message: string) => (panic = message) },
});

function explain(error: unknown): Reply {
  const diagnostic = (...parts: Parameters<typeof failure>): Reply => ({ kind: "died", diagnostic: failure(...parts) });
  const note = "the `treacle` command can go much further";
  if (panic) return diagnostic("crash", "the engine has a fault", panic);
  // Each browser has its own error for a full stack.
  if (error instanceof Error && /call stack|too much recursion/i.test(error.message)) {
    return diagnostic("limit", TOO_DEEP, "a sugar or macro that expands without end has this effect", note);
  }
  // Rust aborts with no panic only if it cannot allocate.
  if (error instanceof WebAssembly.RuntimeError && /unreachable/.test(error.message)) {
    return diagnostic("limit", "the memory limit was reached", note);
  }
  return diagnostic("crash", "the engine has stopped", String(error));
}

addEventListener("message", async ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  try {
    if (bindings) (await bindings).answer(JSON.stringify(data));
    else bindings = instantiate({ module_or_path: data }).then(() => Bindings.start());
  } catch (error) {
    postMessage(JSON.stringify(explain(error)));
  }
});
