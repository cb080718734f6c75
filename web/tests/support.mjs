// Serves web/dist on this machine, and drives it in headless Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";

import { chromium } from "playwright-core";

export const ROOT = path.join(import.meta.dirname, "../..");
export const DECKS = path.join(ROOT, "decks");
export const DIST = path.join(ROOT, "web/dist");
export const DATE = "1963-06-01T09:00:00";

const COMMAND =
  process.env.IPLV ?? path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/iplv");
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];

function findIn(folders, name) {
  const paths = (folders ?? "").split(path.delimiter).filter(Boolean);
  return paths.map((folder) => path.resolve(folder, name)).find(fs.existsSync);
}

/** The path of a historical file, if a folder of IPLV_LIBRARY has it. */
export const inLibrary = (name) => findIn(process.env.IPLV_LIBRARY, name);

export const shipped = (name) => fs.readFileSync(path.join(DECKS, name), "utf8");

/**
 * Runs `iplv` commands in a scratch folder, and gives the folder. It holds the shipped decks and the
 * named files of the library, so that a listing names each file as the page does.
 */
export function runCommand(test, commands, library = []) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "iplv-"));
  test.after(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(DECKS, folder, { recursive: true });
  for (const name of library)
    fs.cpSync(inLibrary(name), path.join(folder, name), { dereference: true });
  for (const command of commands) {
    const [words, output] = command.split(" > ");
    const { error, status, stdout, stderr } = spawnSync(COMMAND, words.split(" "), { cwd: folder });
    assert.ok(!error, `${COMMAND} cannot be run; build it with cargo, or name it in IPLV`);
    assert.ok(status === 0 || status === 1, String(stderr));
    if (output) fs.writeFileSync(path.join(folder, output), stdout);
  }
  return folder;
}

async function serve() {
  const server = http.createServer((request, response) => {
    const file = path.join(DIST, path.basename(request.url));
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      return response.writeHead(404).end();
    response.writeHead(200, {
      "content-type": TYPES[path.extname(file)] ?? "application/octet-stream",
    });
    response.end(fs.readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

/** A server and a browser. Each page that they open is a first visit, with nothing stored. */
export async function openSite() {
  assert.ok(fs.existsSync(DIST), "run web/build first");
  const executablePath = process.env.CHROMIUM ?? findIn(process.env.PATH, "chromium");
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const server = await serve();
  const origin = `http://127.0.0.1:${server.address().port}`;

  /** `faults` gathers the page's uncaught errors, and its requests for anything but its own files. */
  async function open(hash = "", options = {}) {
    const viewport = { width: 1280, height: 800 };
    const page = await browser.newPage({ viewport, reducedMotion: "reduce", ...options });
    const faults = [];
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    page.on("request", (request) => {
      const isOwn = [origin, "blob:", "data:", "file:"].some((it) => request.url().startsWith(it));
      if (!isOwn) faults.push(request.url());
    });
    await page.goto(`${origin}/index.html${hash}`);
    await page.getByRole("navigation").waitFor();
    return { page, faults };
  }

  return {
    open,
    /** A page for one test, which fails if the page has any fault. */
    async visit(test, hash, options) {
      const { page, faults } = await open(hash, options);
      test.after(async () => {
        await page.context().close();
        assert.deepEqual(faults, []);
      });
      return page;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Drops files on the page. Each is a path, or a name with its contents. */
export async function drop(page, ...files) {
  const read = (file) =>
    Array.isArray(file) ? file : [path.basename(file), fs.readFileSync(file)];
  const encoded = files
    .map(read)
    .map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]);
  await page.evaluate((encoded) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of encoded) {
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(text), (it) => it.charCodeAt(0))], name),
      );
    }
    const target = document.querySelector(".view:not([hidden]) .cm-content") ?? document.body;
    target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const turnTo = (page, name) =>
  page.getByRole("navigation").getByRole("link", { name }).click();

/** Waits until the view in front has an element that matches and holds the text. */
export function sees(page, selector, hasText) {
  return page
    .locator(`.view:not([hidden]) ${selector}`, { hasText })
    .first()
    .waitFor({ state: "attached" });
}

export function texts(page, selector) {
  return page.locator(`.view:not([hidden]) ${selector}`).allTextContents();
}

/** The bytes of the file that a button downloads. */
export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return fs.readFileSync(await download.path());
}

/** A card with the given text from column 41 on. */
export const card = (fields, comment = "") => comment.padEnd(40) + fields;

/** It never ends, and never prints. */
export const RUNAWAY = ["2 E0            1", "5", "  E0      J0    E0", "5         E0"]
  .map((it) => card(it))
  .join("\n");
