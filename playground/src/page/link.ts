// Links. docs/playground.md gives the format, and every version that has been released must go on opening.

import { MAX_TEXT, type Visit, builtIn, checkedWork } from "./work.ts";

const VERSION = 1;
/** Chromium's limit on an address is 2 MiB, and Firefox's is 1 MiB. */
const MAX_LINK = 1_000_000;
const TOO_LARGE = `more than ${MAX_TEXT.toLocaleString("en")} bytes of text, which is too much for a link`;

/** Its message is for the visitor. */
export class LinkError extends Error {}

export function isLink(fragment: string): boolean {
  return /^#(.*&)?(v|work)=/.test(fragment);
}

/** The work comes last, and has a checksum, so a link that is cut anywhere is known to be. */
export async function fragmentOf({ work, position }: Visit): Promise<string> {
  const languageFile = work.language === null ? work.languageFile : null;
  const json = new Blob([JSON.stringify({ ...work, languageFile })]);
  if (json.size > MAX_TEXT) throw new LinkError(`This work has ${TOO_LARGE}. Save it to a file.`);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > MAX_LINK) throw new LinkError("This work is too large for a link. Save it to a file.");
  return withPosition(`#work=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`, position);
}

/** A link to the same work, at another position. */
export function withPosition(fragment: string, position: string): string {
  const work = new URLSearchParams(fragment.slice(1)).get("work");
  return `#${[`v=${VERSION}`, position, `work=${work}`].filter(Boolean).join("&")}`;
}

/** It stops at the limit, since a short link can unpack to gigabytes. */
async function unpacked(base64: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (one) => one.charCodeAt(0));
  const pieces = new ReadableStream<Uint8Array<ArrayBuffer>>({
    start(stream) {
      for (let at = 0; at < bytes.length; at += 1024) stream.enqueue(bytes.subarray(at, at + 1024));
      stream.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts = [];
  for (let size = 0, part; !(part = await reader.read()).done; parts.push(part.value)) {
    size += part.value.length;
    if (size > MAX_TEXT) throw new LinkError(`This link holds ${TOO_LARGE}.`);
  }
  return new Blob(parts).text();
}

export async function visitOf(fragment: string): Promise<Visit> {
  const fields = new URLSearchParams(fragment.slice(1));
  const version = Number(fields.get("v"));
  if (version > VERSION) throw new LinkError("This link was made by a later version of Treacle, and this one cannot read it.");
  const damaged = new LinkError("This link is damaged or has been cut short. Ask for it again, and copy all of it.");
  if (version !== VERSION) throw damaged;
  // A link at the end of a sentence is often copied with what follows it.
  const work = await unpacked(fields.get("work")?.replace(/[\s.,;:!?)\]>'"]+$/, "") ?? "")
    .then((json) => checkedWork(JSON.parse(json)))
    .catch((error: unknown) => Promise.reject(error instanceof LinkError ? error : damaged));
  if (work.language !== null && !builtIn(work.language)) {
    throw new LinkError(`This link is in the language “${work.language.slice(0, 40)}”, which this version of Treacle lacks.`);
  }
  fields.delete("v");
  fields.delete("work");
  return { work, position: String(fields) };
}
