// Work that the browser keeps. An example, a link or a file becomes a new draft, so nothing overwrites another's text.

import { type Visit, type Work, checkedWork } from "./work.ts";

const PREFIX = "treacle-draft-";

export interface Draft {
  key: string;
  /** When it was last changed, in milliseconds. */
  time: number;
  work: Work;
}

/** A browser may deny a page its storage or find it full, and what is stored may have been damaged. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function draftAt(key: string): Draft | undefined {
  return attempt(() => {
    const { time, work } = JSON.parse(localStorage.getItem(key) ?? "") as Draft;
    return { key, time: Number(time), work: checkedWork(work) };
  });
}

/** The last to be changed comes first. */
export function drafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
  return keys.flatMap((key) => draftAt(key) ?? []).sort((a, b) => b.time - a.time);
}

export function discard({ key }: Draft): void {
  localStorage.removeItem(key);
}

/** Stores work in place of its last draft, unless another tab has changed that since. Gives nothing if it cannot. */
export function keep(work: Work, last: Draft | undefined): Draft | undefined {
  const isOurs = last && attempt(() => localStorage.getItem(last.key)?.startsWith(`{"time":${last.time},`));
  const own = isOurs ? last : drafts().find((draft) => JSON.stringify(draft.work) === JSON.stringify(checkedWork(work)));
  const key = own?.key ?? PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
  const time = Date.now();
  return attempt(() => {
    localStorage.setItem(key, JSON.stringify({ time, work }));
    return { key, time, work };
  });
}

/** What this tab or frame is showing, for when it is reloaded. */
export interface Showing extends Visit {
  draft?: Draft;
}

export function rememberTab(name: string, { work, position, draft }: Showing): void {
  attempt(() => sessionStorage.setItem(`treacle-tab${name}`, JSON.stringify({ work, position, key: draft?.key, time: draft?.time })));
}

export function recallTab(name: string): Showing | undefined {
  return attempt(() => {
    const stored = JSON.parse(sessionStorage.getItem(`treacle-tab${name}`) ?? "") as Visit & Partial<Draft>;
    const work = checkedWork(stored.work);
    return { work, position: String(stored.position), draft: stored.key ? { key: stored.key, time: Number(stored.time), work } : undefined };
  });
}
