// The page's end of a worker that holds the core.

import type { Files } from "../files";
import type { Contents, Finding, FromWorker, Products, Questions, ToWorker } from "./protocol";

/** The core has turned a question down, for a reason that the user can act on. */
export class Refusal extends Error {
  constructor(readonly finding: Finding) {
    const file = finding.place ? `${finding.place.file}: ` : "";
    super(`${file}${finding.message}${finding.help ? ` (${finding.help})` : ""}`);
  }
}

/** The worker is gone, and with it whatever it was running. The user's files are not in it. */
export class Breakdown extends Error {}

interface Waiting {
  resolve(reply: FromWorker): void;
  reject(cause: Error): void;
}

/** How long a worker may take to obey Stop before it is ended by force. */
const STOP_MILLISECONDS = 2000;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
let compiled: Promise<WebAssembly.Module> | undefined;

async function coreBytes(): Promise<BufferSource> {
  if (location.protocol !== "file:") {
    const response = await fetch("core.wasm");
    if (!response.ok) throw new Error(`the server answered ${response.status} for core.wasm`);
    return response.arrayBuffer();
  }
  await new Promise((onload, onerror) => {
    const script = document.createElement("script");
    document.head.append(Object.assign(script, { src: "core.js", onload, onerror }));
  });
  return Uint8Array.from(atob(CORE_IN_BASE64), (character) => character.charCodeAt(0));
}

/** One worker, which is started at the first question and again after a breakdown. */
export class Client {
  private worker?: Worker;
  /** The worker answers in order. */
  private waiting: Waiting[] = [];
  /** The files as the worker has them. */
  private sent = new Map<string, Contents>();

  constructor(private files: Files) {}

  async ask<Name extends keyof Questions>(name: Name, operands: Questions[Name][0]) {
    return (await this.askForFiles(name, operands)).answer;
  }

  async askForFiles<Name extends keyof Questions>(name: Name, operands: Questions[Name][0]) {
    const module = await (compiled ??= coreBytes().then((bytes) => WebAssembly.compile(bytes)));
    const worker = (this.worker ??= this.start(module));
    const reply = await new Promise<FromWorker>((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      worker.postMessage({
        question: JSON.stringify({ [name]: operands }),
        changedFiles: this.changedFiles(Object.values(operands)),
      } satisfies ToWorker);
    });
    if ("refusal" in reply) throw new Refusal(reply.refusal);
    return reply as { answer: Questions[Name][1]; products: Products };
  }

  /** Ends the worker unless it soon answers the question that it is working on. */
  endIfStuck() {
    const current = this.waiting[0];
    setTimeout(() => {
      if (current && this.waiting[0] === current) this.end("It was stopped by force.");
    }, STOP_MILLISECONDS);
  }

  private start(module: WebAssembly.Module): Worker {
    const worker = new Worker(workerAddress);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.waiting.shift()?.resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.end(`The machine has broken down (${event.message}).`);
    };
    worker.postMessage({ module } satisfies ToWorker);
    return worker;
  }

  private end(cause: string) {
    this.worker?.terminate();
    this.worker = undefined;
    this.sent = new Map();
    const breakdown = new Breakdown(`${cause} Your files and edits are safe, so you can go on.`);
    for (const waiting of this.waiting.splice(0)) waiting.reject(breakdown);
  }

  private changedFiles(named: unknown[]): [string, Contents | null][] {
    const [before, now] = [this.sent, this.files.forCore(named)];
    this.sent = now;
    const names = new Set([...before.keys(), ...now.keys()]);
    const changed = [...names].filter((name) => before.get(name) !== now.get(name));
    return changed.map((name) => [name, now.get(name) ?? null]);
  }
}
