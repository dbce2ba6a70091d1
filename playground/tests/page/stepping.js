import assert from "node:assert/strict";
import { eventually, link } from "../browser.js";

const EITHER = `(define-syntax either ; é🍯
  (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))
(define (square n) (* n n))
(list 0 (either (> (square 2) 5) (+ 1 2)))`;

const step = async (you) => Number((await you.text("#stage-title")).replace("Step ", ""));

export default {
  async "steps go forward, back, over, out and to a number, with the redex marked in the term and the source"(you) {
    await you.visit(link(EITHER));
    await you.click("#next");
    await you.press("ArrowRight");
    assert.deepEqual(await you.texts("#surface mark, .cm-content mark"), ["(* n n)", "(* 2 2)", "4"]);
    await you.click("#previous");
    await you.sees(".cm-content mark", "(square 2)");
    await you.click("#first");
    await you.click("#over");
    await you.sees("#surface .after", "(list 0 (either (> 4 5) (+ 1 2)))");
    await you.click("#first");
    await you.click("#out");
    await you.sees("#surface .after", "(list 0 (either #f (+ 1 2)))");
    await you.press("g", "5", "Enter");
    await you.sees("#surface .after", "(list 0 3)");
    await you.click("#last");
    await you.sees("#stage .card", "Value(0 3)");
  },

  async "hidden steps, the core and other views are made when they are asked for"(you) {
    await you.visit(link(EITHER, "step=4"));
    await you.click("#surface .unfold");
    await you.sees("#surface .hidden-steps li:first-child pre", "(list 0 (let ((t #f)) (if t t (+ 1 2))))");
    await you.click("#toggle-core");
    await you.sees("#core .after", "(list 0 (+ 1 2))");
    await you.choose("[name=view]", "calls");
    await you.sees("#row-1 .term, #row-2 .term", "(square 2) 4");
    await you.choose("[name=view]", "mixed");
    await you.sees("#rows", /let/);
  },

  async "an endless program is stepped, stopped and stepped again"(you) {
    await you.visit(link("(define (count n) (count (+ n 1)))\n(count 0)", "step=500"));
    await you.sees("#surface .after", "(count 250)");
    await you.sees("#total", /^of \d+\+$/);
    // Both in one turn of the page, since a quick engine could reach its limit between two commands of the driver.
    await you.frame.evaluate(() => new Promise((resolve) => {
      new MutationObserver((_, observer) => {
        if (Number(document.querySelector("#slider").max) < 3000) return;
        observer.disconnect();
        resolve(document.querySelector("#stop").click());
      }).observe(document.querySelector("#total"), { childList: true });
      document.querySelector("#last").click();
    }));
    await you.settled();
    const stopped = await step(you);
    assert.ok(stopped >= 3000, `stopped at ${stopped}`);
    await you.sees("#total", /\+$/);
    await you.click("#next");
    await you.sees("#stage-title", `Step ${stopped + 1}`);
  },

  async "an endless run can be stopped, and the editor works while it goes on"(you) {
    await you.visit(link('(display "begun")\n(newline)\n(let loop () (loop))'));
    await you.click("#tab-run");
    await you.sees("#report", "begun");
    await you.sees("#halt", "Stop");
    await you.click("#halt");
    await you.sees("#verdict", "Stopped");
    await you.sees("#report > pre", "begun");
    await you.click("#tab-run");
    await you.write("(+ 1 2)");
    await you.sees("#report", "3");
  },

  async "a limit, or a worker that dies, loses no text"(you) {
    await you.visit(link("(expt 10 (expt 10 9))", "tab=run"));
    await you.sees("#verdict", "Limit reached");
    await you.frame.evaluate(() => {
      const Real = Worker;
      const faulty = URL.createObjectURL(new Blob(["onmessage = () => { throw new Error('planted') }"]));
      window.mend = () => (window.Worker = Real);
      window.Worker = class extends Real {
        constructor() {
          super(faulty);
          this.addEventListener("error", (event) => event.preventDefault());
        }
      };
    });
    // A worker may have been started ahead, so the fault can take more than one run to show.
    await eventually(async () => {
      await you.write("(* 6 7)");
      assert.equal(await you.text("#verdict"), "The engine failed");
    });
    assert.equal(await you.source(), "(* 6 7)");
    await you.frame.evaluate(() => window.mend());
    await eventually(async () => {
      await you.tab("run");
      assert.equal(await you.text("#report"), "42");
    });
  },

  async "macros expand one at a time, and the steps come back"(you) {
    await you.visit(link(EITHER));
    await you.tab("macros");
    assert.deepEqual(await you.texts("#expansion mark"), ["(either (> (square 2) 5) (+ 1 2))", "(let ((t₁ (> (square 2) 5))) (if t₁ t₁ (+ 1 2)))"]);
    assert.deepEqual(await you.texts("#clauses dd"), ["(> (square 2) 5)", "(+ 1 2)"]);
    await you.choose("#opened", "1");
    await you.sees("#rows .by", /either let/);
    await you.tab("steps");
    await you.press("ArrowRight");
    await you.sees("#surface .after mark", "(* 2 2)");
    await you.tab("rules");
    await you.sees("#report", /^contexts E ::= \(either E /);
    await you.tab("steps");
    await you.sees("#stage-title", "Step 1");
  },

  async "a program reads its input, and its output and store follow the step"(you) {
    const program = { name: "a.py", text: "name = input()\nprint('Hello', name)\n" };
    await you.visit(link({ language: "python", program, input: "Ada\n" }, "step=999"));
    await you.sees("#output pre", "Hello Ada");
    await you.click("#first");
    await you.sees("#output", "Nothing yet");
  },
};
