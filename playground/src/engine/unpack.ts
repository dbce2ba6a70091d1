// The script `engine.js`. It holds the module itself, since a page that is opened from disk cannot fetch.

import startDecoder, { decompress } from "brotli-dec-wasm/web";
import compressed from "treacle:compressed";
import decoder from "treacle:decoder";

export { default as workerScript } from "treacle:worker";

/** Brotli saves a quarter of what gzip would take, but browsers offer scripts only gzip. */
export const compiled = startDecoder({ module_or_path: decoder }).then(() =>
  WebAssembly.compile(decompress(compressed) as Uint8Array<ArrayBuffer>),
);
