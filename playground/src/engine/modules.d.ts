// The modules that `build/` makes.

declare module "treacle:catalog" {
  export const languages: import("./protocol.ts").BuiltInLanguage[];
  export const examples: import("./protocol.ts").Example[];
}

/** `bindings/`, as wasm-bindgen presents it. */
declare module "treacle:bindings" {
  export default function instantiate(source: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export class Bindings {
    static start(): Bindings;
    answer(request: string): void;
  }
}

/** Defined by `engine.js`, since a page that is opened from disk can load scripts and nothing else. */
declare const treacleEngine: { gzippedModule: Uint8Array<ArrayBuffer>; workerScript: string };

declare module "*.css";
