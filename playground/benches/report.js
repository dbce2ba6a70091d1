// Measures the built folder, and prints the tables of docs/playground.md.

import { readFileSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { examples } from "../build/catalog.js";
import { SITE } from "../build/paths.js";
import { launch, link, serve } from "../tests/browser.js";
import { engineOf } from "../tests/engine/support.js";

const PROGRAMS = ["bool/and-or.tr", "scheme/recursion.scm", "scheme/metacircular.scm", "python/search.py"];
const LOADS = 3;
const MOST_STEPS = 200;

/** Runs in the page, before its scripts. */
function watchForFirstStep() {
  window.firstStep = new Promise((resolve) => {
    const look = () => (document.querySelector("#surface pre") ? resolve(performance.now()) : requestAnimationFrame(look));
    look();
  });
}

/** Runs in the page. Each time is from a click until the step is laid out. */
async function timesToShow(most) {
  const [next, times] = [document.querySelector("#next"), []];
  while (times.length < most && next.ariaDisabled !== "true") {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const start = performance.now();
    next.click();
    document.body.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times;
}

/** Runs in the page. Each time is from asking the worker for one step until the page has it. */
async function timesToMake(engine, project, most) {
  const [trace, times] = [engine.trace(project), []];
  await trace.more(1);
  while (times.length < most && !trace.isOver) {
    const start = performance.now();
    await trace.more(1);
    times.push(performance.now() - start);
  }
  trace.stop();
  return times;
}

function medianAndWorst(times) {
  const sorted = times.toSorted((a, b) => a - b);
  return `${sorted[sorted.length >> 1].toFixed(1)}, ${sorted.at(-1).toFixed(1)} ms`;
}

async function measure(browser, site, project) {
  const loads = [];
  for (;;) {
    const context = await browser.createBrowserContext();
    const page = await context.newPage();
    await page.evaluateOnNewDocument(watchForFirstStep);
    await page.goto(site.address + link(project));
    loads.push(await page.evaluate("firstStep"));
    const shown = loads.length === LOADS && (await page.evaluate(timesToShow, MOST_STEPS));
    const made = shown && (await (await engineOf({ page, site }))(timesToMake, project, MOST_STEPS));
    await context.close();
    if (made) return [`${Math.round(Math.min(...loads))} ms`, medianAndWorst(made), medianAndWorst(shown)];
  }
}

const files = readdirSync(SITE).map((name) => readFileSync(join(SITE, name)));
const megabytes = (all) => (all.reduce((sum, { length }) => sum + length, 0) / 1e6).toFixed(2);
console.log(`The folder has ${megabytes(files)} MB, and ${megabytes(files.map((file) => gzipSync(file)))} MB with gzip.\n`);
console.log("| browser | example | first step | making a step | showing a step |\n| --- | --- | ---: | ---: | ---: |");
const site = await serve();
for (const name of process.env.BROWSERS?.split(",") ?? ["chromium", "firefox"]) {
  const browser = await launch(name, tmpdir());
  for (const { path, project } of examples().filter(({ path }) => PROGRAMS.includes(path))) {
    console.log(`| ${[name, `\`${path}\``, ...(await measure(browser, site, project))].join(" | ")} |`);
  }
  await browser.close();
}
site.close();
