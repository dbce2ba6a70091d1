// A service worker, so that the page also opens again with no network. It prefers the server's files to its own.

interface LastingEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const FILES = ["./", "index.html", "main.css", "main.js", "engine.js"].map((name) => new URL(name, location.href).href);
const cache = () => caches.open(`treacle ${location.pathname}`);

async function freshOrKept(request: Request, file: string): Promise<Response> {
  const response = await fetch(request).catch(() => undefined);
  if (!response) return (await (await cache()).match(file)) ?? Response.error();
  const copy = response.clone();
  if (response.ok) void cache().then((kept) => kept.put(file, copy));
  return response;
}

addEventListener("install", (event) => {
  // A host may serve the page under only one of its two addresses.
  (event as LastingEvent).waitUntil(cache().then((kept) => Promise.allSettled(FILES.map((file) => kept.add(file)))));
});

addEventListener("fetch", (event) => {
  const { request } = event as LastingEvent;
  const file = request.url.replace(/[?#].*/, "");
  if (FILES.includes(file)) (event as LastingEvent).respondWith(freshOrKept(request, file));
});
