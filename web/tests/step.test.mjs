// Stepping forward and back.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { RUNAWAY, drop, openSite, press, sees, texts, turnTo } from "./support.mjs";

const site = await openSite();
after(site.close);

const atCycle = (page, cycle) => sees(page, ".cycles", new RegExp(`^${cycle}$`));
const rows = (page, title) => texts(page, `[aria-label="${title}"] li`);

async function command(page, line) {
  await page.getByLabel("Debugger command").fill(line);
  await page.keyboard.press("Enter");
}

test("a step shows the card, H0, H5, the W's and the calls, and Back undoes it", async (t) => {
  const page = await site.visit(t, "#step=4-loop");
  await sees(page, ".current", "10L1");
  await press(page, "Step");
  await sees(page, "[aria-label=H0] li", "(0)L1 = (N1 N2 N3)");
  await press(page, "Step");
  await press(page, "Step");
  await sees(page, ".current", "11W0");
  assert.deepEqual(await rows(page, "H0"), []);
  assert.deepEqual(await rows(page, "Working cells"), ["W0L1 = (N1 N2 N3)1 preserved"]);
  assert.deepEqual(await texts(page, "[aria-label=Calls] i"), ["S1", "E0"]);

  await press(page, "Back");
  await sees(page, ".position", "J50: Preserve W0");
  assert.deepEqual(await rows(page, "Working cells"), []);
  await command(page, "until S1:9-2");
  await sees(page, ".readout .minus");
});

test("a click on a card's number sets a breakpoint, which holds in both directions", async (t) => {
  const page = await site.visit(t, "#step=4-loop");
  const number = page.locator(".step .cm-lineNumbers .cm-gutterElement", { hasText: /^18$/ });
  await number.click();
  await sees(page, ".breakpoint", "18");
  await page.keyboard.press("c");
  await page.keyboard.press("c");
  await atCycle(page, 24);
  await sees(page, ".current", "ADD IT TO THE TOTAL");
  await page.keyboard.press("r");
  await atCycle(page, 12);

  await number.click();
  await page.keyboard.press("c");
  await sees(page, ".position", "The program has ended");
  await sees(page, ".typed pre", /^ +42$/);
  await press(page, "Restart");
  await atCycle(page, 0);
});

test("a list structure is drawn as linked cells, which change with the run", async (t) => {
  const page = await site.visit(t, "#step=3-lists");
  // Loading a deck clears the name of the cell to draw.
  await sees(page, ".current");
  await page.getByLabel("Cell to draw").fill("L1");
  await sees(page, ".symbol", "A2");
  assert.deepEqual(await texts(page, ".symbol"), ["0", "A1", "A2"]);
  await command(page, "step 3");
  await sees(page, ".symbol", "A3");
  assert.equal(await page.locator(".cell .arrow").count(), 3);
  await page.getByLabel("Cell to draw").fill("L99");
  await sees(page, ".drawing", "there is no cell L99");
});

test("no two cells of a nested structure overlap", async (t) => {
  const page = await site.visit(t, "#step=derivative");
  await sees(page, ".current");
  await page.getByLabel("Cell to draw").fill("L1");
  await sees(page, ".arrow.down");
  const boxes = await page
    .locator(".cell rect")
    .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
  assert.ok(boxes.length > 20);
  const meet = (a, b) => a !== b && a.top === b.top && a.left < b.right && b.left < a.right;
  assert.ok(!boxes.some((a) => boxes.some((b) => meet(a, b))));
});

test("the current card is followed into an included file, and a later job can be chosen", async (t) => {
  const page = await site.visit(t, "#step=principia");
  await sees(page, ".position code", "prover.deck");
  await sees(page, ".current");
  await page.evaluate(() => (location.hash = "#step=tapes"));
  await page.getByLabel("Job").selectOption("TAPES READ");
  await press(page, "Continue");
  await sees(page, ".position", "The program has ended");
});

test("Stop leaves a runaway where it is, and a bad command is only refused", async (t) => {
  const page = await site.visit(t, "#printer=hanoi");
  await page.getByText("Settings for the next job").click();
  await page.getByLabel("Most cycles").fill("9000000000000");
  await drop(page, ["runaway.deck", RUNAWAY]);
  await sees(page, ".tabs", "runaway.deck");
  await turnTo(page, "Step");
  await press(page, "Continue");
  await sees(page, ".cycles", /\d,\d{3},\d{3}/);
  await press(page, "Stop");
  await sees(page, ".typed", "Interrupted.");
  await command(page, "leap");
  await sees(page, ".typed .finding", 'unknown command "leap"');
  await command(page, "goto 100");
  await atCycle(page, 100);
});

test("a deck that does not load says why", async (t) => {
  const page = await site.visit(t);
  await drop(page, ["bad.deck", RUNAWAY.replace("  J0", "99J0")]);
  await sees(page, ".tabs", "bad.deck");
  await turnTo(page, "Step");
  await sees(page, ".findings .where", "line 3, column 49");
});
