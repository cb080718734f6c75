// Submitting jobs, and their listings.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";

import {
  DATE,
  DECKS,
  RUNAWAY,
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

/** The files that a deck includes, at any depth, and that are not shipped. */
function libraryFilesOf(deck) {
  const names = [...shipped(deck).matchAll(/^\$INCLUDE +(\S+)/gm)].map((match) => match[1]);
  return names.flatMap((name) =>
    fs.existsSync(path.join(DECKS, name)) ? libraryFilesOf(name) : name,
  );
}

/** Opens a deck that would run for hours. */
async function withRunaway(t, text = RUNAWAY) {
  const page = await site.visit(t, "#printer=hanoi");
  await page.getByText("Settings for the next job").click();
  await page.getByLabel("Most cycles").fill("9000000000000");
  await drop(page, ["runaway.deck", text]);
  await sees(page, ".tabs", "runaway.deck");
  return page;
}

for (const deck of fs
  .readdirSync(DECKS, { recursive: true })
  .filter((it) => it.endsWith(".deck"))) {
  const names = [...new Set(libraryFilesOf(deck))];
  const library = names.map(inLibrary);
  const skip = library.includes(undefined) && "IPLV_LIBRARY lacks its cards";

  test(`the listing of ${deck} is that of the command, byte for byte`, { skip }, async (t) => {
    const spool = path.join(runCommand(t, [`submit ${deck} --date ${DATE}`], names), "spool");
    const page = await site.visit(t, `#sheet=${deck}&date=${DATE}`);
    if (library.length > 0) {
      await drop(page, ...library);
      await page.getByText(`${deck} has all of its files`).waitFor();
    }
    await press(page, "Submit");
    const listings = fs.readdirSync(spool).filter((name) => name.endsWith(".lst"));
    assert.ok(listings.length > 0);
    for (const listing of listings) {
      if (listings.length > 1)
        await press(page, listing.slice(0, -4).replaceAll("-", " ").toUpperCase());
      const expected = fs.readFileSync(path.join(spool, listing), "latin1");
      assert.equal((await downloaded(page, listing)).toString("latin1"), expected);
    }
  });
}

test("#run=hanoi prints the listing on paper, with its statistics and its PDF", async (t) => {
  const folder = runCommand(t, [
    `submit hanoi.deck --date ${DATE}`,
    "render spool/hanoi.lst --out hanoi.pdf",
  ]);
  const read = (name) => fs.readFileSync(path.join(folder, name));
  const page = await site.visit(t, `#run=hanoi&date=${DATE}`);
  assert.ok((await downloaded(page, "hanoi.pdf")).equals(read("hanoi.pdf")));
  const { cycles } = JSON.parse(read("spool/hanoi.json"));
  assert.deepEqual(await texts(page, ".counter b"), [cycles.toLocaleString("en")]);
  const pages = String(read("spool/hanoi.lst")).split("\f");
  assert.deepEqual(
    (await texts(page, ".page")).map((it) => it.trim()),
    pages.map((it) => it.trim()),
  );
});

test("the tapes that a job writes can be downloaded", async (t) => {
  const folder = runCommand(t, ["submit tapes.deck"]);
  const page = await site.visit(t, "#run=tapes");
  await press(page, "TAPES RESTART");
  const expected = fs.readFileSync(path.join(folder, "spool/numbers.tap"));
  assert.ok((await downloaded(page, "numbers.tap")).equals(expected));
});

test("a runaway leaves the page free, and Stop ends it with a post mortem", async (t) => {
  const page = await withRunaway(t);
  await press(page, "Submit");
  await sees(page, ".counter", /\d{2},\d{3},\d{3}/);
  await turnTo(page, "Coding sheet");
  await page.getByRole("textbox", { name: "Coding sheet" }).press("?");
  await sees(page, ".findings", "has no BCD code");
  await turnTo(page, "Printer");
  await sees(page, ".lamp", "Running");
  await press(page, "Stop");
  await sees(page, ".lamp", "Stopped");
  await sees(page, ".page", "the operator has interrupted the job");
});

test("a listing comes out while its job runs, and a new job takes the place of a runaway", async (t) => {
  const printsOnce = RUNAWAY.replace(
    card("  E0      J0    E0"),
    [card("  E0    10J77"), card("          J152"), card("  9-1     J0    9-1")].join("\n"),
  );
  const page = await withRunaway(t, printsOnce);
  await press(page, "Submit");
  await sees(page, ".page", /PROGRAM OUTPUT.*\s+J77/);
  await sees(page, ".lamp", "Running");
  await page.evaluate(() => (location.hash = "#run=hanoi"));
  await sees(page, ".page", "MOVE DISK 4 FROM A TO C");
});

test("a failed job names its card, which is a click away", async (t) => {
  const page = await site.visit(t);
  await drop(page, ["fails.deck", RUNAWAY.replace("J0    E0", "J152  0")]);
  await sees(page, ".tabs", "fails.deck");
  await press(page, "Submit");
  await sees(page, ".lamp", "Failed");
  await press(page, "line 3, column 51");
  await sees(page, "figcaption", "Card 3, column 51");
});

/** Submits the runaway, and gives the worker that runs it. */
async function submitRunaway(page) {
  const [worker] = await Promise.all([page.waitForEvent("worker"), press(page, "Submit")]);
  await sees(page, ".lamp", "Running");
  return worker;
}

async function assertNothingIsLost(page) {
  await sees(page, "[role=alert]", "Your files and edits are safe");
  await turnTo(page, "Coding sheet");
  assert.equal(String(await downloaded(page, "Download")), `X${RUNAWAY.slice(1)}`);
  await page.evaluate(() => (location.hash = "#run=hanoi"));
  await sees(page, ".lamp", "Ran to completion");
}

test("a trap of the WebAssembly loses no edits, and the next job runs", async (t) => {
  const page = await withRunaway(t);
  await page.getByRole("textbox", { name: "Coding sheet" }).press("x");
  const worker = await submitRunaway(page);
  await worker.evaluate(() => {
    self.onmessage = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await assertNothingIsLost(page);
});

test("Stop ends a worker that no longer answers", async (t) => {
  const page = await withRunaway(t);
  await page.getByRole("textbox", { name: "Coding sheet" }).press("x");
  const worker = await submitRunaway(page);
  await worker.evaluate(() => new Promise((resolve) => (self.onmessage = () => resolve())));
  await press(page, "Stop");
  await assertNothingIsLost(page);
});
