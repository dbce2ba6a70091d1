import assert from "node:assert/strict";
import { readFile, rm } from "node:fs/promises";
import path from "node:path";
import { eventually, link } from "../browser.js";

const PROGRAM = '(string-length "é🍯\nλ")\n';
const utf16 = Buffer.from(`\uFEFF${PROGRAM.replaceAll("\n", "\r\n")}`, "utf16le");

async function draftsOf(you) {
  await you.click("#open-gallery");
  const texts = await you.texts("#shelves li:has(.quiet) code");
  await you.press("Escape");
  return texts.sort();
}

export default {
  async "work survives a reload, a new tab, an example and a link"(you) {
    await you.visit();
    await you.write("(* 2 (+ 3 4))");
    await you.click("#next");
    await you.sees("#status", /^Step 1 of 2/);
    await you.reload();
    await you.sees("#surface .after", "(* 2 7)");

    await you.frame.evaluate((hash) => (location.hash = hash), link("(- 9 1)"));
    await you.sees("#surface .after", "(- 9 1)");
    await you.sees("#status", /^Step 0 of 1/);
    await you.frame.evaluate(() => history.back());
    await you.sees("#surface .after", "(* 2 7)");

    const other = await you.another();
    await other.visit(link("(- 9 1)"));
    await other.example("bool/and-or.tr");
    await other.visit(link("(- 9 1)"));
    await other.write("(- 9 2)");
    await other.reload();
    assert.equal(await other.source(), "(- 9 2)");
    assert.deepEqual(await draftsOf(other), ["(* 2 (+ 3 4))", "(- 9 2)"]);

    const third = await you.another();
    await third.visit();
    assert.equal(await third.source(), "(- 9 2)");
    await third.write("(- 9 3)");
    await other.page.bringToFront();
    await other.write("(- 9 4)");
    await eventually(async () => assert.deepEqual(await draftsOf(other), ["(* 2 (+ 3 4))", "(- 9 3)", "(- 9 4)"]));
  },

  async "a browser that will not store work says so, and goes on"(you) {
    await you.visit();
    await you.frame.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    });
    await you.write("(+ 1 2)");
    await you.sees("#notice p", /cannot keep your work/);
    await you.sees("#surface .after", "(+ 1 2)");
  },

  async "a file opens the same however it was saved"(you) {
    await you.visit(link("", "tab=run"));
    const forms = { bom: `\uFEFF${PROGRAM}`, crlf: PROGRAM.replaceAll("\n", "\r\n"), cr: PROGRAM.replaceAll("\n", "\r"), le: utf16, be: Buffer.from(utf16).swap16() };
    for (const [name, bytes] of Object.entries(forms)) {
      await you.open({ [`${name}.scm`]: bytes });
      await eventually(async () => assert.equal(await you.value("#program-panel .name"), `${name}.scm`));
      await you.settled();
      assert.deepEqual([await you.source(), await you.text("#report")], [PROGRAM, "4"]);
    }
    for (const [bytes, message] of [["a\0b", /not plain text/], ["1".repeat(1_000_001), /more than 1,000,000 bytes/]]) {
      await you.open({ "bad.scm": bytes });
      await you.sees("#notice p", message);
      assert.equal(await you.source(), PROGRAM);
    }
    await you.open({ "old.scm": Buffer.from('"caf\xe9"', "latin1") });
    await you.sees("#notice p", /old.scm is not in UTF-8/);
  },

  async "files choose their language, include each other, and are saved"(you) {
    await you.visit(link("", "tab=run"));
    await you.open({ "sum.PY": "print(1 + 2)" });
    await you.sees("#report", "3");
    await you.write('print(open("words.txt").read())');
    await you.open({ "words.txt": "one two" });
    await you.sees("#report", "one two");
    await you.open({ "a-part.scm": "(define n 5)", "whole.scm": '(load "a-part.scm")\n(* n n)' });
    await you.sees("#report", "25");
    const language = "language mine\nextends lambda\nsugar (Twice e) = (* 2 e) ; λ\n";
    await you.open({ "mine.lang": language, "twice.tr": "(Twice 21)" });
    await you.sees("#report", "42");
    await you.click("#language-panel .save");
    await you.frame.focus("#program-panel .cm-content");
    await you.press("Control+s");
    for (const [name, text] of [["mine.lang", language], ["twice.tr", "(Twice 21)"]]) {
      const file = path.join(you.site.scratch, name);
      await eventually(async () => assert.equal(await readFile(file, "utf8"), text));
      await rm(file);
    }
  },
};
