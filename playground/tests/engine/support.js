import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT, TARGET } from "../../build/paths.js";

const TREACLE = process.env.TREACLE ?? join(TARGET, "debug/treacle");

const [client] = buildSync({ entryPoints: [join(ROOT, "playground/src/engine/client.ts")], bundle: true, globalName: "client", write: false }).outputFiles;

/** Gives a function that runs its argument in the built page, with the engine and any further arguments. */
export async function engineOf({ page, site }) {
  await page.goto(site.address);
  await page.evaluate(`${client.text}; window.engine = client.engine; null`);
  return async (work, ...rest) => JSON.parse(await page.evaluate(`(${work})(engine, ...${JSON.stringify(rest)}).then(JSON.stringify)`));
}

export function scheme(text, rest) {
  return { language: "scheme", program: { name: "a.scm", text }, ...rest };
}

/** Runs the command line on a project's files. All commands but `rules` take the program. */
export function commandLine(scratch, { language, program, files = [], input = "" }, command, ...flags) {
  const cwd = mkdtempSync(join(scratch, "project-"));
  for (const file of [language, program, ...files]) if (file.name) writeFileSync(join(cwd, file.name), file.text);
  const all = [command, "--lang", language.name ?? language, ...flags, ...(command === "rules" ? [] : [program.name])];
  const { status, stdout, stderr, error } = spawnSync(TREACLE, all, { cwd, input, encoding: "utf8", maxBuffer: Infinity });
  if (error) throw error;
  return { status, stdout, stderr };
}

export function dataOf(html) {
  return JSON.parse(/type="application\/json"[^>]*>([^<]*)/.exec(html)[1]);
}

/** A run with its terms written out, since the numbers of their rows depend on the order in which they were made. */
export function spelled({ steps, sources, tables: { styles, terms, cells, layers, drawings }, ...rest }) {
  const chain = (cell) => (cell === 0 ? [] : [term(cells[2 * cell - 2]), ...chain(cells[2 * cell - 1])]);
  const list = (style, parts) => `${styles[style - 1].prefix}${parts.join(styles[style - 1].kind ? "" : " ")}${styles[style - 1].suffix}`;
  const term = (row) => row && (drawings[row] ?? (typeof terms[row - 1] === "string" ? terms[row - 1] : list(terms[row - 1][0], chain(terms[row - 1][1]))));
  const state = ([context, focus, rule]) => {
    let text = context === null ? term(focus) : `«${term(focus)}»`;
    for (let layer = context; layer; layer = layers[4 * layer - 4]) {
      const [style, before, after] = layers.slice(4 * layer - 3, 4 * layer);
      text = list(style, [...chain(before).reverse(), text, ...chain(after)]);
    }
    return rule ? `${term(rule)}: ${text}` : text;
  };
  const step = (one) => ({
    ...one,
    rule: term(one.rule),
    term: one.term && state(one.term),
    lit: one.lit && [sources[one.lit[0]].name, ...one.lit.slice(1)],
    store: one.store?.map((pair) => pair.map(term)),
    variables: one.variables?.map((pair) => pair.map(term)),
    mixed: one.mixed?.map(state),
    core: one.core?.map(state),
  });
  const { language, view, mixed, core, keywords, lexicon, selection } = rest;
  // A browser gives up sooner on a core that has no end.
  const shortfall = core?.shortfall?.replace(/of `.*` has not ended after \d+/, "has not ended");
  return { language, view, mixed, shortfall, keywords, lexicon, selection, steps: steps.map(step) };
}

/** To run in the page. Its batches are small, and the passages are added both on the way and at the end. */
export async function wholeTrace(engine, project, options) {
  const trace = engine.trace(project, options);
  await trace.more(3);
  await trace.addPassages();
  while (!trace.isOver) await trace.more(7);
  await trace.addPassages();
  trace.stop();
  return trace.run;
}

/** To run in the page. */
export function outcome(engine, project, command) {
  return engine.start(project, command).outcome;
}
