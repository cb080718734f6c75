// Picking a deck or a tutorial step, and dropping in files.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import {
  DECKS,
  DIST,
  card,
  downloaded,
  drop,
  inLibrary,
  openSite,
  press,
  runCommand,
  sees,
  shipped,
  texts,
  turnTo,
} from "./support.mjs";

const site = await openSite();
after(site.close);

test("a first visit reaches a proof in one click", async (t) => {
  const page = await site.visit(t);
  await page.getByRole("link", { name: "Prove some theorems" }).click();
  await page.getByRole("link", { name: /68 valid, 0 invalid/ }).waitFor();
  const isProofInSight = () => {
    const paper = document.querySelector(".fanfold").getBoundingClientRect();
    const type = [...document.querySelectorAll(".page pre")].find((it) =>
      /PROGRAM OUTPUT[^]*Q\.E\.D\./.test(it.textContent),
    ).firstChild;
    const range = new Range();
    range.setStart(type, type.data.indexOf("Q.E.D."));
    range.setEnd(type, type.data.indexOf("Q.E.D.") + 6);
    const { top, bottom } = range.getBoundingClientRect();
    return top > paper.top && bottom < paper.bottom;
  };
  await page.waitForFunction(isProofInSight);
});

test("the first page offers every shipped job and tutorial step", async (t) => {
  const page = await site.visit(t);
  await sees(page, ".needs");
  const offered = await page
    .locator("[data-file]")
    .evaluateAll((rows) => rows.map((row) => row.dataset.file));
  const isJob = (name) =>
    name.endsWith(".deck") && (name.startsWith("tutorial") || /^\$JOB/m.test(shipped(name)));
  assert.deepEqual(offered.sort(), fs.readdirSync(DECKS, { recursive: true }).filter(isJob).sort());
});

test("a tutorial step opens with its lesson, and leads to the next", async (t) => {
  const page = await site.visit(t);
  await page.getByRole("link", { name: "Numbers", exact: true }).click();
  await sees(page, ".lesson", "data term");
  await sees(page, ".cm-line", "J110");
  await page.getByRole("link", { name: "Next: Lists" }).click();
  await sees(page, ".cm-line", "J126");
});

test("a historical job says which of its files are still missing", async (t) => {
  const page = await site.visit(t, "#run=lt-1963");
  const [cards, data] = [
    "logic-theorist-1963-stefferud.iplv",
    "logic-theorist-1963-stefferud-input.txt",
  ];
  await sees(page, ".missing a", "github.com/dmoews/ipl-v-logic-theorist");
  assert.deepEqual(await texts(page, ".missing li"), [cards, data]);

  await drop(page, [cards, shipped("tutorial/2-numbers.deck")]);
  await sees(page, "h2", "1 missing file");
  assert.deepEqual(await texts(page, ".missing li"), [data]);
  await turnTo(page, "Decks");
  await page.reload();
  await sees(page, "[data-file='lt-1963.deck'] .needs", new RegExp(`^Needs ${data} $`));

  await drop(page, [data, "A DATA CARD\n"]);
  await page.getByText("lt-1963.deck has all of its files").waitFor();
  await press(page, "Submit");
  await sees(page, ".lamp", "Ran to completion");
});

test("a spreadsheet or a binary deck runs as it is, and a copy of it can be edited", async (t) => {
  const forms = ["sum.xlsx", "sum.tsv", "sum.cbn"];
  const folder = runCommand(
    t,
    forms.map((name) => `punch tutorial/2-numbers.deck --to ${name.slice(4)} > ${name}`),
  );
  const page = await site.visit(t);
  for (const name of forms) {
    await drop(page, path.join(folder, name));
    await sees(page, ".tabs", name);
    await sees(page, ".cm-line", card("          J110", "SET (0) TO (1) + (2)"));
    await press(page, "Submit");
    assert.match(String(await downloaded(page, "sum.lst")), /^ +1963$/m);
  }
  await turnTo(page, "Coding sheet");
  await press(page, "Punch a copy to edit");
  await sees(page, ".tabs", "sum.deck");
  assert.equal(
    String(await downloaded(page, "Download")),
    shipped("tutorial/2-numbers.deck").trimEnd(),
  );
});

test("the parts of one program can be stacked", async (t) => {
  const lines = shipped("tutorial/2-numbers.deck").split("\n");
  const page = await site.visit(t);
  await drop(
    page,
    ["part-10.deck", lines.slice(8).join("\n")],
    ["part-9.deck", lines.slice(0, 8).join("\n")],
  );
  await press(page, "Stack them");
  await press(page, "Submit");
  await sees(page, ".page", / {20}1963/);
});

test("a file that is too large, or an unknown deck, is refused in words", async (t) => {
  const page = await site.visit(t, "#run=nonesuch");
  await page.getByText("There is no deck nonesuch here").waitFor();
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array((32 << 20) + 1)], "huge.deck"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await page.getByText("huge.deck is larger than the limit of 32 MiB").waitFor();
});

test("the page works when it is opened from the disk", async (t) => {
  const page = await site.visit(t);
  await page.goto(`${pathToFileURL(path.join(DIST, "index.html"))}#run=hanoi`);
  await sees(page, ".page", "MOVE DISK 4 FROM A TO C");
});

const archive = ["stefferud.iplv", "stefferud-input.txt", "stefferud-output.txt"].map((it) =>
  inLibrary(`logic-theorist-1963-${it}`),
);
const skip = archive.includes(undefined) && "IPLV_LIBRARY lacks the files of the Logic Theorist";

test("the 1963 job gives the efforts and the proofs of its printout", { skip }, async (t) => {
  const page = await site.visit(t);
  await drop(page, archive[0], archive[1]);
  await page.getByText("lt-1963.deck has all of its files").waitFor();
  await press(page, "Submit");
  const efforts = (text) =>
    [...String(text).matchAll(/EFFORT +LIMIT +\d+ +ACTUAL +(\d+)/g)].map((it) => it[1]);
  const ours = efforts(await downloaded(page, "lt-1963.lst"));
  assert.equal(ours.length, 24);
  assert.deepEqual(ours, efforts(fs.readFileSync(archive[2])));

  await drop(page, archive[2]);
  await sees(page, ".verdict", "No differences");
  await turnTo(page, "Proofs");
  await sees(page, ".verdict", "18 valid, 5 invalid");
});
