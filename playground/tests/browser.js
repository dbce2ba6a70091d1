// Runs tests of the built folder in each browser, served on localhost and opened from disk.
// BROWSERS=chromium and PLACES=disk narrow them. Nothing here waits for a time, only for a condition.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import puppeteer from "puppeteer-core";

const FOLDER = fileURLToPath(new URL("../../target/playground/", import.meta.url));
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);

function onPath(...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)));
  return paths.find(existsSync) ?? assert.fail(`${names[0]} is not on PATH`);
}

const LAUNCHES = {
  // The shell opens no window with toolbars for each test, and so is quicker. Chromium will not run as root with its sandbox.
  chromium: () => ({
    executablePath: onPath("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"),
    headless: "shell",
    pipe: true,
    args: process.getuid?.() === 0 ? ["--no-sandbox"] : [],
  }),
  firefox: (downloads) => ({
    browser: "firefox",
    executablePath: onPath("firefox-esr", "firefox"),
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloads, "browser.download.alwaysOpenPanel": false },
  }),
};

export function launch(name, downloads) {
  return puppeteer.launch({ ...LAUNCHES[name](downloads), timeout: PATIENCE_MS, defaultViewport: { width: 1280, height: 800 } });
}

/** Serves the folder under a path, as a course's site would, with any `pages` beside it. */
export async function serve() {
  const [requests, pages] = [[], new Map()];
  const server = createServer(async (request, response) => {
    requests.push(request.url);
    const name = path.basename(request.url.replace(/\/$/, "/index.html"));
    const body = pages.get(name) ?? (await readFile(path.join(FOLDER, name)).catch(() => null));
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[path.extname(name)] ?? "text/plain", "cache-control": "no-store" });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { address: `http://127.0.0.1:${server.address().port}/course/treacle/`, requests, pages, close };
}

/** A fragment in version 1 of the format, made without the page's code. */
export function link(work, position = "") {
  const whole = typeof work === "string" ? { language: "scheme", program: { name: "a.scm", text: work } } : work;
  return `#v=1&${position && `${position}&`}work=${deflateSync(JSON.stringify(whole)).toString("base64url")}`;
}

/** Tries an assertion until it holds. */
export async function eventually(assertion) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await new Promise((resolve) => setTimeout(resolve, 40))) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Visitor {
  constructor(page, site) {
    Object.assign(this, { page, frame: page, site });
  }

  async visit(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(this.site.address + fragment);
    await this.settled();
  }

  async reload() {
    await this.page.reload();
    await this.settled();
  }

  /** Waits until the results are those of the current work, and no more are being made. */
  settled() {
    return eventually(async () => assert.ok(await this.frame.$("#result[aria-busy=false]:not(.stale)"), "the page is busy"));
  }

  /** The text of each visible element that a selector finds. */
  texts(selector) {
    return this.frame.$$eval(selector, (all) => all.filter((one) => one.checkVisibility({ visibilityProperty: true })).map((one) => one.textContent));
  }

  async text(selector) {
    return (await this.texts(selector)).join(" ").replace(/\s+/g, " ").trim();
  }

  sees(selector, wanted) {
    return eventually(async () => (wanted instanceof RegExp ? assert.match : assert.equal)(await this.text(selector), wanted));
  }

  value(selector) {
    return this.frame.$eval(selector, (one) => one.value);
  }

  async source(panel = "program") {
    const lines = await this.frame.$$eval(`#${panel}-panel .cm-line`, (all) => all.map((one) => (one.querySelector(".cm-placeholder") ? "" : one.textContent)));
    return lines.join("\n");
  }

  click(selector) {
    return this.frame.click(selector);
  }

  /** Each is a key, after any modifiers: `Control+a`. */
  async press(...chords) {
    for (const chord of chords) {
      const keys = chord.split(/\+(?=.)/);
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Types in place of all that an editor holds. */
  async write(text, panel = "program") {
    await this.frame.focus(`#${panel}-panel .cm-content`);
    await this.press("Control+a");
    await this.type(text);
    await eventually(async () => assert.equal(await this.source(panel), text));
    await this.settled();
  }

  async choose(selector, value) {
    await this.frame.select(selector, value);
    await this.settled();
  }

  async tab(name) {
    await this.click(`#tab-${name}`);
    await this.settled();
  }

  async example(file) {
    await this.click("#open-gallery");
    await this.click(`[data-example="${file}"] button`);
    await this.settled();
  }

  async open(files) {
    const folder = await mkdtemp(path.join(this.site.scratch, "files-"));
    for (const [name, bytes] of Object.entries(files)) await writeFile(path.join(folder, name), bytes);
    await (await this.page.$("#picker")).uploadFile(...Object.keys(files).map((name) => path.join(folder, name)));
  }

  /** Opens another tab, which shares this one's storage. */
  async another() {
    return new Visitor(await this.page.browserContext().newPage(), this.site);
  }
}

/** `tests` maps each name to a function of a `Visitor`. Each has storage of its own, and must raise no error in the page. */
export function inEveryBrowser(tests) {
  const chosen = (variable, all) => process.env[variable]?.split(",") ?? all;
  for (const browserName of chosen("BROWSERS", Object.keys(LAUNCHES))) {
    describe(browserName, () => {
      let browser, scratch;
      before(async () => {
        scratch = await mkdtemp(path.join(tmpdir(), "treacle-"));
        browser = await launch(browserName, scratch);
      });
      after(async () => {
        await browser?.close();
        await rm(scratch, { recursive: true });
      });
      for (const place of chosen("PLACES", ["served", "disk"])) {
        for (const [name, test] of Object.entries(tests)) {
          it(`${place}: ${name}`, async () => {
            const server = await serve();
            const address = place === "disk" ? pathToFileURL(path.join(FOLDER, "index.html")).href : server.address;
            const context = await browser.createBrowserContext(browserName === "chromium" ? { downloadBehavior: { policy: "allow", downloadPath: scratch } } : {});
            try {
              const [page, errors] = [await context.newPage(), []];
              page.setDefaultTimeout(PATIENCE_MS);
              page.on("pageerror", (error) => errors.push(error.message));
              await test(new Visitor(page, { address, server, scratch, browserName, place }));
              assert.deepEqual(errors, []);
            } finally {
              server.close();
              await context.close();
            }
          });
        }
      }
    });
  }
}
