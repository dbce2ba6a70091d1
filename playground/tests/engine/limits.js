// Programs that never end, or would fill the memory or the stack.

import assert from "node:assert/strict";
import { engineOf, outcome, scheme, spelled, wholeTrace } from "./support.js";

const RUN = { name: "run" };
const COUNTING = "(define (count n) (count (+ n 1))) (count 0)";

async function assertLimit(inPage, text, message) {
  const { status, diagnostics } = await inPage(outcome, scheme(text), RUN);
  assert.deepEqual([status, diagnostics.map(({ kind }) => kind)], [3, ["limit"]]);
  assert.match(diagnostics[0].message, message);
  assert.doesNotMatch(diagnostics[0].report, /--max/);
  assert.equal((await inPage(outcome, scheme("(+ 1 2)"), RUN)).output, "3\n");
}

export default {
  async "an endless program is stepped on demand, and stopped"(visitor) {
    const inPage = await engineOf(visitor);
    const { counts, run } = await inPage(async (engine, project) => {
      const [trace, counts] = [engine.trace(project), []];
      for (let count = 0; count < 4; count += 1) counts.push([await trace.more(1), trace.run.steps.length]);
      await trace.addPassages();
      const core = { ...trace.run.core };
      trace.stop();
      await trace.more(1);
      return { counts, run: { ...trace.run, core } };
    }, scheme(COUNTING));
    assert.deepEqual(counts, [[0, 1], [1, 2], [2, 3], [3, 4]]);
    assert.deepEqual(run.core, { shortfall: null });
    const steps = spelled(run).steps.map(({ term, end }) => term ?? end.kind);
    assert.deepEqual(steps, ["«(count 0)»", "(count «(+ 0 1)»)", "«(count 1)»", "(count «(+ 1 1)»)", "interrupted"]);
  },

  async "a trace ends at its limit on steps"(visitor) {
    const { steps } = await (await engineOf(visitor))(wholeTrace, scheme(COUNTING), { maxSteps: 30 });
    const { kind, message, notes } = steps.at(-1).end;
    assert.deepEqual([kind, message, notes.filter((note) => note.includes("--"))], ["limit", "stopped after 30 steps", []]);
  },

  async "an endless run keeps its output when stopped, and holds up no other"(visitor) {
    const inPage = await engineOf(visitor);
    const [other, stopped] = await inPage(
      async (engine, endless, brief) => {
        let job;
        await new Promise((resolve) => (job = engine.start(endless, { name: "run" }, resolve)));
        const other = await engine.start(brief, { name: "run" }).outcome;
        job.stop();
        return [other, await job.outcome];
      },
      scheme('(display "begun") (let loop () (loop))'),
      scheme("(+ 1 2)"),
    );
    assert.equal(other.output, "3\n");
    assert.deepEqual([stopped.status, stopped.output, stopped.diagnostics[0].kind], [130, "begun", "interrupted"]);
  },

  async "recursion a million deep has its value"(visitor) {
    const text = "(define (up n) (if (= n 0) '() (cons n (up (- n 1))))) (length (up 1000000))";
    assert.equal((await (await engineOf(visitor))(outcome, scheme(text), RUN)).output, "1000000\n");
  },

  async "a term 500 deep is stepped"(visitor) {
    const { steps } = spelled(await (await engineOf(visitor))(wholeTrace, scheme(`${"(+ 1 ".repeat(500)}0${")".repeat(500)}`), {}));
    assert.deepEqual([steps.length, steps.at(-1).term], [501, "500"]);
  },

  async "an endless expansion is located, and a long one ends"(visitor) {
    const inPage = await engineOf(visitor);
    const endless = scheme("(define-syntax m (syntax-rules () ((_ e) (let ((x 1)) (m e))))) (m 1)");
    for (const name of ["check", "expand", "expansions"]) {
      const [{ message, labels }] = (await inPage(outcome, endless, { name })).diagnostics;
      assert.match(message, /expan/);
      assert.equal(labels[0]?.file, "a.scm", name);
    }
    const doubling = `(define-syntax m (syntax-rules () ((_ () ()) 0) ((_ () (a b ...)) (m () (b ...))) ((_ (n k ...) (a ...)) (m (k ...) (a ... a ...)))))`;
    assert.equal((await inPage(outcome, scheme(`${doubling} (m (1 2 3 4 5 6 7 8 9) (1))`), RUN)).output, "0\n");
  },

  async "each limit is reported, and the engine goes on"(visitor) {
    const inPage = await engineOf(visitor);
    await assertLimit(inPage, "(define (f) (+ 1 (f))) (f)", /frames deep/);
    await assertLimit(inPage, '(let loop () (display "again and again") (loop))', /at most 1000000 bytes/);
    await assertLimit(inPage, "(define-syntax m (syntax-rules () ((_ e) (m (e))))) (m 1)", /expansion of `m` has not ended/);
    await assertLimit(inPage, "(let loop ((all (list (expt 2 1000000)))) (loop (cons (+ (car all) 1) all)))", /memory limit/);
    const { steps } = await inPage(wholeTrace, scheme(`${"(let ((x 1)) ".repeat(20_000)}x${")".repeat(20_000)}`), {});
    assert.deepEqual([steps.at(-1).end.kind, steps.at(-1).end.message], ["limit", "something is nested too deeply for the browser's stack"]);
  },
};
