// Editing on the coding sheet.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  card,
  downloaded,
  drop,
  openSite,
  press,
  sees,
  shipped,
  texts,
  turnTo,
} from "./support.mjs";

const site = await openSite();
after(site.close);

const FIRST = "tutorial/1-first-card.deck";

/** Opens the first deck of the tutorial, with the cursor at the start of a line. */
async function sheetAt(t, line) {
  const page = await site.visit(t, "#sheet=1-first-card");
  await sees(page, "h2", "No slips found");
  await page.getByRole("textbox", { name: "Coding sheet" }).focus();
  await keys(page, ...Array(line - 1).fill("ArrowDown"));
  return page;
}

async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

const tabs = (count) => Array(count).fill("Tab");
const lineOf = async (page, number) => (await texts(page, ".cm-line"))[number - 1].trimEnd();

test("Tab goes from field to field, and the card shows what is typed", async (t) => {
  const page = await sheetAt(t, 4);
  const picture = page.getByRole("img", { name: "punched card" });
  await keys(page, "End", "Enter");
  await page.keyboard.type("print it");
  await keys(page, ...tabs(6));
  await sees(page, "figcaption", "Card 5, column 51SYMB");
  await page.keyboard.type("j152");
  assert.equal(await lineOf(page, 5), card("          J152", "PRINT IT"));
  await picture.and(page.locator("[src*='J152']")).waitFor();
  await keys(page, "Shift+Tab", "Shift+Tab");
  await sees(page, "figcaption", "column 50Q");
});

test("a change in one field moves no other, unless the user wants it to", async (t) => {
  const page = await sheetAt(t, 5);
  await page.keyboard.type("now ");
  await keys(page, ...tabs(4));
  await page.keyboard.type("10");
  await keys(page, "Delete", "Delete", "ArrowRight", "Backspace");
  assert.equal(await lineOf(page, 5), card("        102     0", "NOW PRINT IT, AND END"));
  await page.keyboard.type("j15");
  assert.equal(await lineOf(page, 5), card("        10J152  0", "NOW PRINT IT, AND END"));

  await page.getByLabel("Keep fields in their columns").uncheck();
  await page.getByRole("textbox", { name: "Coding sheet" }).press("Backspace");
  assert.equal(await lineOf(page, 5), card("        10J12  0", "NOW PRINT IT, AND END"));
});

test("a slip is found as it is typed, and its fix is a click away", async (t) => {
  const page = await sheetAt(t, 4);
  await keys(page, "End", "Backspace");
  await page.keyboard.type("o");
  await sees(page, ".cm-lintRange", /^O$/);
  await sees(page, ".findings .where", "line 4, column 5");
  await page.locator(".fix", { hasText: "A0" }).first().click();
  await sees(page, "h2", "No slips found");
  assert.equal(String(await downloaded(page, "Download")), shipped(FIRST));
  await page.getByRole("textbox", { name: "Coding sheet" }).press("Control+z");
  await sees(page, ".cm-lintRange", /^O$/);
});

test("a fix reaches into a file that the deck includes", async (t) => {
  const page = await site.visit(t);
  await drop(
    page,
    ["job.deck", "$INCLUDE       part.txt\n"],
    ["part.txt", shipped(FIRST).replace("10A0", "10AO")],
  );
  await sees(page, ".findings .where", "part.txt, line 4");
  await page.locator(".fix", { hasText: "A0" }).first().click();
  await sees(page, "h2", "No slips found");
  await sees(page, ".tabs [aria-pressed=true]", "part.txt");
  assert.equal(String(await downloaded(page, "Download")), shipped(FIRST));
});

test("edits survive a reload, are what runs, and can be given up", async (t) => {
  const page = await sheetAt(t, 4);
  await keys(page, "End", "Backspace", "Backspace");
  await page.keyboard.type("j7");
  await page.reload();
  await sees(page, ".cm-line", "10J7");
  await page.keyboard.press("Control+Enter");
  await sees(page, ".page", /PROGRAM OUTPUT.*\s+J7$/);

  await turnTo(page, "Coding sheet");
  page.once("dialog", (dialog) => dialog.accept());
  await press(page, "Revert");
  await sees(page, ".cm-line", "10A0");
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});

test("edits that were stored by the first version still open", async (t) => {
  const page = await site.visit(t);
  await page.evaluate(() => localStorage.setItem("iplv.edit.1:mine.deck", "$* KEPT"));
  await page.reload();
  await press(page, "Open mine.deck");
  await sees(page, ".cm-line.control", "$* KEPT");
});

test("the keyboard can leave the sheet, and moving about is no edit", async (t) => {
  const page = await sheetAt(t, 3);
  await keys(page, ...tabs(9), "Escape", "Tab");
  assert.ok(await page.getByLabel("Keep fields").evaluate((box) => box === document.activeElement));
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});

test("edits can be downloaded even if the core does not load", async (t) => {
  const page = await sheetAt(t, 1);
  await page.keyboard.type("our ");
  await page.route("**/core.wasm", (route) => route.fulfill({ body: "not WebAssembly" }));
  await page.reload();
  await page.getByText("The machine did not start").waitFor();
  assert.match(String(await downloaded(page, FIRST)), /^OUR REGION E HAS ONE CELL/);
});

test("the user is told when the browser has no room for an edit", async (t) => {
  const page = await sheetAt(t, 1);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await page.keyboard.type("our ");
  await page.getByText("no room to keep").waitFor();
  assert.match(String(await downloaded(page, "Download")), /^OUR REGION/);
});
