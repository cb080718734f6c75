// Writes web/dist from the sources, the shipped decks and the compiled core. `web/build` runs it.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import * as esbuild from "esbuild";
import { marked } from "marked";

process.chdir(path.join(import.meta.dirname, ".."));
const read = (file) => fs.readFileSync(file, "utf8");

/** The text of each file under decks/, by its path there. */
function shippedFiles() {
  const names = fs.readdirSync("../decks", { recursive: true }).sort();
  const shipped = names.filter((name) => /\.(deck|allow)$/.test(name));
  return Object.fromEntries(
    shipped.map((name) => [name.replaceAll(path.sep, "/"), read(`../decks/${name}`)]),
  );
}

/** The numbered steps of docs/tutorial.md, without the examples for the terminal. */
function lessons() {
  const sections = read("../docs/tutorial.md").split(/^## /m);
  return sections.flatMap((section) => {
    const title = /^\d+\. (.*)/.exec(section)?.[1];
    const file = /decks\/(tutorial\/\S+\.deck)/.exec(section)?.[1];
    if (!title || !file) return [];
    const blocks = marked.lexer(section.slice(section.indexOf("\n")));
    const forThePage = blocks.filter(({ type, raw }) => type !== "code" && !raw.includes("`iplv "));
    const html = marked.parser(forThePage).replace(/<a href[^>]*>(.*?)<\/a>/g, "$1");
    return [{ file, title, html: html.replaceAll(":</p>", ".</p>") }];
  });
}

/** The licences of the packages that went into the bundle, and of the crates in the core. */
function licences({ inputs }) {
  const folderOf = (input) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [];
  const packages = [...new Set(Object.keys(inputs).flatMap(folderOf))].sort().map((folder) => {
    const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace("node_modules/", "")}\n\n${read(`${folder}/${licence}`)}`;
  });
  const tree = "tree --no-default-features --features web --target wasm32-unknown-unknown";
  const shape = ["--edges", "normal,no-proc-macro", "--prefix", "none", "--format", "{p}: {l}"];
  const listed = execFileSync("cargo", [...tree.split(" "), ...shape], { encoding: "utf8" });
  const crates = new Set(listed.replaceAll(" (*)", "").split("\n").slice(1).sort());
  const heading = "Rust crates, whose sources and licence texts are at crates.io";
  return [...packages, [heading, ...crates].join("\n")].join(`\n${"-".repeat(80)}\n`);
}

const options = {
  absWorkingDir: process.cwd(),
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
};
const worker = await esbuild.build({
  ...options,
  entryPoints: ["src/core/worker.ts"],
  write: false,
});

fs.rmSync("dist", { recursive: true, force: true });
const { metafile } = await esbuild.build({
  ...options,
  entryPoints: [
    { in: "src/main.ts", out: "room" },
    { in: "src/styles/room.css", out: "room" },
  ],
  outdir: "dist",
  assetNames: "[name]",
  loader: { ".woff2": "file" },
  metafile: true,
  define: {
    WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
    SHIPPED_FILES: JSON.stringify(shippedFiles()),
    LESSONS: JSON.stringify(lessons()),
  },
});

const core = fs.readFileSync("generated/iplv_bg.wasm");
fs.writeFileSync("dist/core.wasm", core);
// A page that is opened from the disk may load a script, but may not fetch.
fs.writeFileSync("dist/core.js", `var CORE_IN_BASE64 = "${core.toString("base64")}";\n`);
fs.writeFileSync("dist/licences.txt", licences(metafile));
for (const file of ["index.html", "icon.svg"]) fs.copyFileSync(`src/${file}`, `dist/${file}`);
console.log("Wrote web/dist. Open web/dist/index.html, or put the folder on any web server.");
