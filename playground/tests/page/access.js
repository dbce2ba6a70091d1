import assert from "node:assert/strict";
import axe from "axe-core";
import { eventually, link } from "../browser.js";

const PROGRAM = "(define n 1)\n(begin (set! n (+ n 1)) (display n) (when n cuont))";

async function tabTo(you, selector, key = "Tab") {
  for (let count = 0; count < 40; count += 1) {
    if (await you.frame.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
    await you.press(key);
  }
  assert.fail(`${key} does not reach ${selector}`);
}

async function assertAccessible(you) {
  const { violations } = await you.frame.evaluate(() => window.axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"] }));
  assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)), []);
}

const isDark = (you) => you.frame.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128);

export default {
  async "the keyboard alone edits, steps and changes tab, and a screen reader is told each step"(you) {
    await you.visit(link("(+ 1 2)"));
    await you.frame.focus("#open-gallery");
    await tabTo(you, "#next");
    assert.equal(await you.source(), "(+ 1 2)");
    await tabTo(you, ".cm-content", "Shift+Tab");
    await you.press("Control+a");
    await you.type("(not (or #f #t))");
    await you.press("Tab");
    await eventually(async () => assert.equal(await you.source(), "    (not (or #f #t))"));
    await you.settled();
    await you.press("Control+Enter", "ArrowRight");
    await you.sees("#status", "Step 1 of 3. By or. (or #f #t) becomes (or #t)");
    await you.press("Control+Enter", "End", "Escape");
    await tabTo(you, "#tab-steps");
    await you.press("ArrowRight");
    await you.sees("#report", "#f");
    await tabTo(you, "#open-gallery", "Shift+Tab");
    await you.press("Enter", "Tab", "Enter");
    await you.sees("#surface .after", "(sum-of-squares 3 4)");
  },

  async "every tab and dialog passes axe's checks, in light and in dark"(you) {
    await you.visit(link(PROGRAM, "step=5"));
    await you.sees(".problems", /cuont/);
    await you.frame.evaluate(axe.source);
    const wasDark = await isDark(you);
    await assertAccessible(you);
    await you.click("#theme");
    assert.equal(await isDark(you), !wasDark);
    await assertAccessible(you);
    for (const tab of ["macros", "check"]) {
      await you.tab(tab);
      await assertAccessible(you);
    }
    for (const [opener, title] of [["#open-gallery", "Examples"], ["#open-share", "Share"], ["#open-help", "Keys"]]) {
      await you.click(opener);
      await you.sees("dialog h2", title);
      await assertAccessible(you);
      await you.press("Escape");
    }
    await you.reload();
    assert.equal(await isDark(you), !wasDark);
  },

  async "a phone shows the source, the step and the controls at once"(you) {
    await you.page.setViewport({ width: 360, height: 700 });
    await you.visit();
    await you.click("#next");
    const outOfSight = () => you.frame.$$eval("header button, #strip :is(button, select), nav button, #surface mark, .cm-content mark", (all) => {
      const isCovered = (one) => {
        const box = one.getClientRects()[0];
        return box.right > innerWidth || !one.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
      };
      return all.filter((one) => one.checkVisibility() && isCovered(one)).map((one) => one.outerHTML);
    });
    await eventually(async () => assert.deepEqual(await outOfSight(), []));
    for (const tab of ["run", "macros", "rules", "check"]) {
      await you.tab(tab);
      assert.ok(await you.frame.evaluate(() => document.documentElement.scrollWidth <= innerWidth), tab);
    }
  },

  async "after the first load it needs no network, even to load again"(you) {
    await you.visit();
    if (you.site.place === "served") await you.frame.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
    you.site.server.close();
    await you.example("pyret/length.arr");
    await you.reload();
    await you.tab("run");
    await you.sees("#verdict", "Finished");
    assert.match(await you.source(), /^fun len/);
  },
};
