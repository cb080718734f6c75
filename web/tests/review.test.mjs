// The page of `iplv scan --review`, in headless Chromium. IPLV names the binary.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const project = fileURLToPath(new URL("../..", import.meta.url));
const iplv = resolve(process.env.IPLV ?? join(project, "target/debug/iplv"));
const folder = mkdtempSync(join(tmpdir(), "iplv-review-"));
const DATA = /(?<=<script id="data" type="application\/json">).*(?=<\/script>)/;

/** @type {import("playwright-core").Browser} */
let browser;
/** @type {string[]} The cards that `scan` gave. */
let cards;

before(async () => {
  const page = join(project, "tests/samples/scans/marked.png");
  const deck = execFileSync(iplv, ["scan", page, "--review", "review.html"], {
    cwd: folder,
    stdio: "pipe",
  });
  cards = deck.toString().split("\n").slice(0, -1);
  const paths = (process.env.PATH ?? "").split(delimiter).map((path) => join(path, "chromium"));
  browser = await chromium.launch({ executablePath: paths.find(existsSync) });
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * Does `steps` on a review in a new profile. An error on the page, or a use of the network, fails the test.
 * @param {(page: Page) => Promise<void>} steps
 */
async function onReview(steps, name = "review.html") {
  const page = await browser.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on(
    "request",
    (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()),
  );
  await page.goto(pathToFileURL(join(folder, name)).href);
  await steps(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/**
 * Writes the review again with other rows.
 * @param {string} name
 * @param {(rows: object[]) => object[]} change
 */
function writeChanged(name, change) {
  const html = readFileSync(join(folder, "review.html"), "utf8").replace(DATA, (json) => {
    const data = JSON.parse(json);
    return JSON.stringify({ ...data, rows: change(data.rows) });
  });
  writeFileSync(join(folder, name), html);
}

/**
 * @param {Page} page
 * @param {string[]} keys
 */
async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** @param {Page} page */
const edited = async (page) => (await page.inputValue("#editor")).trimEnd();

/** @param {Page} page */
async function downloaded(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Control+s")]);
  assert.equal(download.suggestedFilename(), "marked.deck");
  const text = readFileSync(await download.path(), "utf8");
  return text.split("\n").slice(0, -1);
}

/**
 * Shows the rows in the order of the page, and goes to its first, which is the page number.
 * @param {Page} page
 */
async function toTop(page) {
  await page.selectOption("#order", "deck");
  await press(page, "Control+Home");
}

test("the doubtful cards come first, and the deck is downloaded in its own order", () =>
  onReview(async (page) => {
    const kinds = await page
      .locator(".row")
      .evaluateAll((rows) => rows.map((row) => row.matches(".doubtful")));
    assert.equal(kinds.length, cards.length + 1);
    assert.ok(kinds[0] && kinds.lastIndexOf(true) < kinds.indexOf(false));
    assert.deepEqual(await downloaded(page), cards);
  }));

test("the ink of a strip stands over the columns of its card", () =>
  onReview(async (page) => {
    const row = page.locator(".row", { hasText: "THE NUMBER OF LINES" });
    const text = (await row.locator(".card").textContent()) ?? "";
    // Rows get their true heights as they come into view, which would move this one under the camera.
    await row.scrollIntoViewIfNeeded();
    await row.screenshot();
    for (const part of [".strip", ".card"]) {
      const picture = (await row.locator(part).screenshot()).toString("base64");
      const inked = await page.evaluate(async (picture) => {
        const image = new Image();
        image.src = `data:image/png;base64,${picture}`;
        await image.decode();
        const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d", {
          willReadFrequently: true,
        });
        canvas?.drawImage(image, 0, 0);
        const [width, height] = [image.width / 80, image.height];
        return Array.from({ length: 80 }, (_, column) => {
          const middle = canvas?.getImageData(
            (column + 0.15) * width,
            0.3 * height,
            0.7 * width,
            0.4 * height,
          );
          return middle?.data.some((level, index) => index % 4 === 0 && level < 128);
        });
      }, picture);
      const wrong = inked.filter(
        (isInked, column) => isInked !== (text.padEnd(80)[column] !== " "),
      );
      // A speck or a pen stroke may lie on a few columns. A shift by one would upset more than a dozen.
      assert.ok(wrong.length <= 4, `${wrong.length} columns of ${part} are out of place`);
    }
  }));

test("another reading is a key away, and Escape goes back to the scan", () =>
  onReview(async (page) => {
    const scanned = await edited(page);
    const other = (await page.locator(".current [aria-pressed=false]").allTextContents()).map(
      (text) => text.trim(),
    );
    await press(page, ">");
    assert.notEqual(await edited(page), scanned);
    const chosen = await page.locator(".current [aria-pressed=true]").allTextContents();
    assert.ok(chosen.some((text) => other.includes(text)));
    await press(page, "<");
    assert.equal(await edited(page), scanned);
    await press(page, "<", "Escape");
    assert.equal(await edited(page), scanned);
  }));

test("typing overwrites in capitals, moves nothing, and can be undone", () =>
  onReview(async (page) => {
    await toTop(page);
    await press(page, "ArrowDown", "Home");
    const scanned = await edited(page);
    await page.keyboard.type("our;x");
    await press(page, "Backspace", "Tab", "1");
    assert.equal(await edited(page), `OUR ${scanned.slice(4, 40)}1`);
    await press(page, ...Array(6).fill("Control+z"));
    assert.equal(await edited(page), scanned);
  }));

test("a reload keeps corrections, checks, new cards and the place", () =>
  onReview(async (page) => {
    await press(page, "Enter");
    await toTop(page);
    await press(
      page,
      "!",
      "ArrowDown",
      "Home",
      "X",
      "Shift+Enter",
      "B",
      "Control+Enter",
      "A",
      "ArrowDown",
      "ArrowDown",
      "!",
    );
    const before = await edited(page);
    await page.reload();
    assert.equal(await edited(page), before);
    assert.match(
      (await page.textContent("#progress")) ?? "",
      / 1 of \d+ doubtful ones checked · 5 changed/,
    );
    const [pageNumber, ...rest] = await downloaded(page);
    assert.equal(pageNumber?.trim(), "-1-");
    assert.deepEqual(rest, [
      `X${cards[0]?.slice(1)}`,
      "A".padStart(43),
      "B".padStart(43),
      ...cards.slice(2),
    ]);
  }));

test("the findings of check stand under their card, as text", async () => {
  const finding = { severity: "error", message: "<b>J999</b> is undefined", help: null };
  writeChanged("findings.html", (rows) => rows.map((row) => ({ ...row, findings: [finding] })));
  await onReview(async (page) => {
    assert.equal(
      await page.textContent(".current .error"),
      "check, error: <b>J999</b> is undefined",
    );
  }, "findings.html");
});

test("a file's name stays text", { skip: process.platform === "win32" }, async () => {
  const name = "<!--<script><img src=x onerror=alert(1)>&amp;";
  writeFileSync(join(folder, `${name}.png`), readFileSync(join(project, "decks/scans/cubes.png")));
  execFileSync(iplv, ["scan", `${name}.png`, "--review", "name.html"], {
    cwd: folder,
    stdio: "pipe",
  });
  await onReview(async (page) => {
    assert.equal(await page.textContent("h1"), name);
    assert.equal(await page.locator("img").count(), 0);
  }, "name.html");
});

test("a deck of 3,000 cards can be corrected at its far end", async () => {
  writeChanged("long.html", (rows) =>
    Array.from({ length: 3000 }, (_, index) => rows[1 + (index % cards.length)] ?? {}),
  );
  await onReview(async (page) => {
    await toTop(page);
    await press(page, "Control+End", "Home", "Z");
    await page.reload();
    const box = await page.locator("#editor").boundingBox();
    assert.ok(
      box && box.y > 0 && box.y < (page.viewportSize()?.height ?? 0),
      "the editor is out of sight",
    );
    const deck = await downloaded(page);
    assert.deepEqual([deck.length, deck.at(-1)?.[0]], [3000, "Z"]);
  }, "long.html");
});
