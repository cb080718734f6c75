// Submits the deck, and shows each job's listing as it is printed, with its statistics.

import { Client } from "../core/client";
import type { Finding, Products, Progress, Sheet } from "../core/protocol";
import {
  baseName,
  button,
  download,
  element,
  figure,
  fill,
  labelled,
  section,
  type Child,
} from "../dom";
import { serially } from "../events";
import { Fanfold } from "../fanfold";
import { findingList, missingFiles } from "../findings";
import { messageOf } from "../notice";
import type { Room, View } from "../room";

interface Job {
  name: string;
  sheets: Sheet[];
  cycles: number;
  end?: Progress["end"];
  wasStopped?: boolean;
  /** The listing, and then its statistics, punched cards and tapes. */
  products: Products;
  /** The proof checker's summary, if the job printed proofs. */
  proofs?: string;
  /** The sheet and line at which a reader is likely to start. */
  opening?: [number, number];
}

const ENDINGS = { completed: "Ran to completion", halted: "Halted by J7", failed: "Failed" };
const MOST_INDEX_ENTRIES = 12;

export class PrinterView implements View {
  readonly element = element("div", { class: "view printer" });
  private machine: Client;
  /** It checks proofs and makes PDFs, which must not wait for a job or hold one up. */
  private reader: Client;
  private fanfold: Fanfold;
  private jobs: Job[] = [];
  private shown?: Job;
  /** It counts the presses of Submit, so that a running job can tell that it has been replaced. */
  private submissions = 0;
  private isRunning = false;
  private frame = 0;

  private summary = element("div", { class: "summary" });
  private details = element("div");
  private vacancy = element("div", { class: "empty" });
  private isLarge: HTMLInputElement = element("input", {
    type: "checkbox",
    onchange: () => this.fanfold.setLargeType(this.isLarge.checked),
  });
  private streamFindings: Finding[] = [];
  private date = element("input", {
    placeholder: "now, or 1963-06-01T09:00:00",
    spellcheck: "false",
  });

  constructor(private room: Room) {
    [this.machine, this.reader] = [new Client(room.files), new Client(room.files)];
    this.fanfold = new Fanfold(room.paper);
    fill(
      this.element,
      element(
        "aside",
        {},
        this.summary,
        element("div", { class: "details" }, this.details, this.settings()),
      ),
      element("div", { class: "desk" }, this.fanfold.element, this.vacancy),
    );
    this.showVacancy(
      "Nothing has been printed yet",
      element("p", {}, "Submit runs the deck that is named beside it."),
    );
  }

  show() {
    this.date.value = this.room.settings.date;
  }

  /** A job that is still running makes way for the new one. */
  async submit() {
    this.submissions++;
    await this.run();
  }

  /** Opens a spooled listing at a line of one of its sheets. */
  showLine(listing: string, [sheet, line]: [number, number]) {
    this.room.go("printer");
    this.shown = this.jobs.find(({ end }) => end?.listing === listing);
    this.draw();
    this.fanfold.feedTo(sheet, line);
  }

  private run = serially(async () => {
    const { clerk, deck, files } = this.room;
    const submission = this.submissions;
    this.isRunning = true;
    [this.jobs, this.shown, this.streamFindings] = [[], undefined, []];
    files.spool.clear();
    this.showVacancy("Reading the cards…");
    try {
      const { missing } = await clerk.ask("outline", { file: deck });
      if (missing.length > 0) {
        return this.showVacancy(`${deck} cannot run yet`, missingFiles(this.room, deck, missing));
      }
      await this.room.stoppably(this.machine, (isStopping) =>
        this.runJobs(deck, () => isStopping() || submission !== this.submissions),
      );
    } catch (cause) {
      this.jobs = [];
      return this.showVacancy(
        `${deck} did not run to its end`,
        element("p", { role: "alert" }, messageOf(cause)),
      );
    } finally {
      this.isRunning = false;
      this.room.spooled.send();
    }
    if (this.jobs.length === 0) {
      return this.showVacancy(`${deck} holds no job`, findingList(this.room, this.streamFindings));
    }
    const failed = this.jobs.find(({ end }) => end?.statistics.status === "failed");
    await this.turnTo(failed ?? this.jobs[0]);
  });

  private async runJobs(file: string, isStopped: () => boolean) {
    const { jobs, findings } = await this.machine.ask("submit", {
      file,
      settings: this.room.jobSettings(),
    });
    this.streamFindings = findings;
    for (let isLast = jobs.length === 0; !isLast;) {
      const isStopping = isStopped();
      const { answer, products } = await this.machine.askForFiles("advance", { isStopping });
      const name = jobs[answer.job] ?? "";
      const job = (this.jobs[answer.job] ??= { name, sheets: [], cycles: 0, products: [] });
      job.sheets.length = answer.firstSheet;
      for (const sheet of answer.sheets) job.sheets.push(sheet);
      Object.assign(job, {
        cycles: answer.cycles,
        end: answer.end,
        products,
        wasStopped: isStopping,
      });
      if (answer.end && products[0]) this.room.files.spool.set(answer.end.listing, products[0][1]);
      [this.shown, isLast] = [job, answer.isLast];
      this.frame ||= requestAnimationFrame(() => this.draw());
    }
  }

  /** Shows a finished job from the place that matters most: a failure, a proof, or its output. */
  private async turnTo(job: Job | undefined) {
    if (!job?.end) return;
    this.shown = job;
    this.draw();
    const sheetOf = (section: string) => job.sheets.findIndex((sheet) => sheet.section === section);
    if (!job.opening && job.end.statistics.status !== "failed") {
      const asked = this.reader.ask("proofs", { file: job.end.listing, isModern: false });
      const proofs = await asked.catch(() => undefined);
      job.opening = proofs?.theorems[0]?.position;
      job.proofs = job.opening && proofs?.summary;
      if (this.shown !== job) return;
      this.draw();
    }
    const first = ["POST MORTEM", "PROGRAM OUTPUT", "CYCLE STATISTICS"]
      .map(sheetOf)
      .find((it) => it >= 0);
    this.fanfold.feedTo(...(job.opening ?? [first ?? 0, 0]));
  }

  private showVacancy(title: string, ...more: Child[]) {
    this.shown = undefined;
    fill(this.vacancy, element("h1", {}, title), more);
    this.draw();
  }

  private draw() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const job = this.shown;
    [this.vacancy.hidden, this.fanfold.element.hidden] = [!!job, !job];
    this.fanfold.show(job?.sheets ?? [], !!job && !job.end);
    fill(this.summary, job && this.summaryOf(job));
    fill(this.details, job?.end && this.detailsOf(job, job.end));
  }

  private summaryOf(job: Job): Child {
    const status = job.end?.statistics.status;
    const ending = status === "failed" && job.wasStopped ? "Stopped" : status && ENDINGS[status];
    const tab = (it: Job) =>
      button(it.name, () => this.turnTo(it), { "aria-pressed": String(it === job) });
    return [
      element("h1", {}, job.name),
      element(
        "p",
        { class: `lamp ${status ?? "running"}`, role: status && "status" },
        ending ?? "Running",
      ),
      element("p", { class: "counter" }, element("b", {}, figure(job.cycles)), " cycles"),
      job.proofs &&
        element("p", {}, element("a", { href: this.room.address("proofs") }, job.proofs)),
      this.jobs.length > 1 &&
        !this.isRunning &&
        element("p", { class: "buttons jobs" }, this.jobs.map(tab)),
      findingList(
        this.room,
        [...this.streamFindings, ...(job.end?.findings ?? [])].filter(
          ({ code }) => code !== "interrupted",
        ),
      ),
    ];
  }

  private detailsOf(job: Job, { statistics, listing }: NonNullable<Progress["end"]>): Child {
    const figures = {
      "Cards read": statistics.cards_read,
      "Lines printed": statistics.lines_printed,
      "Most cells in use": statistics.cells_most_in_use,
      "Deepest level": statistics.deepest_level,
    };
    const entry = (label: string, value: number) => [
      element("span", {}, label),
      element("span", {}, figure(value)),
    ];
    const parts = job.sheets.flatMap(({ section }, index) =>
      section === job.sheets[index - 1]?.section ? [] : [{ section, index }],
    );
    parts.splice(MOST_INDEX_ENTRIES / 2, Math.max(0, parts.length - MOST_INDEX_ENTRIES));
    const save = ([name, bytes]: Products[0]) =>
      button(baseName(name), () => download(name, bytes));
    const savePdf = async () => {
      const { products } = await this.reader.askForFiles("pdf", { file: listing });
      for (const [name, bytes] of products) download(name, bytes);
    };
    return [
      section(
        "Statistics",
        Object.entries(figures).map(([label, value]) =>
          element("p", { class: "entry" }, entry(label, value)),
        ),
      ),
      section(
        "Pages",
        parts.map(({ section, index }) =>
          button(entry(section.toLowerCase(), index + 1), () => this.fanfold.feedTo(index), {
            class: "entry",
          }),
        ),
      ),
      section(
        "Download",
        element(
          "p",
          { class: "buttons files" },
          job.products.slice(0, 1).map(save),
          button(baseName(listing).replace(/lst$/, "pdf"), savePdf),
          job.products.slice(1).map(save),
        ),
      ),
      element("section", {}, labelled("Large type", this.isLarge)),
    ];
  }

  private settings() {
    const { settings, usualCycles } = this.room;
    const cycles = element("input", {
      type: "number",
      min: 1,
      max: Number.MAX_SAFE_INTEGER,
      placeholder: figure(usualCycles),
    });
    const audit = element("input", { type: "checkbox" });
    const oninput = () => {
      settings.date = this.date.value.trim();
      settings.cycles = cycles.value && cycles.validity.valid ? cycles.valueAsNumber : null;
      settings.isAudited = audit.checked;
    };
    return element(
      "details",
      { oninput },
      element("summary", {}, "Settings for the next job"),
      labelled("Date on the listing", this.date),
      labelled("Most cycles", cycles),
      labelled("Audit the use of storage", audit),
    );
  }
}
