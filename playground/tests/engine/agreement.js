// The engine in the browser against the command line.

import assert from "node:assert/strict";
import { examples } from "../../build/catalog.js";
import { commandLine, dataOf, engineOf, outcome, scheme, spelled, wholeTrace } from "./support.js";

const example = (path) => examples().find((one) => one.path === path).project;

async function assertSameSteps(visitor, inPage, project, options = {}, flags = []) {
  const expected = spelled(dataOf(commandLine(visitor.site.scratch, project, "step", "--format", "html", ...flags).stdout));
  for (const { end } of expected.steps) if (end?.notes) end.notes = end.notes.filter((note) => !note.startsWith("--"));
  assert.ok(expected.steps.some(({ term }) => term), `${project.program.name} has no step`);
  assert.deepEqual(spelled(await inPage(wholeTrace, project, { maxSteps: 10_000, ...options })), expected, project.program.name);
}

export default {
  async "every example has the command line's steps"(visitor) {
    const [inPage, all] = [await engineOf(visitor), examples().filter(({ command }) => command === "step")];
    assert.ok(all.length > 30);
    for (const { project } of all) await assertSameSteps(visitor, inPage, project);
  },

  async "each view and selection has the command line's steps"(visitor) {
    const [inPage, project] = [await engineOf(visitor), scheme("(define (f n) (cond ((= n 0) 1) (else (* n (f (- n 1)))))) (+ 1 (f 2))")];
    for (const view of ["surface", "mixed", "core", "calls"]) await assertSameSteps(visitor, inPage, project, { view }, ["--show", view]);
    for (const flag of ["skip", "only"]) await assertSameSteps(visitor, inPage, project, { [flag]: ["f"] }, [`--${flag}`, "f"]);
    await assertSameSteps(visitor, inPage, project, { open: ["cond"] }, ["--open", "cond"]);
  },

  async "input, files, drawings and large numbers have the command line's steps"(visitor) {
    const inPage = await engineOf(visitor);
    const projects = [
      scheme("(list (read) (read-line) (read-line))", { input: "(1 λ) rest\nlast" }),
      scheme('(include "./b.scm") (twice 4)', { files: [{ name: "b.scm", text: "(define (twice n) (* 2 n))" }] }),
      scheme('\uFEFF(list "😀"\r\n (* 4294967296 4294967296) (+ 2147483647 1) (exp 1))'),
      scheme('#lang htdp/bsl\n(require 2htdp/image)\n(beside (circle (+ 1 4) "solid" "red") (square 9 "solid" "blue"))'),
      { language: "python", program: { name: "a.py", text: "n = int(input())\nprint(n * 2 ** 40)\n" }, input: "21\n" },
    ];
    for (const project of projects) await assertSameSteps(visitor, inPage, project);
  },

  async "commands print what the command line prints"(visitor) {
    const inPage = await engineOf(visitor);
    const cases = [
      [example("scheme/metacircular.scm"), { name: "run" }],
      [example("python/aliasing.py"), { name: "run" }],
      [example("models/threads.lang"), { name: "run" }],
      [scheme('(with-output-to-file "t" (lambda () (write 42))) (with-input-from-file "t" read) (exit 7)'), { name: "run" }],
      [scheme("(display 1) (car 2)"), { name: "run" }],
      [example("typed/sugars.tr"), { name: "type" }],
      [example("models/hindley-milner.lang"), { name: "derive" }],
      [example("bool/and-or.tr"), { name: "rules" }],
      [example("typed/sugars.tr"), { name: "rules", sugars: ["Let"], derivations: ["scope", "types"] }, "--scope", "--types", "Let"],
      [example("bool/and-or.tr"), { name: "expand", steps: true }, "--steps"],
      [example("models/lists.lang"), { name: "check", random: 20, seed: 1 }, "--random", "20", "--seed", "1"],
    ];
    for (const [project, command, ...flags] of cases) {
      const { status, output, diagnostics } = await inPage(outcome, project, command);
      const stderr = diagnostics.map(({ report }) => report).join("\n");
      const expected = commandLine(visitor.site.scratch, project, command.name, ...flags);
      assert.deepEqual({ status, stdout: output, stderr }, { ...expected, stdout: expected.stdout.replaceAll("--seed", "seed") });
    }
    const swap = example("scheme/swap.scm");
    const expansions = JSON.parse((await inPage(outcome, swap, { name: "expansions" })).output);
    assert.deepEqual(expansions, dataOf(commandLine(visitor.site.scratch, swap, "expand", "--format", "html").stdout));
  },

  async "no message names a flag of the command line"(visitor) {
    const inPage = await engineOf(visitor);
    const cases = [
      [scheme("#lang nowhere\n1"), { name: "run" }],
      [scheme("(expt 10 (expt 10 9))"), { name: "run" }],
      [scheme("(list \0)"), { name: "run" }],
      [{ ...scheme("1"), language: "nowhere" }, { name: "run" }],
      [example("bool/and-or.tr"), { name: "rules", derivations: ["judgments"] }],
      [example("bool/and-or.tr"), { name: "derive" }],
    ];
    for (const [project, command] of cases) {
      const [{ report }] = (await inPage(outcome, project, command)).diagnostics;
      assert.doesNotMatch(report, /--[a-z]|`treacle /);
    }
  },

  async "a diagnostic points into its file, as JavaScript counts"(visitor) {
    const inPage = await engineOf(visitor);
    const pointedAt = async (project, { name, text }) => {
      const [{ kind, labels }] = (await inPage(outcome, project, { name: "check" })).diagnostics;
      assert.equal(labels[0].file, name);
      return [kind, text.slice(labels[0].from, labels[0].to)];
    };
    const project = scheme('(list "😀λ" nowhere)');
    assert.deepEqual(await pointedAt(project, project.program), ["invalid", "nowhere"]);
    const language = { name: "mine.lang", text: "; 😀\nlanguage mine\nextends nowhere\n" };
    assert.deepEqual(await pointedAt({ ...project, language }, language), ["invalid", "nowhere"]);
    const { steps } = await inPage(wholeTrace, { ...project, language }, {});
    assert.deepEqual(steps.map(({ starts, end }) => [starts, end.kind]), [[true, "invalid"]]);
  },
};
