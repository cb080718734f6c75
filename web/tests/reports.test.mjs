// Comparing a listing with a printout, and checking proofs.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { downloaded, drop, openSite, press, sees, texts, turnTo } from "./support.mjs";

const site = await openSite();
after(site.close);

/** What the program printed, as someone might type it: with no headings, and another margin. */
function transcribed(listing) {
  const pages = String(listing)
    .split("\f")
    .filter((page) => page.includes("PROGRAM OUTPUT"));
  return pages
    .flatMap((page) => page.split("\n").slice(2, -1))
    .map((line) => `   ${line}\n`)
    .join("");
}

test("a dropped printout is compared, and an allow file accepts its slip", async (t) => {
  const page = await site.visit(t, "#run=hanoi");
  const printout = transcribed(await downloaded(page, "hanoi.lst"));
  await drop(page, ["exact.txt", printout]);
  await sees(page, ".verdict", "No differences");

  await drop(page, ["slip.txt", printout.replace("DISK 4", "DISC 4")]);
  await sees(page, ".verdict", "1 difference");
  const report = page.frameLocator("iframe");
  assert.deepEqual(await report.locator(".row mark").allTextContents(), ["K", "C"]);

  await drop(page, ["mine.allow", 'slip "DISK 4" as "DISC 4"\nreason The typist was British.\n']);
  await page.getByLabel("Allowed differences").selectOption("mine.allow");
  await sees(page, ".verdict", "No differences");
});

test("each proof gets its verdict, and a wrong step is named", async (t) => {
  const page = await site.visit(t, "#run=principia");
  const printout = transcribed(await downloaded(page, "principia.lst"));
  await page.getByRole("link", { name: /68 valid/ }).click();
  await sees(page, ".verdict", "68 theorems: 68 valid");
  await page.getByText("*2.05", { exact: true }).click();
  await page.getByLabel("Modern notation").check();
  await sees(page, "details[open] li", /→|⊃/);
  await page.getByRole("button", { name: "Show it on the listing" }).click();
  await sees(page, ".fanfold");

  await turnTo(page, "Proofs");
  await drop(page, ["wrong.txt", printout.replace(/(SUBSTITUTION.*)P/, "$1R")]);
  await sees(page, ".verdict", "1 invalid");
  assert.match((await texts(page, "[data-verdict=invalid] .remark"))[0], /^step 1 \(substitution/);
  await sees(page, "[data-verdict=invalid] .faulty");
});

test("users' text stays text in every view", async (t) => {
  const markup = "<img src=x id=made>";
  const page = await site.visit(t);
  const deck = [
    `$JOB           ${markup}`,
    `${markup.padEnd(40)}5`,
    `${markup.padEnd(42)}J1      J0    0`,
    `${"".padEnd(40)}5         J1`,
  ];
  const count = async () => {
    const counts = await Promise.all(
      page.frames().map((it) => it.locator("[id=made i], [src=x i]").count()),
    );
    assert.equal(Math.max(...counts), 0);
  };
  await drop(page, [`${markup}.deck`, deck.join("\n")]);
  await sees(page, ".tabs", markup);
  await sees(page, ".findings", "has no BCD code");
  await press(page, "Submit");
  await sees(page, ".page", markup);
  await turnTo(page, "Step");
  await sees(page, "[aria-label=Calls]", markup);
  await page.evaluate(() => (location.hash = "#run=hanoi"));
  await sees(page, ".page", "MOVE DISK");
  await drop(page, [`${markup}.txt`, `${markup}\nTO PROVE\n<i/id=made> PIP\n`]);
  await page.frameLocator("iframe").locator("code", { hasText: markup }).waitFor();
  await count();
  await turnTo(page, "Proofs");
  await sees(page, ".ledger", "<i/id=made>");
  await turnTo(page, "Decks");
  await sees(page, ".own", markup);
  await count();
});

test("no view is wider than a narrow screen", async (t) => {
  const page = await site.visit(t, "#run=principia", { viewport: { width: 360, height: 700 } });
  await drop(page, ["printout.txt", transcribed(await downloaded(page, "principia.lst"))]);
  await sees(page, "iframe");
  const views = {
    Decks: ".needs",
    "Coding sheet": ".cm-line",
    Printer: ".page",
    Step: ".current",
    Compare: "iframe",
    Proofs: ".ledger",
  };
  for (const [view, sign] of Object.entries(views)) {
    await turnTo(page, view);
    await sees(page, sign);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, view);
  }
});
