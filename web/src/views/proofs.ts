// Shows which of the proofs in a prover's output are valid, and each one step by step.

import { Client } from "../core/client";
import type { Proofs, Theorem } from "../core/protocol";
import { button, element, figure, fill, labelled, offer, type Child } from "../dom";
import { serially } from "../events";
import { findingList } from "../findings";
import { fileChooser } from "../intake";
import { messageOf } from "../notice";
import { listings, printouts } from "../printed";
import type { Room, View } from "../room";
import type { PrinterView } from "./printer";

export class ProofsView implements View {
  readonly element = element("div", { class: "view proofs" });
  private reader: Client;
  private file = element("select", { onchange: () => this.check() });
  private isModern = element("input", { type: "checkbox", onchange: () => this.check() });
  private verdict = element("p", { class: "verdict", role: "status" });
  private desk = element("div", { class: "desk" });
  /** The printout that was the latest when this view was last shown. */
  private printout?: string;
  /** The theorems that are unfolded, which stay so when the notation changes. */
  private unfolded = new Set<string>();

  constructor(
    private room: Room,
    private printer: PrinterView,
  ) {
    this.reader = new Client(room.files);
    const choices = [
      labelled("Output of a prover", this.file),
      labelled("Modern notation", this.isModern),
    ];
    fill(this.element, element("div", { class: "bar" }, choices, this.verdict), this.desk);
    room.spooled.listen(() => {
      [this.file.value, this.printout] = ["", room.printout];
      if (room.view === "proofs") void this.show();
    });
  }

  show = serially(async () => {
    const fresh = this.room.printout === this.printout ? undefined : this.room.printout;
    this.printout = this.room.printout;
    if (fresh) this.file.value = "";
    offer(this.file, [...listings(this.room), ...(await printouts(this.room))], fresh);
    await this.check();
  });

  private check = serially(async () => {
    const file = this.file.value;
    this.file.disabled = !file;
    fill(this.verdict);
    if (!file) return this.showVacancy("Check a prover’s proofs");
    try {
      await this.room.stoppably(this.reader, async () => {
        const proofs = await this.reader.ask("proofs", { file, isModern: this.isModern.checked });
        if (proofs.theorems.length === 0) this.showVacancy("This output has no proofs");
        else this.showProofs(file, proofs);
      });
    } catch (cause) {
      this.showVacancy("It cannot be read", element("p", { role: "alert" }, messageOf(cause)));
    }
  });

  private showProofs(file: string, { theorems, summary, assumptions, findings }: Proofs) {
    const isSound = theorems.every(({ verdict }) => verdict !== "invalid");
    fill(
      this.verdict,
      element("b", { class: `lamp ${isSound ? "completed" : "failed"}` }, summary),
    );
    const headings = ["Theorem", "Formula", "Effort", "Verdict"].map((it) =>
      element("span", {}, it),
    );
    fill(
      this.desk,
      element(
        "div",
        { class: "ledger" },
        findingList(this.room, findings),
        element("p", { class: "row headings" }, headings),
        theorems.map((theorem) => this.row(file, theorem)),
        element("p", { class: "assumptions" }, assumptions),
      ),
    );
  }

  private row(file: string, theorem: Theorem) {
    const { name, formula, verdict, effort, remarks, steps, position } = theorem;
    const cells = [name, formula, effort === null ? "" : figure(effort), verdict];
    const step = ({ result, rule, given, isFaulty }: Theorem["steps"][0]) =>
      element(
        "li",
        { class: isFaulty && "faulty" },
        element("code", {}, result),
        element("span", {}, `${rule}, `, element("code", {}, given)),
      );
    const row = element(
      "details",
      { "data-verdict": verdict, open: verdict === "invalid" || this.unfolded.has(name) },
      element(
        "summary",
        { class: "row" },
        cells.map((it) => element("span", {}, it)),
      ),
      element(
        "div",
        { class: "proof" },
        steps.length > 0 && element("ol", {}, steps.map(step)),
        remarks.map((remark) => element("p", { class: "remark" }, remark)),
        this.room.files.spool.has(file) &&
          button("Show it on the listing", () => this.printer.showLine(file, position), {
            class: "link",
          }),
      ),
    );
    row.ontoggle = () =>
      row.open && verdict !== "invalid" ? this.unfolded.add(name) : this.unfolded.delete(name);
    return row;
  }

  private showVacancy(title: string, account?: Child) {
    const purpose =
      "This checks that each printed step follows by the rule that it names. It reads the " +
      "listing of a prover, or a transcribed printout of the Logic Theorist.";
    const run = element("a", { class: "button", href: "#run=principia" }, "Submit principia.deck");
    fill(
      this.desk,
      element(
        "div",
        { class: "empty" },
        element("h1", {}, title),
        account ?? element("p", {}, purpose),
        element("p", { class: "buttons" }, run, fileChooser(this.room, "Choose a printout…")),
      ),
    );
  }
}
