// Measures the site in web/dist: the size of a first visit, and the time from Submit to a finished
// listing. The 1963 job is timed if IPLV_LIBRARY has its two files.

import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";

import { DIST, drop, inLibrary, openSite, sees } from "../tests/support.mjs";

const VISITS = 5;
const site = await openSite();

async function printSizes() {
  const { page } = await site.open();
  await sees(page, ".needs");
  const fetched = await page.evaluate(() =>
    performance.getEntriesByType("resource").map((it) => it.name),
  );
  const names = new Set(["index.html", "icon.svg", ...fetched.map((url) => path.basename(url))]);
  const files = [...names].map((name) => [name, fs.readFileSync(path.join(DIST, name))]);
  const rows = files.map(([name, bytes]) => [name, bytes.length, gzipSync(bytes).length]);
  const total = (column) => rows.reduce((sum, row) => sum + row[column], 0);
  for (const [name, plain, packed] of [...rows, ["a first visit", total(1), total(2)]]) {
    console.log(
      `${name}: ${Math.round(plain / 1000)} kB, or ${Math.round(packed / 1000)} kB with gzip`,
    );
  }
  await page.context().close();
}

/** In the page: the milliseconds from a press of Submit to the frame that shows the job's end. */
function timeSubmission() {
  const start = performance.now();
  document.querySelector(".key.submit").click();
  return new Promise((resolve) => {
    const look = () =>
      document.querySelector(".lamp.completed")
        ? resolve(performance.now() - start)
        : requestAnimationFrame(look);
    look();
  });
}

/** Each run is the first of a fresh page, so it includes the start of the worker. */
async function printTime(deck, files) {
  if (files.includes(undefined)) return console.log(`${deck}: IPLV_LIBRARY lacks its files`);
  const times = [];
  for (let visit = 0; visit < VISITS; visit++) {
    const { page } = await site.open(`#sheet=${deck}`);
    if (files.length > 0) await drop(page, ...files);
    await sees(page, ".tabs button:nth-child(2)");
    await sees(page, "h2 [role=status]", /^(?!.*missing)./);
    times.push(Math.round(await page.evaluate(timeSubmission)));
    await page.context().close();
  }
  times.sort((a, b) => a - b);
  console.log(`${deck}: median ${times[VISITS >> 1]} ms, from ${times[0]} to ${times.at(-1)}`);
}

await printSizes();
await printTime(
  "lt-1963",
  [".iplv", "-input.txt"].map((it) => inLibrary(`logic-theorist-1963-stefferud${it}`)),
);
await printTime("principia", []);
await site.close();
