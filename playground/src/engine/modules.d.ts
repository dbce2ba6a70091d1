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

declare module "treacle:compressed" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "treacle:decoder" {
  export { default } from "treacle:compressed";
}

declare module "treacle:worker" {
  const script: string;
  export default script;
}

declare const treacleEngine: typeof import("./unpack.ts");

declare module "*.css";
