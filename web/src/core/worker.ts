// Runs the core off the page's thread. A trap of the WebAssembly is left uncaught, so that the page
// hears of it and starts a fresh worker.

import { Core, initSync } from "../../generated/iplv.js";
import type { FromWorker, ToWorker } from "./protocol";

let core: Core;

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    initSync({ module: data.module });
    core = new Core();
    return;
  }
  for (const [name, contents] of data.changedFiles) {
    if (contents === null) core.remove(name);
    else
      core.put(name, typeof contents === "string" ? new TextEncoder().encode(contents) : contents);
  }
  const reply = JSON.parse(core.ask(data.question)) as FromWorker;
  const products = core.products().map((name) => [name, core.take(name)] as const);
  postMessage({ ...reply, products }, { transfer: products.map(([, bytes]) => bytes.buffer) });
};
