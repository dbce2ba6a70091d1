import assert from "node:assert/strict";
import { readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Visitor, eventually, link } from "../browser.js";

/** As version 1 wrote it. It must open for good. */
const KEPT = "#v=1&step=1&work=eJw9izEKwzAQBL9yrBoLjjzgOjdu84CQQsGSEJxPRpEgYPz34BQpZ5g5oMHyCDlC8KpVwX-zFI0QG6qMvdXcwgY5YGG74nDrDYwePx2CabaVpnsj18klTz92iVz3HicjFY1vyOPJKLaPa8H5BezvJmY";

async function share(you) {
  await you.click("#open-share");
  await you.sees("#share-title", "Share");
  return [await you.value("#share-link"), await you.value("#share-embed")];
}

export default {
  async "a link holds the language, the program, the view and the step"(you) {
    const languageFile = { name: "mine.lang", text: "language mine\nextends lambda\nsugar (From e1 e2) = (- e2 e1) ; é🍯&#%\n" };
    await you.visit(link({ languageFile, program: { name: "a.tr", text: "" } }));
    await you.write("(From (+ 1 2) (* 2 5))");
    await you.choose("[name=view]", "core");
    await you.click("#next");
    const [address] = await share(you);
    const other = await you.another();
    await other.visit(new URL(address).hash);
    await other.sees("#surface .after", "(- 10 (+ 1 2))");
    assert.deepEqual([await other.source("language"), await other.value("[name=view]")], [languageFile.text, "core"]);
    await other.click("#next");
    await eventually(async () => assert.match(await other.frame.evaluate(() => location.hash), /^#v=1&view=core&step=2&work=/));

    await other.frame.evaluate((hash) => (location.hash = hash), KEPT);
    await other.sees("#surface .after", "(And #t (And #f #t))");
  },

  async "a link opens though the last step settles while it is unpacked"(you) {
    await you.visit();
    await you.write("(* 2 (+ 3 4))");
    await you.sees("#status", /^Step 0 of 2/);
    await you.frame.evaluate((hash) => {
      const settled = new Promise((resolve) => new MutationObserver(resolve).observe(document.querySelector("#status"), { childList: true }));
      const { text } = Blob.prototype;
      Blob.prototype.text = function () {
        return settled.then(() => text.call(this));
      };
      document.querySelector("#next").click();
      location.hash = hash;
    }, link("(- 9 1)"));
    await you.sees("#surface .after", "(- 9 1)");
    await you.sees("#status", /^Step 0 of 1/);
    await you.frame.evaluate(() => history.back());
    await eventually(async () => assert.equal(await you.source(), "(* 2 (+ 3 4))"));
  },

  async "the steps are saved as a page of their own"(you) {
    await you.visit(link("(+ 1 (* 2 3))"));
    await share(you);
    await you.click("#export");
    const file = path.join(you.site.scratch, "a.html");
    await eventually(async () => assert.match(await readFile(file, "utf8"), /<\/html>\n$/));
    await you.page.goto(`${pathToFileURL(file)}#step=1`);
    await you.sees("#surface .after", "(+ 1 6)");
    await rm(file);
  },

  async "a bad link gets a message, and the visitor's work stays"(you) {
    await you.visit();
    await you.write("(+ 1 2)");
    const good = link("(* 3 4)", "step=1");
    const cut = /damaged or has been cut short/;
    for (const [fragment, message] of [
      [good.slice(0, -3), cut],
      [good.replace("v=1", "v=2"), /later version/],
      [good.slice(0, 8), cut],
      [link(" ".repeat(20_000_000)), /more than 1,000,000 bytes/],
      [good.replace("work=e", "work=%ff"), cut],
      [link({ language: "cobol", program: { name: "a", text: "" } }), /“cobol”/],
      [link({ language: "scheme", program: { name: "a", text: 7 } }), cut],
    ]) {
      await you.frame.evaluate((hash) => (location.hash = hash), fragment);
      await you.sees("#notice p", message);
      assert.equal(await you.source(), "(+ 1 2)");
      await you.click("#notice button");
    }
    await you.visit(good.slice(0, -10));
    await you.sees("#notice p", cut);
    assert.equal(await you.source(), "(+ 1 2)");
    await you.visit(`${link("(* 3 4)", "tab=what&view=what&step=what")}).`);
    await you.sees("#surface .after", "(* 3 4)");
  },

  async "what a link holds stays text, and the page can reach no network"(you) {
    const { address, requests } = you.site.server;
    const markup = `</script><img src='${address}leak' onerror='window.ran=1'><b>`;
    const text = `(display "${markup}") (error "${markup}")`;
    const work = { language: "scheme", program: { name: markup, text }, files: [{ name: `<b>`, text: "" }], input: markup };
    await you.visit(link(work, "step=99"));
    await you.sees("#output pre", markup);
    for (const tab of ["run", "macros", "check"]) await you.tab(tab);
    await you.choose("#language", "racket");
    await share(you);
    assert.deepEqual(await you.frame.evaluate(() => [window.ran ?? 0, document.querySelectorAll("b, img[onerror]").length]), [0, 0]);
    const fetched = await you.frame.evaluate((url) => fetch(url, { mode: "no-cors" }).then(() => "fetched", () => "refused"), `${address}leak`);
    assert.equal(fetched, "refused");
    assert.deepEqual(requests.filter((url) => url.includes("leak")), []);
  },

  async "the small form is embedded twice in course notes, and keeps no drafts"(you) {
    const frames = [];
    for (const program of ["(+ 1 (* 2 3))", "(- 5 (* 2 2))"]) {
      await you.visit(link(program, "step=1"));
      frames.push((await share(you))[1]);
    }
    const [notes, { server, scratch, place }] = [`<!DOCTYPE html><body style="width: 36rem">${frames.join("")}`, you.site];
    server.pages.set("notes.html", notes);
    await writeFile(path.join(scratch, "notes.html"), notes);
    await you.page.setViewport({ width: 800, height: 1100 });
    await you.page.goto(place === "disk" ? pathToFileURL(path.join(scratch, "notes.html")).href : `${server.address}notes.html`);
    const inFrame = async (handle) => Object.assign(new Visitor(you.page, you.site), { frame: await handle.contentFrame() });
    const [first, second] = await Promise.all((await you.page.$$("iframe")).map(inFrame));
    await first.sees("#surface .after", "(+ 1 6)");
    await second.sees("#surface .after", "(- 5 4)");
    await first.click("#next");
    await first.sees("#surface .after", "7");
    assert.equal(await first.text("header, #strip"), "");
    assert.ok(await first.frame.evaluate(() => document.documentElement.scrollHeight <= innerHeight));
    await first.click(".cm-content");
    await first.write("(+ 2 2)");
    await first.sees("#surface .after", "(+ 2 2)");
    assert.equal(await first.frame.evaluate(() => localStorage.length), 0);
    await eventually(async () => {
      const other = await you.another();
      await other.visit(await first.frame.$eval("#enlarge", (one) => one.hash));
      assert.equal(await other.source(), "(+ 2 2)");
    });
  },
};
