import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { eventually, link } from "../browser.js";

const model = (name) => readFile(new URL(`../../../examples/models/${name}`, import.meta.url), "utf8");

export default {
  async "the editor colours, matches brackets and indents"(you) {
    await you.visit();
    await you.write('(if "a)" 1 #\\() ; so');
    for (const [kind, text] of [["keyword", "if"], ["string", '"a)" #\\('], ["literal", "1"], ["comment", "; so"]]) {
      await you.sees(`#program-panel .cm-content .${kind}`, text);
    }
    await you.press("Home");
    await you.sees(".cm-matchingBracket", "( )");
    await you.press("Control+a");
    await you.type("(define (f x)\n(list 1\n2))\n(f 0)");
    await eventually(async () => assert.equal(await you.source(), "(define (f x)\n  (list 1\n        2))\n(f 0)"));

    await you.choose("#language", "python");
    await you.frame.focus("#program-panel .cm-content");
    await you.press("Control+a");
    await you.type("if True:\nx = 'a' # so\ny");
    await eventually(async () => assert.equal(await you.source(), "if True:\n    x = 'a' # so\n    y"));
    await you.sees("#program-panel .comment", "# so");
  },

  async "errors are shown in place, and go when they are mended"(you) {
    await you.visit(link('(display "é🍯")\n(if #t 1 (+ cuont 1))'));
    await you.sees(".cm-lintRange", "cuont");
    await you.sees(".problems", "Line 2: cuont is not bound");
    await you.write("(+ 1 (car 2))");
    await you.sees(".cm-lintRange", "(car 2)");
    await you.write("(+ 1");
    await you.sees(".problems", /never closed/);
    await you.sees("#stage .note", "a.scm:1: expected a ) to match it");
    await you.write("(+ 1 2)");
    await you.sees(".cm-lintRange, .problems", "");
  },

  async "a language's rules change as it is typed, and its program steps"(you) {
    await you.visit(link({ language: "lambda", program: { name: "a.tr", text: "(From (+ 1 2) (* 2 5))" } }));
    await you.choose("#language", "");
    await you.tab("rules");
    await you.write("language mine extends lambda\nsugar (From e1 e2) = (- e2 e1)", "language");
    await you.sees("#report", "contexts E ::= (From e1 E) | (From E v2) rule From (From v1 v2) --> (- v2 v1)");
    await you.press("Backspace", "Backspace", "Backspace", "Backspace", "Backspace", "Backspace");
    await you.sees("#language-panel .problems", /^Line 2: .*never closed/);
    await you.type("e1 e2)");
    await you.sees("#report", "contexts E ::= (From E e2) | (From v1 E) rule From (From v1 v2) --> (- v1 v2)");
    await you.tab("steps");
    await you.click("#next");
    await you.sees("#surface .after", "(From 3 (* 2 5))");
    await you.choose("#language", "bool");
    await you.choose("#language", "");
    assert.match(await you.source("language"), /\(- e1 e2\)$/);
  },

  async "properties are tested, and a planted bug is found"(you) {
    const work = (text) => ({ languageFile: { name: "lists.lang", text }, program: { name: "a.tr", text: "" } });
    const sound = await model("lists.lang");
    await you.visit(link(work(sound), "tab=check&seed=1"));
    await you.choose("[name=random]", "30");
    await you.sees("#report", /progress.*preservation/);
    await you.sees("#verdict", "Finished");
    await you.visit(link(work(sound.replace(/^rule .*\n/m, "")), "tab=check&seed=1&random=100"));
    await you.sees("#report .fault", /progress/);
  },

  async "the gallery opens examples, and another language brings its own"(you) {
    await you.visit();
    await you.choose("#language", "bool");
    await you.sees("#surface .after", "(And (Or #t #f) (And #f #t))");
    await you.example("python/search.py");
    assert.equal(await you.value("#language"), "python");
    await you.sees("#program-panel .keyword", /^def for in if/);
    await you.example("typed/sugars.tr");
    await you.tab("run");
    await you.choose("[name=result]", "type");
    await you.sees("#report", /Nat/);
    await you.example("models/lists.lang");
    assert.match(await you.source("language"), /^; The simply typed/);
  },
};
