// Measures the built folder, and prints the tables of docs/playground.md.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { examples } from "../build/catalog.js";
import { SITE } from "../build/paths.js";
import { launch, link, serve } from "../tests/browser.js";
import { engineOf } from "../tests/engine/support.js";

const PROGRAMS = ["lambda/recursive-sugars.tr", "scheme/recursion.scm", "scheme/metacircular.scm", "python/search.py"];
const VISITS = 3;
const MOST_STEPS = 100;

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

function median(times) {
  return times.toSorted((a, b) => a - b)[times.length >> 1];
}

/** The milliseconds of processor time that each renderer has had, on all its threads. */
async function rendererTimes(browser) {
  const { processInfo } = await (await browser.target().createCDPSession()).send("SystemInfo.getProcessInfo");
  return new Map(processInfo.filter(({ type }) => type === "renderer").map(({ id, cpuTime }) => [id, 1000 * cpuTime]));
}

/** Gives what some work gives, and the processor time of the renderer that was busiest during it. */
async function withProcessorTime(browser, work) {
  const [before, result, after] = [await rendererTimes(browser), await work(), await rendererTimes(browser)];
  return [result, Math.max(...[...after].map(([id, time]) => time - (before.get(id) ?? 0)))];
}

/** A visit with nothing cached. Gives a row of the table. */
async function visit(browser, site, project) {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  // The new window starts processes of its own, which are no part of the visit.
  await pause(2000);
  await page.evaluateOnNewDocument(watchForFirstStep);
  const first = await withProcessorTime(browser, () => page.goto(site.address + link(project)).then(() => page.evaluate("firstStep")));
  const [shown, showing] = await withProcessorTime(browser, () => page.evaluate(timesToShow, MOST_STEPS));
  const inPage = await engineOf({ page, site });
  const made = await inPage(timesToMake, project, MOST_STEPS);
  await context.close();
  return [...first, median(made), median(shown), showing / shown.length];
}

const files = readdirSync(SITE).map((name) => readFileSync(join(SITE, name)));
const megabytes = (all) => (all.reduce((sum, { length }) => sum + length, 0) / 1e6).toFixed(2);
console.log(`The folder has ${megabytes(files)} MB, and ${megabytes(files.map((file) => gzipSync(file)))} MB with gzip.\n`);
console.log("| example | first step | its processor time | making a step | showing a step | its processor time |");
console.log("| --- | ---: | ---: | ---: | ---: | ---: |");
const [site, browser] = [await serve(), await launch("chromium")];
for (const { path, project } of examples().filter(({ path }) => PROGRAMS.includes(path))) {
  const visits = [];
  while (visits.length < VISITS) visits.push(await visit(browser, site, project));
  const best = visits[0].map((_, column) => Math.min(...visits.map((times) => times[column])));
  console.log(`| \`${path}\` | ${best.map((time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`).join(" | ")} |`);
}
await browser.close();
site.close();
